"""Steps that summarise a sample of history into a schedule."""

import math
from collections.abc import Callable
from typing import ClassVar

import numpy as np
from pydantic import Field

from reservebook.errors import DataError
from reservebook.steps import Context, Formula, Point, Schedule, Scope, Step, Type, Value
from reservebook.steps.arguments import Grouping, SeasonsSetting, Word
from reservebook.steps.base import Facts, expect
from reservebook.steps.coverage import note_nothing_kept, usable_groups
from reservebook.steps.groups import Group, groups_of
from reservebook.values.kinds import Kind
from reservebook.values.ranks import METHODS, percentile
from reservebook.values.schedule import SHAPE, Sample
from reservebook.values.series import Floats
from reservebook.values.spans import ALL_HOURS, EACH_HOUR
from reservebook.values.units import PERCENT, PLAIN, show_trimmed


class Statistic(Step):
    """A summary of each group of cells. A group with history but no value kept gives 0."""

    primary = "by"
    follows = ("sample",)
    by: Grouping = Field(
        Grouping("hour"), description="hour (the default), month for all hours together, or blocks of hours."
    )
    across: SeasonsSetting | None = Field(None, description="Seasons whose months are pooled.")

    def check(self, current: Type, scope: Scope) -> Type:
        return Type("schedule", current.unit)

    def fill(self, sample: Sample, context: Context, summarise: Callable[[Floats, Group], Floats | float]) -> Schedule:
        """A schedule of `summarise(values, group)`: one number for the group, or one for each of its cells."""
        grid = np.full(SHAPE, np.nan)
        groups = self.groups(context.scope)
        if self.across:
            groups = [own for group in groups for own in group.split(sample)]
        none_kept = []
        for group in usable_groups(sample, groups, context):
            if len(values := group.values(sample)):
                grid[group.cells] = summarise(values, group)
            else:
                grid[group.cells] = 0.0
                none_kept.append(group)
        note_nothing_kept(none_kept, context)
        return Schedule(np.where(sample.wanted, grid, np.nan))

    def groups(self, scope: Scope) -> list[Group]:
        months = [(month,) for month in range(1, 13)]
        pools = [m.members for _, m in scope.setting(self.across).named] if self.across else months
        return list(groups_of(tuple(pools), scope.setting(self.by).ranges))

    def group_at(self, at: Point, scope: Scope) -> Group:
        return next(g for g in self.groups(scope) if at.month in g.months and at.hour_ending in g.hours)

    def say_groups(self, scope: Scope) -> str:
        hours = scope.setting(self.by)
        period, seasons = ("season", f": {scope.say(self.across)}") if self.across else ("month", "")
        if self.across and len(scope.setting(self.across).named) == 1:
            each = "for each hour ending" if hours == EACH_HOUR else f"for each block ({hours})"
            return f"{'over all hours' if hours == ALL_HOURS else each}, with all months pooled"
        if hours == ALL_HOURS:
            return f"over all hours of each {period}{seasons}"
        if hours == EACH_HOUR:
            return f"for each hour ending of each {period}{seasons}"
        return f"for each block ({hours}) of each {period}{seasons}"

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        sample = expect(current, Sample)
        group = self.group_at(at, context.scope).for_month(at.month, sample)
        values = group.values(sample)
        if not sample.wanted[at.month - 1, at.hour_ending - 1]:
            return {"sample size": "none, since a 'when' leaves this cell out"}
        facts = {
            "cells pooled": str(group),
            "period": str(group.window(sample)),
            "intervals present": group.say_presence(sample),
            "sample size": f"{len(values):,}",
        }
        if len(values) and context.current:
            low, high = (at.show(float(value), context.current.unit) for value in (values.min(), values.max()))
            facts["sample range"] = f"{low} to {high}"
        elif group.tally(sample).present:
            facts["sample size"] = "0: no value was kept, which gives 0"
        return facts


class _Simple(Statistic):
    function: ClassVar[str]

    def run(self, current: Value, context: Context) -> Value:
        return self.fill(expect(current, Sample), context, lambda values, _: float(getattr(values, self.function)()))

    def describe(self, scope: Scope) -> str:
        return f"Take the {self.key} {self.say_groups(scope)}"


class Mean(_Simple):
    """Take the mean of each cell's or block's history."""

    key = "mean"
    function = "mean"


class Maximum(_Simple):
    """Take the highest value in each cell's or block's history."""

    key = "maximum"
    function = "max"


class Minimum(_Simple):
    """Take the lowest value in each cell's or block's history."""

    key = "minimum"
    function = "min"


class Method(Word):
    choices = tuple(METHODS)


