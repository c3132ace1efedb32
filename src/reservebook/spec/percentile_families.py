"""Finding, from how a spec uses its numbers, which of them are percentiles and which count from 0 to 100.

Values that are added, compared for the larger, or put in one another's place must be on one scale. They form a
family. A family that reaches the argument of a percentile step is one of percentiles.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field

from reservebook.spec.contents import with_all_they_use
from reservebook.spec.definitions import Backtest, Input, Line, LoadedTable, Parameter, Rule, Titled
from reservebook.steps.adjusting import Add, Cap, Divide, Floor, Multiply, Otherwise, Round, Subtract
from reservebook.steps.arguments import Formula, arguments_of
from reservebook.steps.curves import TableReading
from reservebook.steps.formula import FormulaNode, Operation
from reservebook.steps.operators import COMPARISONS
from reservebook.steps.schedules import Rescale
from reservebook.steps.starting import LargestOf, SmallestOf, Start
from reservebook.steps.statistics import PercentileStep
from reservebook.values.amounts import AmountUse
from reservebook.values.curve import Curve
from reservebook.values.units import PERCENT, PLAIN, Quantity

_OFFSETTING = (Add, Subtract, Cap, Round)
_ON_ONE_SCALE = (*_OFFSETTING, Start, LargestOf, SmallestOf, Floor, Otherwise)


@dataclass(frozen=True, eq=False)
class Literal:
    """A number written in a formula. `path` leads to it through the formula's tree."""

    formula: Formula
    path: tuple[int, ...]
    quantity: Quantity


@dataclass(eq=False)
class Family:
    # Names and literals.
    members: list[Hashable] = field(default_factory=list)
    # The formulas that take it as a percentile, and the backtests' targets.
    percentiles: list[Formula] = field(default_factory=list)
    targets: list[Formula] = field(default_factory=list)
    # The formulas that multiply it by 1% or divide it by 100.
    hundredths: list[Formula] = field(default_factory=list)
    has_percentage: bool = False
    # It holds a percentage that cannot be respelt: a table, an input or a product.
    has_fixed_percentage: bool = False
    has_number_above_1: bool = False
    # Something else depends on its scale, such as a product.
    has_other_use: bool = False

    def take_in(self, other: "Family") -> None:
        self.members += other.members
        self.percentiles += other.percentiles
        self.targets += other.targets
        self.hundredths += other.hundredths
        self.has_percentage |= other.has_percentage
        self.has_fixed_percentage |= other.has_fixed_percentage
        self.has_number_above_1 |= other.has_number_above_1
        self.has_other_use |= other.has_other_use

    @property
    def counts_to_100(self) -> bool:
        """Whether a plain number in it runs from 0 to 100, and is no fraction."""
        if self.percentiles:
            return self.has_number_above_1 or bool(self.hundredths) or not self.has_percentage
        return bool(self.hundredths)


