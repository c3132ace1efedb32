"""Putting each family of percentiles on one scale, so that 95 and 95% give one result wherever they are typed."""

from collections.abc import Callable, Iterator, Set
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from reservebook.spec.contents import Contents
from reservebook.spec.definitions import Line, LoadedTable, Parameter, Rule, Titled
from reservebook.spec.literals import UnitName
from reservebook.spec.percentile_families import Family, Literal, PercentileFamilies
from reservebook.spec.problems import Problem
from reservebook.spec.yaml_nodes import place_of
from reservebook.steps.arguments import Formula, is_model
from reservebook.steps.formula import FormulaNode, Operation
from reservebook.steps.statistics import percentile_doubt, percentile_fault
from reservebook.values.amounts import AmountUse
from reservebook.values.units import PERCENT, PERCENTILE, PERCENTILE_IN_PERCENT, PLAIN, Quantity

MIXED_SCALES = "This percentile mixes plain numbers with percentages. Write all of them one way: as 95, or as 95%."


@dataclass
class Percentiles:
    """A spec's entries with their percentiles on one scale, and what the checker must know of them."""

    entries: dict[str, Titled]
    # The names that hold percentiles from 0 to 100.
    from_0_to_100: set[str] = field(default_factory=set)
    # Percentiles that are misread unless their unit turns out to be %.
    must_be_percentages: list[Formula] = field(default_factory=list)
    # Those taken to run from 0 to 100, as respelt, by the id of the formula as written.
    counted: dict[int, Formula] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


def on_one_scale(contents: Contents, in_percent: Set[int] = frozenset()) -> Percentiles:
    """Rewrite the percentiles. `in_percent` holds the keys of `counted` that an earlier pass found to be in %."""
    uses, found = PercentileFamilies(contents.entries), Percentiles(dict(contents.entries))
    trees: dict[int, FormulaNode] = {}
    targets = {id(target) for family in uses.families for target in family.targets}
    for family in uses.families:
        if not in_percent.isdisjoint(map(id, family.percentiles)):
            family.has_percentage = family.has_fixed_percentage = True
            family.has_number_above_1 = False
        # In `target: level * 1%` the level is a percentile, whether or not a step takes it.
        if family.percentiles or not targets.isdisjoint(map(id, family.hundredths)):
            _settle(family, uses, found, trees, contents)
    percentiles = set(map(id, uses.percentiles))
    touched = percentiles | trees.keys()
    for key, entry in found.entries.items():
        is_feeding = key in uses.feeding

        def respelt(formula: Formula, is_feeding: bool = is_feeding) -> Formula:
            tree = trees.get(id(formula), formula.tree)
            tree = _marked(tree) if is_feeding or id(formula) in percentiles else tree
            if tree is formula.tree:
                return formula
            changed = copy(formula)
            changed.tree = tree
            if id(formula) in found.counted:
                found.counted[id(formula)] = changed
            return changed

        if isinstance(entry, Parameter):
            found.entries[key] = _with_use(entry, uses.use_of(key), key in found.from_0_to_100)
        elif isinstance(entry, LoadedTable):
            found.entries[key] = _marked_table(entry) if is_feeding else entry
        elif is_feeding or not isinstance(entry, Rule) or any(id(own) in touched for own in _formulas_in(entry)):
            found.entries[key] = _with_formulas(entry, respelt)
    return found


def _formulas_in(rule: Rule) -> Iterator[Formula]:
    return (formula for line in rule.steps for formula in line.formulas)


