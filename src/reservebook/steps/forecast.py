"""Choosing among the postings of a forecast."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from pydantic import Field

from reservebook.steps import Context, Formula, Point, Scope, Series, Step, StepError, Type, Value
from reservebook.steps.arguments import Rename
from reservebook.steps.base import Facts
from reservebook.values.calendar import HOUR, show_step
from reservebook.values.series import Floats, Forecast, Ints, gaps_in, partial_share


class Lead(Formula):
    """A duration, or the word midnight."""

    @property
    def is_midnight(self) -> bool:
        return self.text == "midnight"

    @property
    def names(self) -> tuple[str, ...]:
        return () if self.is_midnight else super().names

    def meaning(self, rename: Rename) -> str:
        return self.text if self.is_midnight else super().meaning(rename)


@dataclass(eq=False)
class _Pick:
    """The rows chosen from those of a forecast that cover `length` seconds each."""

    length: int
    rows: Ints
    intervals: Ints
    # Their median lead, if it is much longer than the one asked for.
    old_lead: int | None

    def series_of(self, name: str, values: Floats) -> Series:
        """The chosen ones of a forecast's values, at the length of their rows."""
        rows, gaps = self._on_grid
        chosen = values.take(rows)
        chosen[gaps] = np.nan
        return Series(int(self.intervals[0]), self.length, chosen, sources=frozenset({name}))

    @cached_property
    def _on_grid(self) -> tuple[Ints, Ints]:
        """A row for every interval from the first to the last, and where among those the row only marks a gap."""
        gaps = gaps_in(self.intervals, self.length)
        return np.insert(self.rows, gaps, 0) if len(gaps) else self.rows, gaps + np.arange(len(gaps))


