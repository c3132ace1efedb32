"""Limiting a step to hours, months, seasons, days, dates or a comparison."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar

import numpy as np
from pydantic import Field, model_validator

from reservebook.steps import Context, Formula, Schedule, Scope, Series, StepError, Type, Value
from reservebook.steps.arguments import Frozen, HoursSetting, MonthsSetting, PeriodsSetting, Rename, SeasonsSetting
from reservebook.steps.base import arithmetic, expect
from reservebook.steps.days import Days
from reservebook.steps.operators import as_result, widest
from reservebook.steps.scope import blaming
from reservebook.values.arithmetic import combine, level_of, on_one_step
from reservebook.values.calendar import HOUR, day_number, month_end
from reservebook.values.kinds import ARITHMETIC, Arithmetic
from reservebook.values.schedule import SHAPE, Sample
from reservebook.values.series import Bools, Floats
from reservebook.values.spans import Hours, Months, listing

_DAY_KEYS = ("day", "weekday", "weekdays", "weekend", "weekends", "day_of_week", "days_of_week", "holidays")
_Cell = TypeVar("_Cell")


class SeasonNames(SeasonsSetting):
    """Names of seasons, which the parameter `seasons` defines."""

    def __init__(self, source: object) -> None:
        super().__init__("seasons")
        self.source = source
        self.chosen = sorted(map(str, source if isinstance(source, list) else str(source).split(",")))

    def months(self, scope: Scope) -> Months:
        with blaming(self):
            return scope.setting(self).months_of(",".join(self.chosen))

    def meaning(self, rename: Rename) -> str:
        return f"{[name.strip() for name in self.chosen]} of {super().meaning(rename)}"


class When(Frozen):
    """Where a step applies. All that is given must hold. A bare formula is short for `if`."""

    hours: HoursSetting | None = Field(None, description="Hours ending, such as 15-22 or [23-2, 7].")
    months: MonthsSetting | None = Field(None, description="Months, such as Jun-Aug.")
    seasons: SeasonNames | None = Field(None, description="Seasons, as the parameter `seasons` names them.")
    dates: PeriodsSetting | None = Field(None, description="Periods, such as '2030-06-01 to 2030-08-31'.")
    except_dates: PeriodsSetting | None = Field(None, description="Periods in which it does not apply.")
    days: Days | None = Field(None, description="Such as Mon-Fri except holidays, or May 15 to Sep 30.")
    condition: Formula | None = Field(None, alias="if", description="A comparison or a switch.")

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, value: Any) -> Any:
        if not value:
            raise ValueError("'when' is empty. Give hours, months, seasons, days, dates or a comparison.")
        if isinstance(value, dict) and (key := next((key for key in _DAY_KEYS if key in value), None)):
            raise ValueError(f"'when' has no '{key}'. Choose them with 'days', as in {{days: Mon-Fri}}.")
        return {"if": value} if isinstance(value, str) else value

    def is_never(self, scope: Scope) -> bool:
        """Whether a switch or a comparison of parameters turns the step off, so that it needs no data."""
        return self.condition is not None and scope.type_of(self.condition).constant == 0

    def check(self, before: Type | None, after: Type, scope: Scope) -> Type:
        """The type of a step's result once it is limited."""
        limits = [Type("schedule")] if self._by_calendar else []
        if self.condition:
            limits.append(scope.condition(self.condition))
        if self.days:
            self.days.say(scope)
            # Like a dated value, it changes by the day, and so turns a number or schedule into a time series.
            limits.append(Type("dated"))
        if self.seasons:
            self.seasons.months(scope)
        if self.hours and (warning := Hours.doubt(scope.parameters.get(self.hours.text, self.hours.text))):
            scope.warnings.append(StepError(warning, self.hours, self.hours.parameter))
        if after.kind == "curve" or after.is_condition:
            raise StepError(f"'when' cannot limit a step that gives {after}.")
        kept = before if before and blends(before, after) else None
        if kept and not kept.unit.matches(after.unit):
            raise StepError(f"This step gives {after.unit} where it applies, but leaves {kept.unit} elsewhere.")
        if self.is_never(scope) and not kept:
            raise StepError(
                "This step is switched off, which leaves nothing for the rule to go on with.", self.condition
            )
        with blaming(self.condition):
            shape = widest([*limits, Type("schedule") if after.kind == "sample" else after, kept or Type("number")])
        shape = as_result(shape)
        if shape.kind != "series":
            for dates in self._dates_within_months(scope):
                message = "A schedule has one value a month, so these dates must cover whole months. "
                raise StepError(message + "To change a rule within a month, use a provision.", dates, dates.parameter)
        elif after.kind == "sample":
            message = "A window of history cannot depend on days or a time series. Put 'keep' with 'where' before it."
            raise StepError(message, self.days or self.condition)
        if after.kind == "sample":
            return after
        if kept and self.is_never(scope):
            return kept
        if shape.kind != "number":
            return replace(shape, unit=(kept or after).unit)
        # A condition read from a table is not known until the run, and then neither is the result.
        return after if all(limit.constant is not None for limit in limits) else replace(after, constant=None)

    def holds(self, like: Value, context: Context) -> Arithmetic:
        """1 where the step applies and 0 where it does not, for each interval of `like` if that is a series."""
        scope, result = context.scope, self._condition(like, context)
        series = next((value for value in (like, result) if isinstance(value, Series)), None)
        if self.days:
            series = series or context.steady(1.0, HOUR)
            chosen = self.days.holds(context.clock.days(series.times), scope).astype(np.float64)
            result = context.apply("and", result, Series(series.start, series.step, chosen))
        if not self._by_calendar:
            return result
        cells = np.ones(SHAPE, bool)
        if self.hours:
            cells &= np.isin(np.arange(1, 25), scope.setting(self.hours).members)
        for months in (self.months and scope.setting(self.months), self.seasons and self.seasons.months(scope)):
            if months:
                cells &= np.isin(np.arange(1, 13), months.members)[:, None]
        result = context.apply("and", result, Schedule(cells.astype(np.float64)))
        for dates, inside in ((self.dates, True), (self.except_dates, False)):
            if dates:
                result = context.apply("and", result, _on_dates(dates, inside, series, context))
        return result

    def limit(self, before: Value | None, after: Value, blend: bool, context: Context) -> Value:
        """`after` where the step applies. Elsewhere `before`, or no value if the step changes the kind."""
        if isinstance(after, Sample):
            return self._limit_sample(before, after, context)
        old, new = arithmetic(before) if blend and before is not None else np.nan, arithmetic(after)
        condition_step = context.scope.type_of(self.condition).step if self.condition else 0
        step = max([condition_step, *(side.step for side in (old, new) if isinstance(side, Series))])
        if not step and self.condition and context.scope.type_of(self.condition).kind == "dated":
            step = HOUR
        if blend and condition_step and isinstance(found := self._condition(old, context), float) and not found:
            result = old
        else:
            # Only a time series can change within a month.
            by_day = self.days or self._dates_within_months(context.scope)
            sides = (old, new) if by_day else (level_of(old), level_of(new))
            result = self._blend(*sides, context)
        # An absent input can leave a number or schedule where the rule promises a time series.
        return context.steady(result, step) if step and not isinstance(result, Series) else result

    def _blend(self, old: Arithmetic, new: Arithmetic, context: Context) -> Arithmetic:
        if isinstance(old, Series) and isinstance(new, Series) and len(old.values):
            # Where the step does not apply, its own gaps and ends must not matter.
            new = new if len(new.values) else replace(new, start=old.start)
            new = new.between(old.start, old.end)
        holds = self.holds(old if isinstance(old, Series) else new, context)
        if isinstance(old, Series) and isinstance(holds, Series):
            holds = holds.between(old.start, old.end)
        return _choose(holds, new, old, context)

    def _limit_sample(self, before: Value | None, after: Sample, context: Context) -> Sample:
        holds = self.holds(after, context)
        cells = np.broadcast_to((holds.values if isinstance(holds, Schedule) else holds) == 1, SHAPE)
        if not isinstance(before, Sample) or before.windows is not after.windows:
            return replace(after, wanted=after.wanted & cells)
        values, times = _per_cell(cells, after.values, before.values), _per_cell(cells, after.times, before.times)
        return replace(after, values=values, times=times)

    def describe(self, scope: Scope) -> str:
        """A phrase that opens the step's sentence, such as 'in HE15–22'."""
        parts = [f"in {scope.say(setting)}" for setting in (self.hours, self.months) if setting]
        if self.seasons:
            parts.append(f"in {listing([name.strip() for name in self.seasons.chosen])} ({self.seasons.months(scope)})")
        if self.days:
            parts.append(f"on {self.days.say(scope)}")
        if self.dates:
            parts.append(f"during {scope.say(self.dates)}")
        if self.except_dates:
            parts.append(f"except during {scope.say(self.except_dates)}")
        if self.condition:
            word = "if" if scope.type_of(self.condition).kind == "number" else "where"
            parts.append(f"{word} {scope.say(self.condition)}")
        return ", ".join(parts)

    def _condition(self, like: Value, context: Context) -> Arithmetic:
        """The comparison. It does not hold in a cell with no value, nor where an absent input leaves it open."""
        found = level_of(context.value(self.condition)) if self.condition else 1.0
        if isinstance(found, Schedule):
            return found.mapped(np.nan_to_num)
        if not isinstance(found, Series) or not any(map(context.is_absent, found.sources)):
            return found
        if not len(found.values):
            return 0.0
        if isinstance(like, Series) and like.step == found.step and len(like.values):
            found = found.between(like.start, like.end)
        return replace(found, values=np.nan_to_num(found.values))

    @property
    def _by_calendar(self) -> bool:
        return any((self.hours, self.months, self.seasons, self.dates, self.except_dates))

    def _dates_within_months(self, scope: Scope) -> list[PeriodsSetting]:
        return [
            dates
            for dates in filter(None, (self.dates, self.except_dates))
            if any(first.day != 1 or last != month_end(last) for first, last in scope.setting(dates).runs)
        ]