def _settle(
    family: Family, uses: PercentileFamilies, found: Percentiles, trees: dict[int, FormulaNode], contents: Contents
) -> None:
    """If a family has a member on the 0 to 100 scale, rewrite 95% in it as 95, unless another use needs the %."""
    names = [member for member in family.members if isinstance(member, str)]
    values = [own.value.quantity for name in names if (own := contents.parameters.get(name))]
    is_held = family.has_other_use and any(value and value.unit == PERCENT for value in values)
    if not family.counts_to_100 or family.has_fixed_percentage or is_held:
        found.must_be_percentages += family.percentiles
        message = "This takes a hundredth of a value that is already in %. Leave out the '* 1%' or '/ 100'."
        found.problems += [Problem(place_of(own.source, contents.place("id")), message) for own in family.hundredths]
        return
    found.from_0_to_100.update(names)
    found.counted |= {id(formula): formula for formula in family.percentiles}
    compared = [one for pair in uses.comparisons for one, other in (pair, pair[::-1]) if uses.family(other) is family]
    for member in [*family.members, *compared]:
        if isinstance(member, Literal) and member.quantity.unit == PERCENT:
            tree = trees.get(id(member.formula), member.formula.tree)
            trees[id(member.formula)] = _replaced(tree, member.path, Quantity(member.quantity.number, PLAIN))
    for target in family.targets:
        trees[id(target)] = Operation("*", (trees.get(id(target), target.tree), Quantity(1, PERCENT)))
    is_bounded = uses.offsets.isdisjoint(family.members)
    for member in family.members:
        if isinstance(member, Literal) and member not in uses.offsets:
            place, number = place_of(member.formula.source, contents.place("id")), member.quantity.number
            if is_bounded and (fault := percentile_fault(number)):
                found.problems.append(Problem(place, fault))
            elif member.quantity.unit == PLAIN and (doubt := percentile_doubt(number)):
                found.problems.append(Problem(place, doubt, is_warning=True))


def _with_use(parameter: Parameter, use: AmountUse, is_from_0_to_100: bool) -> Parameter:
    quantity = parameter.value.quantity
    if quantity is None or not quantity.unit.is_ratio or use == parameter.value.use == AmountUse():
        return parameter
    if is_from_0_to_100 and quantity.unit in (PLAIN, PERCENT):
        quantity = Quantity(quantity.number, PERCENTILE)
    elif use.feeds_percentile and quantity.unit == PERCENT:
        quantity = Quantity(quantity.number, PERCENTILE_IN_PERCENT)
    return parameter.model_copy(update={"value": parameter.value.read_as(quantity, use)})


def _marked(node: FormulaNode) -> FormulaNode:
    """The formula with each percentage tagged as feeding a percentile, where 95% does not mean 0.95."""
    if isinstance(node, Operation):
        operands = tuple(map(_marked, node.operands))
        return node if _are_same(operands, node.operands) else Operation(node.operator, operands)
    is_percentage = isinstance(node, Quantity) and node.unit == PERCENT
    return Quantity(node.number, PERCENTILE_IN_PERCENT) if is_percentage and isinstance(node, Quantity) else node


def _marked_table(table: LoadedTable) -> LoadedTable:
    def marked(name: UnitName) -> UnitName:
        if name.unit == PERCENT:
            name = copy(name)
            name.unit = PERCENTILE_IN_PERCENT
        return name

    columns = table.columns and {name: marked(unit) for name, unit in table.columns.items()}
    return table.model_copy(update={"unit": table.unit and marked(table.unit), "columns": columns})


def _replaced(node: FormulaNode, path: tuple[int, ...], new: FormulaNode) -> FormulaNode:
    if not (path and isinstance(node, Operation)):
        return new
    operands = (_replaced(own, path[1:], new) if at == path[0] else own for at, own in enumerate(node.operands))
    return Operation(node.operator, tuple(operands))


def _with_formulas(value: Any, respelt: Callable[[Formula], Formula]) -> Any:
    """A copy with each formula inside passed through `respelt`, or the value itself if none changes."""
    if isinstance(value, Formula):
        return respelt(value)
    if isinstance(value, tuple):
        items = tuple(_with_formulas(item, respelt) for item in value)
        return value if _are_same(items, value) else items
    if not (isinstance(value, Line) or is_model(value)):
        return value
    names = ("step", "when") if isinstance(value, Line) else ("steps",) if isinstance(value, Rule) else vars(value)
    parts = {name: _with_formulas(own, respelt) for name in names if (own := getattr(value, name)) is not None}
    if changed := {name: part for name, part in parts.items() if part is not getattr(value, name)}:
        return replace(value, **changed) if isinstance(value, Line) else value.model_copy(update=changed)
    return value


def _are_same(first: tuple[object, ...], second: tuple[object, ...]) -> bool:
    return all(one is other for one, other in zip(first, second, strict=True))
