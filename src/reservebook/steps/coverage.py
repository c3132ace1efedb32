"""The coverage rule: a statistic needs most of its window to be present."""

import math
from dataclasses import dataclass

import numpy as np

from reservebook.errors import DataError
from reservebook.steps.base import Context
from reservebook.values.kinds import Value
from reservebook.values.schedule import Sample, instants_of
from reservebook.values.series import Forecast, Ints, Series
from reservebook.values.spans import Hours, Months, Periods, listing

DEFAULT_MIN_COVERAGE = 0.9


@dataclass(frozen=True)
class Group:
    """Cells whose history is pooled. Months and hours count from 1."""

    months: tuple[int, ...]
    hours: tuple[int, ...]

    @property
    def cells(self) -> tuple[Ints, Ints]:
        """An index into a schedule's values."""
        return np.array(self.months)[:, None] - 1, np.array(self.hours)[None, :] - 1

    def total(self, grid: Ints) -> int:
        return sum(int(grid[month - 1, hour - 1]) for month in self.months for hour in self.hours)

    def window(self, sample: Sample) -> Periods:
        return Periods.of([run for month in self.months for run in sample.windows[month - 1].runs])

    def __str__(self) -> str:
        return f"{Months(self.months)}, {Hours((self.hours,))}"


def usable_groups(sample: Sample, groups: list[Group], context: Context) -> list[Group]:
    """The groups that get a value. Too many gaps in one is an error, unless the sample allows them."""
    usable, thin = [], []
    empty: list[Group] = []
    short: list[Group] = []
    wanted = sample.wanted.astype(np.int64)
    for group in groups:
        if not group.total(wanted):
            continue
        present, expected = group.total(sample.present), group.total(sample.expected)
        if not present:
            (short if sample.coverage == "required" else empty).append(group)
        elif present < (context.min_coverage - 1e-12) * expected and sample.coverage != "best_effort":
            short.append(group)
        else:
            usable.append(group)
            if present < DEFAULT_MIN_COVERAGE * expected:
                thin.append(group)
    if short:
        raise DataError(_shortage(sample, short, context))
    names = listing(sorted(sample.sources))
    # An input that is absent altogether has its own note.
    if empty and sample.sources <= context.inputs.keys():
        context.notes.append(f"{context.rule} has no value for {_months(empty)}: its window holds no {names}.")
    if thin:
        least = min(group.total(sample.present) / group.total(sample.expected) for group in thin)
        context.notes.append(
            f"{context.rule} rests on as little as {_percent(least)} of its window of {names}, for {_months(thin)}."
        )
    return usable


def _shortage(sample: Sample, short: list[Group], context: Context) -> str:
    group = short[0]
    window, expected = group.window(sample), group.total(sample.expected)
    if not expected:
        return f"{context.rule} has no history for {group}: every day of its window is excluded."
    present = group.total(sample.present)
    lines = [
        f"{context.rule} has too little history for {group}: {_percent(present / expected)} of its window "
        f"({window}) is present, and {f'{context.min_coverage * 100:g}%' if context.min_coverage else 'some'} "
        "is needed."
    ]
    faults = [
        f"  {name} has {_percent(share)} of {Periods((run,))}"
        for name in sorted(sample.sources)
        for run in window.runs
        if (share := _share_present(context.inputs.get(name), Periods((run,)), group, context)) < 0.99
    ]
    forecasts = [name for name in sorted(sample.sources) if isinstance(context.inputs.get(name), Forecast)]
    cause = f"no posting of {listing(forecasts, 'or')} is early enough" if forecasts else "their gaps add up"
    lines += faults or [f"  It is computed from {listing(sorted(sample.sources))}: {cause}."]
    if others := [other for other in short if other.months != group.months]:
        lines.append(f"The same goes for {_months(others)}.")
    lines.append("Add the missing history" + (", or lower --min-coverage." if present else ", or check --year."))
    return "\n".join(lines)


def _share_present(value: Value | None, period: Periods, group: Group, context: Context) -> float:
    if not isinstance(value, Series | Forecast):
        return 0.0
    [(start, end)] = instants_of(period, context.clock)
    times = np.arange(start, end, value.step, dtype=np.int64)
    times = times[np.isin(context.clock.hours(times) + 1, group.hours)]
    known = value.interval_start if isinstance(value, Forecast) else value.times[~np.isnan(value.values)]
    return float(np.isin(times, known).mean()) if len(times) else 1.0


def _months(groups: list[Group]) -> str:
    return str(Months(tuple(sorted({month for group in groups for month in group.months}))))


def _percent(share: float) -> str:
    # Rounded down, so that a near miss never reads as enough.
    return f"{math.floor(share * 1000 + 1e-9) / 10:g}%"
