"""Checks that span steps or entries, once each rule has a type."""

from reservebook.spec.contents import Contents
from reservebook.spec.definitions import Backtest, Input, Invariant, LoadedTable, Note, Rule, Titled
from reservebook.spec.methodology import CheckedLine
from reservebook.spec.problems import Problem
from reservebook.steps.adjusting import Cap, Floor, Limit, Round
from reservebook.steps.arguments import Name
from reservebook.steps.operators import widest
from reservebook.steps.scope import Scope, StepError, blaming
from reservebook.values.kinds import ARITHMETIC, Type
from reservebook.values.units import MW, PLAIN


def floor_above_cap(lines: list[CheckedLine], scope: Scope) -> list[Problem]:
    """Fixed floors and caps that follow one another and cannot both hold."""
    problems = []
    run: list[tuple[CheckedLine, Limit, float]] = []
    for checked in lines:
        step = checked.line.step
        if not isinstance(step, Limit | Round):
            run = []
        elif (
            isinstance(step, Limit) and checked.is_active and (value := scope.type_of(step.value).constant) is not None
        ):
            for other, other_step, other_value in run:
                limits = {type(step): value, type(other_step): other_value}
                # Two limits under different conditions may never meet.
                meet = None in (checked.line.when, other.line.when) or checked.line.when == other.line.when
                if meet and len(limits) == 2 and limits[Floor] > limits[Cap]:
                    floor, cap = (checked.after.unit.show(limits[kind]) for kind in (Floor, Cap))
                    also = (f"The {other_step.key} is here.", other.line.place)
                    problems.append(
                        Problem(checked.line.place, f"The floor, {floor}, is above the cap, {cap}.", also=also)
                    )
            run.append((checked, step, value))
    return problems


def check_links(key: str, entry: Titled, contents: Contents, scope: Scope) -> None:
    """Check what an entry says about other entries."""
    if isinstance(entry, Rule):
        _check_output(scope.types[key], entry, contents)
    elif isinstance(entry, Input) and entry.fallback:
        other = contents.inputs.get(entry.fallback.text)
        if not other or other.fallback or (other.kind, other.step, other.unit) != (entry.kind, entry.step, entry.unit):
            message = "A fallback must be an input of the same kind, step and unit, with no fallback of its own."
            raise StepError(message, entry.fallback)
    elif isinstance(entry, LoadedTable) and entry.derived_by:
        _check_derivation(scope.types[key], entry.derived_by, contents, scope)
    elif isinstance(entry, Note):
        for name in entry.parameters:
            if name not in contents.parameters:
                raise StepError(f"Only a parameter can stand in braces, and '{name}' is not one.")
    elif isinstance(entry, Invariant):
        found = scope.type_of(entry.holds)
        if not found.is_condition:
            raise StepError(f"An invariant is a comparison, but this is {found}.", entry.holds)
        if found.constant == 0:
            raise StepError(f"This invariant does not hold: {scope.say(entry.holds)}.", entry.holds)
    elif isinstance(entry, Backtest):
        _check_backtest(entry, scope)


def _check_backtest(backtest: Backtest, scope: Scope) -> None:
    held = scope.type_of(backtest.held, *ARITHMETIC)
    covers = scope.type_of(backtest.covers, "series", unit=held.unit)
    target = backtest.target
    if target and not 0 <= (scope.type_of(target, "number", "schedule", unit=PLAIN).constant or 0) <= 1:
        raise StepError("A target is a share from 0% to 100%.", target)
    if backtest.lead:
        scope.seconds(backtest.lead, covers.step, allow_zero=True)
    conditions = [condition for condition in (backtest.where, backtest.ignore_misses) if condition]
    for condition in conditions:
        if not (found := scope.type_of(condition)).is_condition:
            raise StepError(f"'{condition.text}' is {found}, not a comparison or a switch.", condition)
    if backtest.correlate is not None and len(backtest.correlate) != 2:
        raise StepError(
            "'correlate' takes two time series, as in [first, second].", next(iter(backtest.correlate), None)
        )
    plotted = [series for series in (backtest.against, *(backtest.correlate or ())) if series]
    for series in plotted:
        scope.type_of(series, "series")
    for formula in (backtest.held, *conditions, *plotted):
        # An hourly reserve holds through the hour's intervals, but a finer series has no one value for an hour.
        if (found := scope.type_of(formula)).step % covers.step:
            with blaming(formula):
                widest([found, covers])
    if backtest.large and scope.constant(backtest.large, held.unit) <= 0:
        raise scope.mistake(backtest.large, "The size from which a need counts as large must be above 0.")
    if backtest.times_of_day:
        scope.setting(backtest.times_of_day)
        if not backtest.large:
            raise StepError("'times_of_day' groups the large needs, so it goes with 'large'.", backtest.times_of_day)


def _check_output(found: Type, rule: Rule, contents: Contents) -> None:
    if (rule.service or rule.reported_with) and (found.kind not in ARITHMETIC or found.is_condition):
        raise StepError(f"An output must end as a number, a schedule or a time series, but this ends as {found}.")
    if rule.service and not found.unit.matches(MW):
        raise StepError(f"A service must be in MW, but this is {found}.")
    named = contents.rules.get(rule.reported_with.text) if rule.reported_with else None
    if rule.reported_with and not (named and named.service):
        raise StepError(f"'{rule.reported_with.text}' is not a service.", rule.reported_with)


def _check_derivation(table: Type, rule: Name, contents: Contents, scope: Scope) -> None:
    if rule.text not in contents.rules:
        raise StepError(f"'{rule.text}' is not a rule.", rule)
    found = scope.type_of(rule, table.kind, unit=table.unit)
    if [unit.powers for _, unit in found.columns] != [unit.powers for _, unit in table.columns]:
        raise StepError(f"The columns that '{rule.text}' gives are not in this table's units.", rule)