def blends(before: Type, after: Type) -> bool:
    """Whether the result so far can stand where a step does not apply."""
    steps = {found.step for found in (before, after) if found.kind == "series"}
    return before.kind in ARITHMETIC and after.kind in ARITHMETIC and len(steps) < 2


def _on_dates(dates: PeriodsSetting, inside: bool, series: Series | None, context: Context) -> Arithmetic:
    periods = context.scope.setting(dates)
    if series is None:

        def grid(year: int) -> Floats:
            months = [(date(year, month, 1) in periods) == inside for month in range(1, 13)]
            return np.repeat(np.array(months, dtype=np.float64)[:, None], 24, axis=1)

        years = {year: grid(year) for first, last in periods.runs for year in range(first.year, last.year + 1)}
        return Schedule(grid(context.year), years, np.full(SHAPE, float(not inside)))
    days = context.clock.days(series.times)
    within = np.zeros(len(days), bool)
    for first, last in periods.runs:
        within |= (days >= day_number(first)) & (days <= day_number(last))
    return Series(series.start, series.step, (within == inside).astype(np.float64))


def _choose(holds: Arithmetic, new: Arithmetic, old: Arithmetic, context: Context) -> Arithmetic:
    def pick(sides: list[Arithmetic]) -> Arithmetic:
        return combine(lambda c, a, b: np.where(c == 1, a, np.where(c == 0, b, np.nan)), [holds, *sides], context.clock)

    holds, new, old = on_one_step([holds, new, old])
    result = pick([new, old])
    if not isinstance(result, Series):
        return result

    def chosen(aspect: Callable[[Series], Floats]) -> Floats:
        sides = [Series(s.start, s.step, aspect(s)) if isinstance(s, Series) else 1.0 for s in (new, old)]
        picked = expect(pick([*sides]), Series)
        return picked.between(result.start, result.end).values

    # A value dropped by 'keep' on one side is dropped only where that side is chosen, and likewise for its share.
    kept = None if result.kept is None else chosen(lambda side: side.is_kept.astype(np.float64)) != 0
    share = None
    if result.share is not None:
        share = np.nan_to_num(chosen(lambda side: side.presence))
        if isinstance(holds, Series):
            share = np.minimum(share, holds.between(result.start, result.end).presence)
    return replace(result, kept=kept, share=share)


def _per_cell(cells: Bools, new: Sequence[list[_Cell]], old: Sequence[list[_Cell]]) -> list[list[_Cell]]:
    return [[(new if cells[month, hour] else old)[month][hour] for hour in range(24)] for month in range(12)]