class PercentileFamilies:
    def __init__(self, entries: Mapping[str, Titled]) -> None:
        self._entries = entries
        self._families: dict[Hashable, Family] = {}
        # Members that only shift or limit the rest of their family.
        self.offsets: set[Hashable] = set()
        self.comparisons: list[tuple[Hashable, Hashable]] = []
        for key, entry in entries.items():
            self._read_entry(key, entry)
        for pair in self.comparisons:
            for one, other in (pair, pair[::-1]):
                if self.family(one) is not self.family(other) and not isinstance(other, Literal):
                    self.family(one).has_other_use = True
        self.families = list(dict.fromkeys(self._families.values()))
        self.percentiles = [formula for family in self.families for formula in family.percentiles]
        self.feeding = with_all_they_use((name for own in self.percentiles for name in own.names), entries)

    def family(self, member: Hashable) -> Family:
        if member not in self._families:
            self._families[member] = Family([member])
        return self._families[member]

    def use_of(self, name: str) -> AmountUse:
        family = self.family(name)
        is_percentile = bool(family.percentiles)
        is_offset = is_percentile and name in self.offsets
        is_bounded = is_percentile and self.offsets.isdisjoint(family.members)
        return AmountUse(is_percentile, family.counts_to_100, is_offset, is_bounded, name in self.feeding)

    def _read_entry(self, key: str, entry: Titled) -> None:
        if isinstance(entry, Parameter):
            if entry.value.quantity:
                self._note(key, entry.value.quantity)
        elif isinstance(entry, Input):
            self._fixed(key, entry.unit.unit == PERCENT)
        elif isinstance(entry, LoadedTable):
            if entry.unit and not isinstance(entry.data, Curve):
                self._fixed(key, entry.unit.unit == PERCENT, entry.unit.unit == PLAIN and entry.data.values.max() > 1)
        elif isinstance(entry, Rule):
            result: Hashable = object()
            for line in entry.steps:
                result = self._read_line(line, result)
            self._join(key, result)
        else:
            for formula in formulas_of(entry):
                if isinstance(entry, Backtest) and formula is entry.target:
                    self.family(self._read(formula)).targets.append(formula)
                else:
                    self.family(self._read(formula)).has_other_use = True

    def _read_line(self, line: Line, before: Hashable) -> Hashable:
        step, after = line.step, before if line.step.follows else object()
        handled = list(formulas_of(step)) if line.when else line.formulas
        if isinstance(step, _ON_ONE_SCALE):
            given = [self._read(formula) for formula in handled]
            self.offsets.update(given if isinstance(step, _OFFSETTING) else ())
            after = self._join(after, *given)
        elif isinstance(step, Multiply | Divide):
            symbol = "*" if isinstance(step, Multiply) else "/"
            after = self._product(symbol, [(before, None), (self._read(step.value), step.value.tree)], step.value)
            self.offsets.add(after)
        elif isinstance(step, Rescale):
            after = self._join(*map(self._read, handled))
            self.family(after).percentiles += handled if step.as_percentile else []
        elif isinstance(step, PercentileStep):
            handled = [step.at]
            self.family(self._read(step.at)).percentiles.append(step.at)
        elif isinstance(step, TableReading):
            self.family(before).has_other_use = True
            after = self._column(step)
        else:
            handled = []
        for formula in line.formulas:
            if all(formula is not own for own in handled):
                self.family(self._read(formula)).has_other_use = True
        return self._join(after, before) if line.when else after

    def _column(self, step: TableReading) -> Hashable:
        table, column = self._entries.get(step.table.text), object()
        if isinstance(table, LoadedTable) and isinstance(table.data, Curve):
            name = step.column or table.units[1][0]
            if unit := dict(table.units).get(name):
                self._fixed(column, unit == PERCENT, unit == PLAIN and table.data.columns[name].max() > 1)
        return column

    def _read(self, formula: Formula, node: FormulaNode | None = None, path: tuple[int, ...] = ()) -> Hashable:
        node = formula.tree if node is None else node
        if isinstance(node, str):
            return node
        if isinstance(node, Quantity):
            self._note(literal := Literal(formula, path, node), node)
            return literal
        parts = [self._read(formula, operand, (*path, at)) for at, operand in enumerate(node.operands)]
        if node.operator in ("*", "/"):
            return self._product(node.operator, list(zip(parts, node.operands, strict=True)), formula)
        if node.operator in ("^", "sqrt"):
            self.family(parts[0]).has_other_use = True
            return object()
        if node.operator in COMPARISONS:
            self.comparisons.append((parts[0], parts[1]))
        if node.operator in (*COMPARISONS, "and", "or", "not"):
            return object()
        self.offsets.update(parts if node.operator != "max" else ())
        return self._join(*parts)

    def _product(self, symbol: str, factors: list[tuple[Hashable, FormulaNode | None]], formula: Formula) -> Hashable:
        product = object()
        for (member, node), (_, other) in (factors, factors[::-1]) if symbol == "*" else (factors,):
            if _takes_a_hundredth(symbol, other):
                # In `load * margin * 1%` the margin counts to 100, though it is not next to the 1%.
                for counted in {member, *names_multiplied(node)}:
                    self.family(counted).hundredths += [formula] if counted is member or self._is_plain(counted) else []
                self._fixed(product, isinstance(other, Quantity) and other.unit == PERCENT)
            else:
                self.family(member).has_other_use = True
                self._fixed(product, False, symbol == "*" and other == Quantity(100, PLAIN))
        self.family(factors[1][0]).has_other_use |= symbol == "/"
        return product

    def _is_plain(self, name: Hashable) -> bool:
        entry = self._entries.get(str(name))
        quantity = entry.value.quantity if isinstance(entry, Parameter) else None
        return quantity is not None and quantity.unit == PLAIN and quantity.number > 1

    def _note(self, member: Hashable, quantity: Quantity) -> None:
        family = self.family(member)
        family.has_percentage |= quantity.unit == PERCENT
        family.has_number_above_1 |= quantity.unit == PLAIN and abs(quantity.number) > 1

    def _fixed(self, member: Hashable, is_percentage: bool, is_above_1: bool = False) -> None:
        family = self.family(member)
        family.has_percentage |= is_percentage
        family.has_fixed_percentage |= is_percentage
        family.has_number_above_1 |= bool(is_above_1)

    def _join(self, *members: Hashable) -> Hashable:
        largest, *others = sorted(dict.fromkeys(map(self.family, members)), key=lambda own: -len(own.members))
        for other in others:
            largest.take_in(other)
            self._families.update(dict.fromkeys(other.members, largest))
        return members[0]


def formulas_of(value: object) -> Iterator[Formula]:
    return (argument for argument in arguments_of(value) if isinstance(argument, Formula))


def _takes_a_hundredth(symbol: str, by: FormulaNode | None) -> bool:
    return by in ((Quantity(1, PERCENT), Quantity(0.01, PLAIN)) if symbol == "*" else (Quantity(100, PLAIN),))


def names_multiplied(node: FormulaNode | None) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, Operation) and node.operator == "*":
        for operand in node.operands:
            yield from names_multiplied(operand)
