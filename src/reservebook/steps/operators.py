"""The operators of formulas. Each has its arithmetic, its rule for units, and its words."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from reservebook.values.arithmetic import sign_of_difference
from reservebook.values.calendar import HOUR, show_step
from reservebook.values.kinds import Kind, Type
from reservebook.values.series import Floats
from reservebook.values.units import PLAIN


class Operator(NamedTuple):
    function: Callable[..., Floats]
    words: str
    # What the operator does, for errors: "Cannot add ...".
    verb: str
    # Higher binds tighter; it decides where a sentence needs brackets.
    precedence: int


def _comparison(words: str, *signs: int) -> Operator:
    def compare(left: Floats, right: Floats) -> Floats:
        sign = sign_of_difference(left, right)
        return np.where(np.isnan(sign), np.nan, np.isin(sign, signs))

    return Operator(compare, words, "compare", 3)


def _logic(words: str, deciding: float, precedence: int) -> Operator:
    def join(left: Floats, right: Floats) -> Floats:
        # One side can settle it even where the other has no value.
        return np.where((left == deciding) | (right == deciding), deciding, np.minimum(left, right))

    return Operator(lambda *sides: reduce(join, sides), words, "join", precedence)


def _power(base: Floats, exponent: Floats) -> Floats:
    # To numpy a gap to the power 0 is 1.
    return np.where(np.isnan(base), np.nan, base**exponent)


OPERATORS = {
    "or": _logic("or", 1.0, 0),
    "and": _logic("and", 0.0, 1),
    "not": Operator(lambda condition: 1 - condition, "it is not so that", "negate", 2),
    "<": _comparison("is below", -1),
    "<=": _comparison("is at most", -1, 0),
    ">": _comparison("is above", 1),
    ">=": _comparison("is at least", 0, 1),
    "==": _comparison("equals", 0),
    "!=": _comparison("differs from", -1, 1),
    "+": Operator(np.add, "plus", "add", 4),
    "-": Operator(np.subtract, "minus", "subtract", 4),
    "*": Operator(np.multiply, "times", "multiply", 5),
    "/": Operator(np.divide, "divided by", "divide", 5),
    "negate": Operator(np.negative, "the negative of", "negate", 6),
    "abs": Operator(np.abs, "the size of", "take the size of", 6),
    "sqrt": Operator(np.sqrt, "the square root of", "take the square root of", 6),
    "^": Operator(_power, "to the power of", "raise", 7),
    "min": Operator(lambda *values: reduce(np.minimum, values), "the lesser of", "compare", 3),
    "max": Operator(lambda *values: reduce(np.maximum, values), "the greater of", "compare", 3),
}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
# A dated value with a number is still dated, and takes the step of any time series that it meets.
_WIDENING: tuple[Kind, ...] = ("number", "schedule", "dated", "series")
_LOGIC = ("and", "or", "not")
_ADVICE = {
    "forecast": "Pick a posting first, with the 'forecast' step.",
    "sample": "Summarise it first, with a step such as 'percentile' or 'mean'.",
    "curve": "Use the 'curve' or 'look_up' step.",
}


def require_arithmetic(operand: Type) -> None:
    if operand.kind not in _WIDENING:
        raise ValueError(f"Cannot calculate with {operand}. {_ADVICE[operand.kind]}")


def widest(operands: Sequence[Type]) -> Type:
    """The kind and step that operands share once numbers and schedules are spread out."""
    for operand in operands:
        require_arithmetic(operand)
    steps = sorted({operand.step for operand in operands if operand.kind == "series"})
    if len(steps) > 1:
        raise ValueError(
            f"Cannot combine a series every {show_step(steps[0])} with one every {show_step(steps[-1])}. "
            "Bring the finer one to the same step with 'resample'."
        )
    return Type(max((operand.kind for operand in operands), key=_WIDENING.index), step=max(steps, default=0))


def as_result(found: Type, step: int = 0) -> Type:
    """The type of a formula as a rule's result, in which a dated value becomes a time series, by default hourly."""
    return replace(found, kind="series", step=step or HOUR) if found.kind == "dated" else found


def result_type(symbol: str, operands: Sequence[Type]) -> Type:
    """The type that an operator gives, with its value if every operand is a number."""
    operator, first = OPERATORS[symbol], operands[0]
    result = widest(operands)
    for operand in operands:
        if operand.is_condition != (symbol in _LOGIC):
            wanted = "comparisons and switches" if symbol in _LOGIC else "quantities; a condition belongs in 'when'"
            raise ValueError(f"Cannot {operator.verb} {operand}. This takes {wanted}.")
    if symbol in ("*", "/"):
        unit = first.unit.times(operands[1].unit, 1 if symbol == "*" else -1)
    elif symbol in ("^", "sqrt"):
        exponent = operands[1].constant if operands[1:] else 0.5
        if exponent is None or not all(other.unit.matches(PLAIN) for other in operands[1:]):
            raise ValueError("A power must be a plain number that depends on no data.")
        unit = first.unit.raised(exponent)
    else:
        unit = first.unit
        for other in operands[1:]:
            if not other.unit.matches(unit):
                bare = " Give the number its unit." if PLAIN in (unit, other.unit) else ""
                rate = " Multiply the rate by a percentage first." if unit.powers == other.unit.powers else ""
                raise ValueError(f"Cannot {operator.verb} {unit} and {other.unit}.{rate or bare}")
    if symbol == "/" and operands[1].constant == 0:
        raise ValueError("This divides by zero.")
    constant = None
    if all(operand.constant is not None for operand in operands):
        with np.errstate(all="ignore"):
            constant = float(operator.function(*(np.array(operand.constant) for operand in operands)))
        if not np.isfinite(constant):
            is_root = symbol in ("^", "sqrt") and np.isnan(constant)
            raise ValueError("A negative number has no such root." if is_root else "This gives too large a number.")
    is_condition = symbol in _LOGIC or symbol in COMPARISONS
    return replace(result, unit=PLAIN if is_condition else unit, constant=constant, is_condition=is_condition)
