"""Warnings for a plain number beside a percentage or a rate: `cps1 < 140` compares with 14,000%."""

from collections.abc import Iterator

from reservebook.spec.contents import Contents
from reservebook.spec.methodology import CheckedLine
from reservebook.spec.percentile_families import formulas_of, names_multiplied
from reservebook.steps import Formula, Scope, StepError
from reservebook.steps.adjusting import Add, Limit, Otherwise, Round, Subtract
from reservebook.steps.base import expect
from reservebook.steps.curves import TableReading
from reservebook.steps.formula import FormulaNode, Operation
from reservebook.steps.schedules import Rescale
from reservebook.steps.starting import LargestOf, SmallestOf, Start
from reservebook.values.amounts import LARGEST_FRACTION
from reservebook.values.curve import Curve
from reservebook.values.kinds import Type
from reservebook.values.units import PERCENT, PLAIN, Quantity, Unit


def step_warnings(checked: CheckedLine, contents: Contents, scope: Scope) -> list[StepError]:
    """Warnings for plain numbers that stand beside a percentage or a rate, and were most likely meant as one."""
    step, before = checked.line.step, checked.before
    slips = [slip for formula in checked.line.formulas for slip in formula_warnings(formula, scope)]
    is_blended = isinstance(step, (Add, Subtract, Limit, Otherwise, Round)) or (isinstance(step, Start) and before)
    if is_blended or isinstance(step, (LargestOf, SmallestOf, Rescale)):
        formulas = list(formulas_of(step))
        types = [*map(scope.type_of, formulas), *([before] if before and is_blended else [])]
        least = 0.99 if isinstance(step, Round) else LARGEST_FRACTION
        slips += [scope.mistake(formulas[0], slip) for slip in _warnings_among(types, least)]
    elif isinstance(step, TableReading) and before and (table := contents.tables.get(step.table.text)):
        key = Type("number", table.units[0][1], constant=float(expect(table.data, Curve).x[-1]))
        slips += [StepError(slip, step.table) for slip in _warnings_among([before, key])]
    return slips


def formula_warnings(formula: Formula, scope: Scope, node: FormulaNode | None = None) -> Iterator[StepError]:
    node = formula.tree if node is None else node
    if not isinstance(node, Operation) or scope.names_a_forecast(formula):
        return
    types = [scope.type_of_part(operand, formula) for operand in node.operands]
    if node.operator not in ("*", "/", "^"):
        yield from (StepError(slip, formula) for slip in _warnings_among(types))
    elif node.operator == "*" and Quantity(1, PERCENT) in node.operands:
        for name in names_multiplied(node):
            if scope.types[name].unit == PERCENT and scope.types[name].unit.role != "product":
                yield StepError(f"'{name}' is already a percentage, so '* 1%' takes a hundredth of it.", formula)
    for operand in node.operands:
        yield from formula_warnings(formula, scope, operand)


def _warnings_among(types: list[Type], least: float = LARGEST_FRACTION) -> list[str]:
    units = {found.unit for found in types if found.unit.role != "product"}
    return sorted({slip for unit in units for found in types if (slip := bare_number_warning(unit, found, least))})


def bare_number_warning(beside: Unit, found: Type, least: float = LARGEST_FRACTION) -> str:
    if found.unit != PLAIN or not beside.is_ratio or beside.scale == 1:
        return ""
    if not found.constant:
        is_slip = found.constant is None and found.unit.role == "percentile"
        return f"A percentile from 0 to 100 stands beside a value in {beside}. Multiply it by 1%." if is_slip else ""
    # A rate is often added to 1, to make a factor.
    if abs(found.constant) <= least if beside == PERCENT else abs(found.constant) == 1 and least > 1:
        return ""
    plain, meant = PLAIN.show(found.constant), Quantity(found.constant, beside)
    return f"Beside a value in {beside}, a plain {plain} means {beside.show(found.constant)}. For {meant}, write that."
