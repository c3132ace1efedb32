"""Choosing the stretch of history that informs each month."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from typing import ClassVar, NamedTuple, cast

from pydantic import Field

from reservebook.steps import Context, Formula, Point, Scope, Series, Step, StepError, Type, Value
from reservebook.steps.arguments import DaySetting, PeriodsSetting, Word
from reservebook.steps.base import Facts, expect
from reservebook.values.calendar import EPOCH, month_end, month_start
from reservebook.values.schedule import Coverage, Sample
from reservebook.values.spans import Months, Periods, RelativeDay, listing, show_date
from reservebook.values.units import HOURS, MONTHS

MAX_YEARS = 50
Run = tuple[date, date]


class CoverageRule(Word):
    choices = ("required", "if_any", "best_effort")


class HistoryWindow(Step):
    """Gather, for each month of the year computed, the past values in a window.

    Give `same_month_of_previous`, or `last` with `before`, or both to pool the two.
    """

    key = "history"
    primary = "same_month_of_previous"
    follows = ("series",)
    defaults: ClassVar[dict[str, str]] = {"exclude": "excluded_periods"}
    same_month_of_previous: Formula | None = Field(None, description="A number of years, such as 2 years.")
    last: Formula | None = Field(None, description="A number of days or of whole months, such as 30 days.")
    before: DaySetting | None = Field(
        None,
        description="The day that `last` counts back from, such as 'day 20 of the previous month'. That day is left "
        "out, but 'end of' a month takes the whole month in.",
    )
    exclude: PeriodsSetting | None = Field(
        None,
        description="Periods to leave out. The default is the parameter `excluded_periods`, if there is one.",
    )
    coverage: CoverageRule = Field(
        CoverageRule("required"),
        description="required (the default): too many gaps are an error. if_any: the same, but an empty window "
        "gives no value. best_effort: use whatever is present.",
    )

    def check(self, current: Type, scope: Scope) -> Type:
        if (self.last is None) != (self.before is None):
            raise StepError("'last' and 'before' go together, as in {last: 30 days, before: study_day}.")
        if not self.same_month_of_previous and not self.last:
            raise StepError("'history' needs 'same_month_of_previous', or 'last' with 'before'.")
        self._years(scope)
        day = scope.setting(self.before) if self.before else None
        is_last_day = day and day.month and day.day == month_end(date(2001, day.month, 1)).day
        if self._last(scope)[1] == "whole month" and self.before and is_last_day:
            message = (
                f"'before' leaves out {day}, so that month is not whole and is not read. To read it, name the next day."
            )
            scope.warnings.append(StepError(message, self.before, self.before.parameter))
        return replace(current, kind="sample")

    def run(self, current: Value, context: Context) -> Value:
        series, windows = expect(current, Series), self.windows(context)
        context.days_read.append(Periods.union(windows))
        context.notes += self._as_of_notes(series, context)
        sample = Sample.gather(series, windows, context.clock, cast(Coverage, context.scope.setting(self.coverage)))
        if not self.before:
            return sample
        return replace(sample, last_days=tuple(own.runs[-1][1] if own.runs else EPOCH for own in windows))

    def describe(self, scope: Scope) -> str:
        parts = []
        if self.before:
            count, unit = self._last(scope)
            span = f"{count} {unit}s" if count > 1 else unit
            parts.append(f"the last {span} before {scope.say(self.before)}")
        if years := self._years(scope):
            parts.append(f"the same month of the previous {f'{years} years' if years > 1 else 'year'}")
        text = f"Gather its values from {' and from '.join(parts)}"
        if self.exclude and scope.setting(self.exclude).runs:
            text += f", leaving out {scope.say(self.exclude)}"
        return text + {"if_any": ", if there are any", "best_effort": ", as far as there are any"}.get(
            scope.setting(self.coverage), ""
        )

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        days, month = self._days(context.scope), date(context.year, at.month, 1)
        window, usual = (days.window(month, as_of) for as_of in (context.as_of, None))
        return {"window": str(window)} | ({} if window == usual else {"without --as-of": str(usual)})

    def _years(self, scope: Scope) -> int:
        if not self.same_month_of_previous:
            return 0
        if scope.type_of(self.same_month_of_previous).unit.matches(HOURS):
            raise scope.mistake(
                self.same_month_of_previous,
                "This takes whole years, of which the same month is gathered. For recent days, use 'last' with "
                f"'before', as in {{last: {self.same_month_of_previous.text}, before: start of the month}}.",
            )
        years = scope.constant(self.same_month_of_previous, MONTHS) / 12
        advice = " For recent months, use 'last' with 'before'." if years % 1 else ""
        return _whole(years, MAX_YEARS, "years", self.same_month_of_previous, scope, advice)

    def _last(self, scope: Scope) -> tuple[int, str]:
        if not self.last:
            return 0, ""
        if scope.type_of(self.last).unit.matches(MONTHS):
            return _whole(scope.constant(self.last), MAX_YEARS * 12, "months", self.last, scope), "whole month"
        return _whole(scope.constant(self.last, HOURS) / 24, MAX_YEARS * 365, "days", self.last, scope), "day"

    def windows(self, context: Context) -> tuple[Periods, ...]:
        """The days that inform each month of the year computed."""
        return _windows(self._days(context.scope), context.year, context.as_of)

    def _days(self, scope: Scope) -> "_WindowDays":
        before = scope.setting(self.before) if self.before else None
        excluded = scope.setting(self.exclude) if self.exclude else Periods(())
        return _WindowDays(self._years(scope), *self._last(scope), before, scope.setting(self.coverage), excluded)

    def _as_of_notes(self, series: Series, context: Context) -> list[str]:
        """What `as_of` did to the windows, in words that are the same for every rule, so that each is said once."""
        as_of, days, notes = context.as_of, self._days(context.scope), []
        if as_of is None or any(map(context.is_absent, series.sources)):
            return []

        def changed(runs: Callable[[date, date | None], list[Run]]) -> Months:
            months = context.month_starts()
            return Months(tuple(own.month for own in months if runs(own, as_of) != runs(own, None)))

        opening = f"As of {show_date(as_of)},"
        if (moved := changed(days.same_months)).members:
            if as_of.year == context.year - 1:
                notes.append(f"{opening} {as_of.year} is not yet whole, so the windows for {moved} move back a year.")
            else:
                notes.append(f"{opening} each month's window moves back to the last year in which that month is whole.")
        if changed(days.recent).members:
            if days.coverage == "required":
                notes.append(f"{opening} a window of recent days or months that is not yet over moves back by years.")
            else:
                notes.append(
                    f"{opening} later values of {listing(sorted(series.sources))} are not known. "
                    "The optional windows that need them are left empty or cut short."
                )
        return notes


class _WindowDays(NamedTuple):
    """A `history` step's arguments as plain values, from which each month's days follow."""

    years: int
    last: int
    unit_of_last: str
    before: RelativeDay | None
    coverage: str
    excluded: Periods

    def window(self, month: date, as_of: date | None) -> Periods:
        return Periods.of([*self.same_months(month, as_of), *self.recent(month, as_of)]).without(self.excluded)

    def same_months(self, month: date, as_of: date | None) -> list[Run]:
        latest = month.year - 1 if as_of is None else min(month.year - 1, as_of.year - (month.month >= as_of.month))
        firsts = [month.replace(year=latest - back) for back in range(self.years)]
        return [(first, month_end(first)) for first in firsts]

    def recent(self, month: date, as_of: date | None) -> list[Run]:
        """The run of days that `last` and `before` give, as far as it was known before `as_of`."""
        if not self.before:
            return []
        year, is_in_days = month.year, self.unit_of_last == "day"
        while True:
            end = self.before.first_day_not_before(year, month.month)
            end = end if is_in_days else end.replace(day=1)
            first = end - timedelta(days=self.last) if is_in_days else month_start(end.year, end.month - self.last)
            if as_of is None or end <= as_of:
                return [(first, end - timedelta(days=1))]
            if self.coverage != "required":
                return [(first, as_of - timedelta(days=1))] if self.coverage == "best_effort" and first < as_of else []
            year -= 1


# Most rules of a spec share one window.
@lru_cache(maxsize=64)
def _windows(days: _WindowDays, year: int, as_of: date | None) -> tuple[Periods, ...]:
    return tuple(days.window(date(year, month, 1), as_of) for month in range(1, 13))


def _whole(count: float, most: int, unit: str, formula: Formula, scope: Scope, advice: str = "") -> int:
    if abs(count - round(count)) > 1e-9 or not 1 <= round(count) <= most:
        raise scope.mistake(formula, f"This needs a whole number of {unit} from 1 to {most:,}, not {count:g}.{advice}")
    return round(count)
