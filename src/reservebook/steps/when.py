"""Limiting a step to hours, months, seasons, dates or a comparison."""

from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field, model_validator

from reservebook.steps.arguments import (
    Formula,
    Frozen,
    HoursSetting,
    MonthsSetting,
    PeriodsSetting,
    Rename,
    SeasonsSetting,
)
from reservebook.steps.base import Context, arithmetic, expect
from reservebook.steps.operators import widest
from reservebook.steps.scope import Scope, StepError, blaming
from reservebook.values.arithmetic import combine
from reservebook.values.calendar import day_number, month_end
from reservebook.values.kinds import ARITHMETIC, Arithmetic, Type, Value
from reservebook.values.schedule import SHAPE, Sample, Schedule
from reservebook.values.series import Series
from reservebook.values.spans import Months, listing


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
    condition: Formula | None = Field(None, alias="if", description="A comparison or a switch.")

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, value: Any) -> Any:
        if not value:
            raise ValueError("'when' is empty. Give hours, months, seasons, dates or a comparison.")
        return {"if": value} if isinstance(value, str) else value

    def is_never(self, scope: Scope) -> bool:
        """Whether a switch or a comparison of parameters turns the step off, so that it needs no data."""
        return self.condition is not None and scope.type_of(self.condition).constant == 0

    def check(self, before: Type | None, after: Type, scope: Scope) -> Type:
        """The type of a step's result once it is limited."""
        limits = [Type("schedule")] if self._by_calendar else []
        if self.condition:
            limits.append(scope.type_of(self.condition))
            if not limits[-1].is_condition:
                raise StepError(
                    f"'{self.condition.text}' is {limits[-1]}, not a comparison or a switch.", self.condition
                )
        if self.seasons:
            self.seasons.months(scope)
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
        if shape.kind != "series":
            self._require_whole_months(scope)
        elif after.kind == "sample":
            raise StepError("A window of history cannot depend on a time series.", self.condition)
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
        scope = context.scope
        result = context.value(self.condition) if self.condition else 1.0
        if isinstance(result, Schedule):
            result = Schedule(np.nan_to_num(result.values))
        if not self._by_calendar:
            return result
        series = next((value for value in (like, result) if isinstance(value, Series)), None)
        cells = np.ones(SHAPE, bool)
        if self.hours:
            cells &= np.isin(np.arange(1, 25), scope.setting(self.hours).members)
        for months in (
            self.months and scope.setting(self.months),
            self.seasons and self.seasons.months(scope),
        ):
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
            holds = self.holds(after, context)
            return replace(after, wanted=after.wanted & ((holds.values if isinstance(holds, Schedule) else holds) == 1))
        old = arithmetic(before) if blend and before is not None else np.nan
        new = arithmetic(after)
        if isinstance(old, Series) and isinstance(new, Series) and len(old.values):
            # Where the step does not apply, its own gaps and ends must not matter.
            new = new.between(old.start, old.end)
        holds = self.holds(old if isinstance(old, Series) else new, context)
        if isinstance(old, Series) and isinstance(holds, Series):
            holds = holds.between(old.start, old.end)
        return _choose(holds, new, old, context)

    def describe(self, scope: Scope) -> str:
        """A phrase that opens the step's sentence, such as 'in HE15–22'."""
        parts = [f"in {scope.say(setting)}" for setting in (self.hours, self.months) if setting]
        if self.seasons:
            parts.append(f"in {listing([name.strip() for name in self.seasons.chosen])} ({self.seasons.months(scope)})")
        if self.dates:
            parts.append(f"during {scope.say(self.dates)}")
        if self.except_dates:
            parts.append(f"except during {scope.say(self.except_dates)}")
        if self.condition:
            word = "if" if scope.type_of(self.condition).kind == "number" else "where"
            parts.append(f"{word} {scope.say(self.condition)}")
        return ", ".join(parts)

    @property
    def _by_calendar(self) -> bool:
        return any((self.hours, self.months, self.seasons, self.dates, self.except_dates))

    def _require_whole_months(self, scope: Scope) -> None:
        for dates in filter(None, (self.dates, self.except_dates)):
            if any(first.day != 1 or last != month_end(last) for first, last in scope.setting(dates).runs):
                message = "A schedule has one value a month, so these dates must cover whole months. "
                raise StepError(message + "To change a rule within a month, use a provision.", dates, dates.parameter)


def blends(before: Type, after: Type) -> bool:
    """Whether the result so far can stand where a step does not apply."""
    steps = {found.step for found in (before, after) if found.kind == "series"}
    return before.kind in ARITHMETIC and after.kind in ARITHMETIC and len(steps) < 2


def _on_dates(dates: PeriodsSetting, inside: bool, series: Series | None, context: Context) -> Arithmetic:
    periods = context.scope.setting(dates)
    if series is None:
        months = np.array([(first in periods) == inside for first in context.month_starts()], dtype=np.float64)
        return Schedule(np.repeat(months[:, None], 24, axis=1))
    days = context.clock.days(series.times)
    within = np.zeros(len(days), bool)
    for first, last in periods.runs:
        within |= (days >= day_number(first)) & (days <= day_number(last))
    return Series(series.start, series.step, (within == inside).astype(np.float64))


def _choose(holds: Arithmetic, new: Arithmetic, old: Arithmetic, context: Context) -> Arithmetic:
    def pick(sides: list[Arithmetic]) -> Arithmetic:
        return combine(lambda c, a, b: np.where(c == 1, a, np.where(c == 0, b, np.nan)), [holds, *sides], context.clock)

    result = pick([new, old])
    if not isinstance(result, Series) or result.kept is None:
        return result
    # A value dropped by 'keep' on one side is dropped only where that side is chosen.
    kept = expect(pick([_kept(new), _kept(old)]), Series)
    return replace(result, kept=kept.between(result.start, result.end).values != 0)


def _kept(value: Arithmetic) -> Arithmetic:
    if not isinstance(value, Series):
        return 1.0
    kept = np.ones(len(value.values)) if value.kept is None else value.kept.astype(np.float64)
    return Series(value.start, value.step, kept)
