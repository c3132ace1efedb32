"""The coverage rule: a statistic needs most of its window to be present."""

import math
from datetime import date, timedelta

import numpy as np

from reservebook.errors import DataError
from reservebook.steps import Context, Series, Value
from reservebook.steps.groups import Group
from reservebook.values.calendar import Clock, day_number
from reservebook.values.schedule import Sample, instants_of
from reservebook.values.series import Dated, Forecast
from reservebook.values.spans import Hours, Months, Periods, listing

DEFAULT_MIN_COVERAGE = 0.9
# Inputs that end within this of one another were downloaded together. One that ends long before is another matter.
_SAME_DOWNLOAD = timedelta(days=62)


def usable_groups(sample: Sample, groups: list[Group], context: Context) -> list[Group]:
    """The groups that get a value. Too many gaps in one is an error, unless the sample allows them."""
    if _has_every_cell(sample, max(context.min_coverage, DEFAULT_MIN_COVERAGE), groups):
        return [group for group in groups if group.is_wanted(sample)]
    usable, thin = [], []
    empty: list[Group] = []
    short: list[Group] = []
    for group in groups:
        if not group.is_wanted(sample):
            continue
        tally = group.tally(sample)
        if not tally.present:
            if sample.coverage == "required":
                short.append(group)
            # A window that --as-of emptied has its own note.
            elif tally.expected or not context.as_of:
                empty.append(group)
        elif tally.share < context.min_coverage - 1e-9 and sample.coverage != "best_effort":
            short.append(group)
        else:
            usable.append(group)
            if tally.share < DEFAULT_MIN_COVERAGE - 1e-9:
                thin.append(group)
    if short:
        raise DataError(_shortage(sample, short, context))
    names = listing(sorted(sample.sources))
    # An input that is absent altogether has its own note.
    if empty and sample.sources <= context.inputs.keys():
        context.notes.append(f"{context.rule} has no value for {_months(empty)}: its window holds no {names}.")
    if thin:
        least = min(group.tally(sample).share for group in thin)
        context.notes.append(
            f"{context.rule} rests on as little as {show_share(least)} of its window of {names}, for {_months(thin)}."
        )
    return usable


def _has_every_cell(sample: Sample, share: float, groups: list[Group]) -> bool:
    """Whether each cell has this share of its window. So then has any sum of cells, and no group need be counted."""
    read = sample.present if sample.read is None else sample.read
    is_enough = (sample.present > 0) & (read >= share * sample.expected)
    return bool(is_enough[sample.wanted].all()) and not any(group.differs_by_month(sample) for group in groups)


def note_nothing_kept(groups: list[Group], context: Context) -> None:
    """Say that these groups are 0 only because `keep` left them no value."""
    if not groups:
        return
    cells = sum(len(group.months_filled) * len(group.hours) for group in groups)
    where = f"{_months(groups)}, {Hours((groups[0].hours,))}" if len(groups) == 1 else f"{cells} cells"
    context.notes.append(f"{context.rule} gives 0 in {where}, where it has history but 'keep' left no value.")


def _shortage(sample: Sample, short: list[Group], context: Context) -> str:
    group = short[0]
    window, tally = group.window(sample), group.tally(sample)
    cell = Group(group.months_filled, group.hours)
    if not tally.expected:
        return f"{context.rule} has no history for {cell}: every day of its window is excluded."
    lines = [
        f"{context.rule} has too little history for {cell}: {show_share(tally.share)} of its window "
        f"({window}) is present, and {f'{context.min_coverage * 100:g}%' if context.min_coverage else 'some'} "
        "is needed."
    ]
    faults = [
        f"  {name} has {show_share(share)} of {Periods((run,))}"
        for name in sorted(sample.sources)
        for run in window.runs
        if (share := _share_present(context.inputs.get(name), Periods((run,)), group, context)) < 0.99
    ]
    forecasts = [name for name in sorted(sample.sources) if isinstance(context.inputs.get(name), Forecast)]
    cause = f"no posting of {listing(forecasts, 'or')} is early enough" if forecasts else "their gaps add up"
    origin = f"It is computed from {listing(sorted(sample.sources))}: {cause}."
    lines += faults or [f"  {origin if sample.sources else 'An optional input that it depends on is absent.'}"]
    if others := [other for other in short if other.months_filled != group.months_filled]:
        lines.append(f"The same goes for {_months(others)}.")
    lines.append("Add the missing history" + (", or lower --min-coverage." if tally.present else ", or check --year."))
    return "\n".join([*lines, *_as_of_advice(sample, short, context)])


def _as_of_advice(sample: Sample, short: list[Group], context: Context) -> list[str]:
    """Suggest an --as-of if the history ends too early, or say so if --as-of moved a window before its start."""
    spans = {name: span for name, value in context.inputs.items() if (span := _whole_days(value, context.clock))}
    own = [spans[name] for name in sample.sources & spans.keys()]
    runs = [group.window(sample).runs for group in short]
    if not own or not all(runs):
        return []
    start, end = max(first for first, _ in own), min(after for _, after in own)
    if not any(window[-1][1] >= end for window in runs):
        if context.as_of and context.as_of.year < context.year and any(window[0][0] < start for window in runs):
            least = math.floor(min(group.tally(sample).share for group in short) * 20) / 20
            remedy = f" To make do with the years that it has, give --min-coverage {least:g}." if least else ""
            return [
                f"With --as-of a window moves back and keeps its length, but the history starts on {start}.{remedy}"
            ]
        return []
    day = min(after for _, after in spans.values() if after >= end - _SAME_DOWNLOAD)
    return [
        f"The history runs out on {end}. To size on what was known by then, give --as-of {day}.",
        f"Windows then move back a year. If one starts before the history does, on {start}, lower --min-coverage too.",
    ]


def _whole_days(value: Value, clock: Clock) -> tuple[date, date] | None:
    """An input's first day, and the first day after the last one that it covers in full."""
    if isinstance(value, Forecast) and len(value.values):
        first, last = int(value.interval_start[0]), int(value.interval_start[-1])
    elif isinstance(value, Series) and len(known := value.times[~np.isnan(value.values)]):
        first, last = int(known[0]), int(known[-1])
    else:
        return None
    return clock.moment(first).date(), clock.moment(last + value.step).date()


def _share_present(value: Value | None, period: Periods, group: Group, context: Context) -> float:
    if isinstance(value, Dated) and len(value.days):
        days = np.arange(day_number(period.runs[0][0]), day_number(period.runs[0][1]) + 1)
        return float((days >= value.days[0]).mean())
    if not isinstance(value, Series | Forecast):
        return 0.0
    [(start, end)] = instants_of(period, context.clock)
    if isinstance(value, Series):
        part = value.between(start, end)
        times, presence = part.times, part.presence
    else:
        times = np.arange(start, end, value.step if value.lengths is None else value.lengths.max(initial=1))
        presence = np.isin(times, value.interval_start).astype(np.float64)
    presence = presence[np.isin(context.clock.hours(times) + 1, group.hours)]
    return float(presence.mean()) if len(presence) else 1.0


def _months(groups: list[Group]) -> str:
    return str(Months(tuple(sorted({month for group in groups for month in group.months_filled}))))


def show_share(share: float) -> str:
    # Rounded down, so that a near miss never reads as enough.
    return f"{math.floor(share * 1000 + 1e-9) / 10:g}%"
