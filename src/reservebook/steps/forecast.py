"""Choosing among the postings of a forecast."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from reservebook.steps.arguments import Formula, Rename
from reservebook.steps.base import Context, Facts, Point, Step
from reservebook.steps.scope import Scope, StepError
from reservebook.values.calendar import HOUR, show_step
from reservebook.values.kinds import Type, Value
from reservebook.values.series import Forecast, Ints, Series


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


class ForecastAsOf(Step):
    """Begin with a forecast as it stood a set time ahead.

    Each forecast gives its latest posting at or before the interval's start minus the lead.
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
        def picked(name: str) -> Value:
            value = context.look_up(name)
            return self._pick(name, value, context) if isinstance(value, Forecast) else value

        return context.evaluate(self.of.tree, picked)

    def describe(self, scope: Scope) -> str:
        return f"Take {scope.say(self.of)}, as last published {self._say_cutoff(scope)}"

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        facts = {}
        for name in self._forecasts(context.scope) if at.instant is not None else ():
            forecast = context.look_up(name)
            if isinstance(forecast, Forecast):
                rows = self._rows(forecast, context)
                facts[name] = "no posting is early enough"
                age = (at.instant or 0) - forecast.interval_start[rows]
                for row in rows[(age >= 0) & (age < forecast.step)]:
                    posted = context.clock.moment(int(forecast.publish_time[row]))
                    shown = context.scope.types[name].unit.show(float(forecast.values[row]), decimals=3)
                    facts[name] = f"{shown}, published {posted:%Y-%m-%d %H:%M %Z}"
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

    def _rows(self, forecast: Forecast, context: Context) -> Ints:
        """The posting chosen for each interval that has one."""
        intervals = forecast.interval_start
        latest = forecast.publish_time <= intervals - self._leads(intervals, context)
        latest[:-1] &= ~(latest[1:] & (intervals[1:] == intervals[:-1]))
        return np.flatnonzero(latest)

    def _pick(self, name: str, forecast: Forecast, context: Context) -> Series:
        rows = self._rows(forecast, context)
        if not len(rows):
            return Series(0, forecast.step, np.empty(0), None, frozenset({name}))
        times = forecast.interval_start[rows]
        values = np.full((times[-1] - times[0]) // forecast.step + 1, np.nan)
        values[(times - times[0]) // forecast.step] = forecast.values[rows]
        found = _median(times - forecast.publish_time[rows])
        # Postings come once a step, so one step late is normal.
        if found > 1.5 * _median(self._leads(times, context)) + forecast.step:
            lead = f"{found / HOUR:.3g} hours" if found >= 2 * HOUR else f"{found / 60:.0f} minutes"
            context.notes.append(
                f"{name} is asked for as published {self._say_cutoff(context.scope)}, but the postings found are "
                f"much older: their median lead is {lead}."
            )
        return Series(int(times[0]), forecast.step, values, None, frozenset({name}))


def _median(leads: Ints | int) -> int:
    # Leads are mostly all the same, which is the best case of a stable sort and the worst of np.partition.
    return leads if isinstance(leads, int) else int(np.sort(leads, kind="stable")[len(leads) // 2])
