"""Arithmetic across numbers, schedules and series, cell by cell or interval by interval."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from reservebook.errors import DataError
from reservebook.values.calendar import Clock
from reservebook.values.kinds import Arithmetic
from reservebook.values.schedule import Schedule
from reservebook.values.series import Floats, Series

# Differences this small come from binary fractions: 1.1 × 1,500 is not quite 1,650.
TOLERANCE = 1e-9


def combine(function: Callable[..., Floats], operands: Sequence[Arithmetic], clock: Clock) -> Arithmetic:
    """Apply an array function. Series are cut to the time they share; a division by zero leaves no value."""
    series = [operand for operand in operands if isinstance(operand, Series)]
    if not series:
        values = _finite(function, [o.values if isinstance(o, Schedule) else np.array(o) for o in operands])
        return Schedule(values) if values.ndim else float(values)
    _require_one_grid(series)
    start, end = max(s.start for s in series), min(s.end for s in series)
    cut = [o.between(start, end) if isinstance(o, Series) else o for o in operands]
    series = [operand for operand in cut if isinstance(operand, Series)]
    arrays = [
        o.values if isinstance(o, Series) else o.over(series[0], clock) if isinstance(o, Schedule) else np.array(o)
        for o in cut
    ]
    masks = [s.kept for s in series if s.kept is not None]
    return Series(
        series[0].start,
        series[0].step,
        _finite(function, arrays),
        reduce(np.logical_and, masks) if masks else None,
        frozenset().union(*(s.sources for s in series)),
    )


def sign_of_difference(left: Floats, right: Floats) -> Floats:
    """-1, 0 or 1, with values that differ only by rounding error counted as equal."""
    difference = left - right
    close = np.abs(difference) <= TOLERANCE * 1e-3 * np.maximum(np.abs(left), np.abs(right))
    return np.where(close, 0.0, np.sign(difference))


def _finite(function: Callable[..., Floats], arrays: list[Floats]) -> Floats:
    with np.errstate(all="ignore"):
        values = np.asarray(function(*arrays), dtype=np.float64)
    infinite = np.isinf(values)
    return np.where(infinite, np.nan, values) if infinite.any() else values


def _require_one_grid(series: list[Series]) -> None:
    filled = [s for s in series if len(s.values)]
    for other in filled[1:]:
        if (other.start - filled[0].start) % other.step:
            names = ", ".join(sorted(filled[0].sources | other.sources))
            raise DataError(f"The intervals of {names} do not start at the same times, so they cannot be combined.")