class ForecastAsOf(Step):
    """Begin with a forecast as it stood a set time ahead.

    Each forecast gives its latest posting at or before the interval's start minus the lead.
    Data finer than the input's step is picked at its own step first, and averaged after.
    """

    key = "forecast"
    primary = "of"
    of: Formula = Field(description="A forecast input, or a formula of them.")
    as_of: Lead = Field(description="The lead, such as 6 h, or midnight for the start of the interval's day.")

    def check(self, current: Type, scope: Scope) -> Type:
        forecasts = self._forecasts(scope)
        if not forecasts:
            raise StepError(f"'{self.of.text}' holds no input of kind 'forecast'.", self.of)
        if not self.as_of.is_midnight:
            scope.seconds(self.as_of, allow_zero=True)
        picked = {name: replace(scope.types[name], kind="series") for name in forecasts}
        return replace(scope, types=scope.types | picked).type_of(self.of, "series")

    def run(self, current: Value, context: Context) -> Value:
        last: Forecast | None = None
        picks: list[_Pick] = []

        def picked(name: str) -> Value:
            nonlocal last, picks
            value = context.look_up(name)
            if not isinstance(value, Forecast):
                return value
            # Forecasts from one file share their times, so the postings are chosen once for all of them.
            if not (last and value.shares_times_with(last)):
                last, picks = value, self._picks(value, context)
            return self._series(name, value, picks, context)

        return context.evaluate(self.of.tree, picked)

    def describe(self, scope: Scope) -> str:
        return f"Take {scope.say(self.of)}, as last published {self._say_cutoff(scope)}"

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        facts = {}
        for name in self._forecasts(context.scope) if at.instant is not None else ():
            forecast = context.look_up(name)
            if isinstance(forecast, Forecast):
                facts[name] = self._say_postings(name, forecast, at.instant or 0, context)
        return facts

    def _forecasts(self, scope: Scope) -> list[str]:
        return [name for name in self.of.names if name in scope.types and scope.types[name].kind == "forecast"]

    def _say_cutoff(self, scope: Scope) -> str:
        if self.as_of.is_midnight:
            return "by the midnight that starts the day"
        return f"at least {show_step(scope.seconds(self.as_of, allow_zero=True))} before each interval"

    def _leads(self, intervals: Ints, context: Context) -> Ints | int:
        """How long before each interval its posting must have been made."""
        if self.as_of.is_midnight:
            return intervals - context.clock.midnights(intervals)
        return context.scope.seconds(self.as_of, allow_zero=True)

    def _picks(self, forecast: Forecast, context: Context) -> list[_Pick]:
        """For each length of row, finest first, the posting chosen for each interval that has one."""
        lengths, picks = forecast.lengths, []
        for length in [forecast.step] if lengths is None else np.unique(lengths).tolist():
            own = None if lengths is None else np.flatnonzero(lengths == length)
            part = forecast if own is None else forecast.where(own)
            intervals, asked = part.interval_start, self._leads(part.interval_start, context)
            leads = intervals - part.publish_time
            latest = leads >= asked
            latest[:-1] &= ~(latest[1:] & (intervals[1:] == intervals[:-1]))
            if len(rows := np.flatnonzero(latest)):
                # Postings come once a step, so one step late is normal.
                normal = int(1.5 * _median(asked if isinstance(asked, int) else asked.take(rows))) + forecast.step
                is_old = 2 * np.count_nonzero(latest & (leads > normal)) >= len(rows)
                old_lead = _median(leads.take(rows)) if is_old else None
                picks.append(_Pick(length, rows if own is None else own[rows], intervals.take(rows), old_lead))
        return picks

    def _series(self, name: str, forecast: Forecast, picks: list[_Pick], context: Context) -> Series:
        step = forecast.step
        if not picks:
            return Series(0, step, np.empty(0), None, frozenset({name}))
        context.notes += [self._say_age(name, pick.old_lead, context.scope) for pick in picks if pick.old_lead]
        if forecast.lengths is None:
            return picks[0].series_of(name, forecast.values)
        start = context.clock.interval_start(min(int(pick.intervals[0]) for pick in picks), step)
        count = (max(int(pick.intervals[-1]) for pick in picks) - start) // step + 1
        values, share = np.full(count, np.nan), np.zeros(count)
        for pick in picks:
            slots = (pick.intervals - start) // step
            totals, found = np.bincount(slots, forecast.values[pick.rows], count), np.bincount(slots, minlength=count)
            own = found * pick.length / step
            # Where files of two steps overlap, the fuller one counts, and of two as full, the finer.
            used = (own > share) & ((own == 1) | (not forecast.is_summed))
            values[used], share[used] = totals[used] / (1 if forecast.is_summed else found[used]), own[used]
        return Series(start, step, values, None, frozenset({name}), partial_share(share, values))

    def _say_age(self, name: str, seconds: int, scope: Scope) -> str:
        lead = f"{seconds / HOUR:.3g} hours" if seconds >= 2 * HOUR else f"{seconds / 60:.0f} minutes"
        return (
            f"{name} is asked for as published {self._say_cutoff(scope)}, but the postings found are "
            f"much older: their median lead is {lead}."
        )

    def _say_postings(self, name: str, forecast: Forecast, instant: int, context: Context) -> str:
        start = context.clock.interval_start(instant, forecast.step)
        near = forecast.where((forecast.interval_start >= start) & (forecast.interval_start < start + forecast.step))
        picks = self._picks(near, context)
        if not picks:
            return "no posting is early enough"
        pick = near.where(max(picks, key=lambda own: own.length * len(own.rows)).rows)
        unit = context.scope.types[name].unit
        said = "; ".join(
            f"{unit.show(value, decimals=3)}, published {context.clock.moment(posted):%Y-%m-%d %H:%M %Z}"
            for value, posted in zip(pick.values.tolist(), pick.publish_time.tolist(), strict=True)
        )
        return f"the {'sum' if forecast.is_summed else 'mean'} of {said}" if len(pick.values) > 1 else said


def _median(leads: Ints | int) -> int:
    if isinstance(leads, int):
        return leads
    # Most leads are usually the same, and one that more than half of them have is the median.
    middle = len(leads) // 2
    return int(leads[middle] if np.count_nonzero(leads == leads[middle]) > middle else np.sort(leads)[middle])