class PercentileStep(Step):
    """What the steps that take a percentile share."""

    primary = "at"
    defaults: ClassVar[dict[str, str]] = {"method": "percentile_method"}
    at: Formula = Field(description="From 0 to 100, written as 95 or 95%. `percentile` also takes a schedule of them.")
    method: Method = Field(
        Method("inclusive"),
        description="inclusive (Excel's PERCENTILE.INC), exclusive (PERCENTILE.EXC) or sas. "
        "The default is the parameter `percentile_method` if there is one, and otherwise inclusive.",
    )

    def check_at(self, scope: Scope, *kinds: Kind) -> None:
        found = scope.type_of(self.at, *kinds, unit=PLAIN)
        if found.unit.is_rate and found.unit.role != "product":
            raise scope.mistake(self.at, f"A percentile is written as 95 or 95%, but '{self.at.text}' is {found}.")
        if found.constant is not None:
            check_percent(found.constant * self._scale(scope), self.at, scope)

    def percents(self, context: Context) -> Floats:
        at = context.value(self.at)
        grid = (at.values if isinstance(at, Schedule) else np.full(SHAPE, at)) * self._scale(context.scope)
        for month, hour in np.argwhere((grid < -1e-9) | (grid > 100 + 1e-9))[:1]:
            raise DataError(
                f"{context.rule} asks for percentile {show_trimmed(grid[month, hour])} in "
                f"{Group((month + 1,), (hour + 1,))}. '{self.at.text}' must stay between 0 and 100."
            )
        return grid.round(10)

    def say_percentile(self, scope: Scope) -> str:
        constant = scope.type_of(self.at).constant
        if constant is None:
            return f"the percentile set by {scope.say(self.at)},"
        return f"the {_ordinal(constant * self._scale(scope))} percentile"

    def say_method(self, scope: Scope) -> str:
        method = scope.setting(self.method)
        return "" if method == "inclusive" else f", {METHODS[method]}"

    def say_rank(self, ordered: Floats, percent: float, context: Context, at: Point) -> Facts:
        unit = expect(context.current, Type).unit
        if not len(ordered):
            return {}
        # The percentile of the ranks themselves is the rank that it falls at.
        rank = percentile(np.arange(1.0, len(ordered) + 1), percent, context.scope.setting(self.method))
        sides = sorted({math.floor(rank), math.ceil(rank)})
        values = " and ".join(f"{at.show(float(ordered[side - 1]), unit)} (rank {side:,})" for side in sides)
        return {"rank": f"{show_trimmed(rank, 4)} from the lowest, {'between' if sides[1:] else 'which is'} {values}"}

    def _scale(self, scope: Scope) -> float:
        return 100.0 if scope.type_of(self.at).unit == PERCENT else 1.0


class Percentile(PercentileStep, Statistic):
    """Take a percentile of each cell's or block's history. The percentile may differ from cell to cell."""

    key = "percentile"

    def check(self, current: Type, scope: Scope) -> Type:
        self.check_at(scope, "number", "schedule")
        return super().check(current, scope)

    def run(self, current: Value, context: Context) -> Value:
        percents, method = self.percents(context), context.scope.setting(self.method)
        found, low = context.scope.type_of(self.at), percents[(percents > 0) & (percents < 1)]
        if found.constant is None and found.unit != PERCENT and len(low):
            context.notes.append(f"{context.rule}, at '{self.at.text}': {percentile_doubt(float(low.max()))}")

        def summarise(values: Floats, group: Group) -> Floats | float:
            ordered = values.copy()
            ordered.sort()
            if group.only_cell:
                percent = percents.item(group.only_cell)
                return math.nan if math.isnan(percent) else percentile(ordered, percent, method)
            wanted = percents[group.cells]
            found = {p: percentile(ordered, p, method) for p in set(wanted.ravel().tolist()) if p == p}
            return np.array([found.get(p, np.nan) for p in wanted.ravel().tolist()]).reshape(wanted.shape)

        return self.fill(expect(current, Sample), context, summarise)

    def describe(self, scope: Scope) -> str:
        return f"Take {self.say_percentile(scope)} {self.say_groups(scope)}{self.say_method(scope)}"

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        percent = float(self.percents(context)[at.month - 1, at.hour_ending - 1])
        method = METHODS[context.scope.setting(self.method)]
        facts = {"percentile": f"{show_trimmed(percent, 3)}, {method}"} | super().explain(current, context, at)
        sample = expect(current, Sample)
        if percent != percent or not sample.wanted[at.month - 1, at.hour_ending - 1]:
            return facts
        return facts | self.explain_levels(sample, percent, context, at)

    def explain_levels(self, sample: Sample, percent: float, context: Context, at: Point) -> Facts:
        """The values on either side of the percentile."""
        group = self.group_at(at, context.scope)
        ordered = np.sort(group.for_month(at.month, sample).values(sample))
        return self.say_rank(ordered, percent, context, at)


def check_percent(percent: float, at: Formula, scope: Scope) -> None:
    if fault := percentile_fault(percent):
        raise scope.mistake(at, fault)
    # A lone parameter is looked at where it is declared, and a number typed with % is no slip.
    is_judged = at.text in scope.parameters or at.text.endswith("%") or scope.type_of(at).unit == PERCENT
    if not is_judged and (doubt := percentile_doubt(percent)):
        scope.warnings.append(scope.mistake(at, doubt))


def percentile_fault(percent: float) -> str:
    is_possible = 0 <= percent <= 100 + 1e-9
    return "" if is_possible else f"A percentile lies between 0 and 100, not at {show_trimmed(percent)}."


def percentile_doubt(percent: float) -> str:
    typed, probable = show_trimmed(percent), show_trimmed(percent * 100)
    return f"Percentiles run from 0 to 100, so {typed} is very low. Did you mean {probable}?" if 0 < percent < 1 else ""


def _ordinal(number: float) -> str:
    text = show_trimmed(number)
    whole = text.isdigit() and not 11 <= int(text) <= 13
    return text + ({"1": "st", "2": "nd", "3": "rd"}.get(text[-1], "th") if whole else "th")
