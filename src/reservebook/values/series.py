"""Values over time. Instants are whole seconds since 1970 UTC; a gap is NaN."""

from dataclasses import dataclass, replace
from operator import is_
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
_Scalar = TypeVar("_Scalar", bound=np.generic)
# Rows that are tested for a gap together. It changes only the speed.
_BLOCK = 32


@dataclass(frozen=True, eq=False)
class Series:
    """A time series: one value for each interval of a regular grid.

    Attributes:
        start: The start of the first interval, in seconds since 1970 UTC.
        step: The length of an interval, in seconds.
        values: The values in base units, with NaN for a gap.
        kept: False where `keep` filtered a value out. Unlike a gap, that still counts as history present.
        sources: The names of the inputs behind the values, for errors about gaps.
        share: For values made from finer ones, the share of those that was present. None means all of them.

    Examples:
        >>> Series(start=0, step=300, values=np.array([10.0, 20.0])).between(300, 900).values.tolist()
        [20.0, nan]
    """

    start: int
    step: int
    values: Floats
    kept: Bools | None = None
    sources: frozenset[str] = frozenset()
    share: Floats | None = None

    @property
    def end(self) -> int:
        """The end of the last interval, in seconds since 1970 UTC."""
        return self.start + self.step * len(self.values)

    @property
    def times(self) -> Ints:
        """The start of each interval, in seconds since 1970 UTC."""
        return np.arange(self.start, self.end, self.step, dtype=np.int64)

    @property
    def visible(self) -> Floats:
        """The values, with those filtered out as NaN."""
        return self.values if self.kept is None else np.where(self.kept, self.values, np.nan)

    @property
    def is_kept(self) -> Bools:
        """For each interval, whether its value passed every `keep`."""
        return np.ones(len(self.values), bool) if self.kept is None else self.kept

    @property
    def presence(self) -> Floats:
        """How much of each interval was read: 0 for a gap, and less than 1 for a summary with parts missing."""
        return np.where(np.isnan(self.values), 0.0, 1.0 if self.share is None else self.share)

    def between(self, start: int, end: int) -> Self:
        """Return the intervals that start in [`start`, `end`), in seconds since 1970 UTC, padded with gaps."""
        first = -((self.start - start) // self.step)
        last = max(first, -((self.start - end) // self.step))
        return replace(
            self,
            start=self.start + first * self.step,
            values=_padded(self.values, first, last, np.nan),
            kept=None if self.kept is None else _padded(self.kept, first, last, True),
            share=None if self.share is None else _padded(self.share, first, last, 1.0),
        )

    def repeated(self, step: int) -> "Series":
        """Return the series with each value repeated every `step` seconds, which must divide its own step."""
        index = np.repeat(np.arange(len(self.values)), self.step // step)
        kept, share = None if self.kept is None else self.kept[index], None if self.share is None else self.share[index]
        return Series(self.start, step, self.values[index], kept, self.sources, share)

    def at(self, instant: int) -> float:
        """Return the value of the interval that holds `instant`, in seconds since 1970 UTC, or NaN for none."""
        index = (instant - self.start) // self.step
        if not 0 <= index < len(self.values) or (self.kept is not None and not self.kept[index]):
            return float("nan")
        return float(self.values[index])


@dataclass(frozen=True, eq=False)
class Forecast:
    """Every posting of a forecast, sorted by interval and then by publish time, with no gaps or repeats."""

    step: int
    interval_start: Ints
    publish_time: Ints
    values: Floats
    # The seconds that each row covers, if some are finer than `step`. They are picked first and combined after.
    lengths: Ints | None = None
    # Whether finer rows add up to an interval, rather than average to it.
    is_summed: bool = False

    def shares_times_with(self, other: "Forecast") -> bool:
        """Whether the two hold the very same arrays of times, as whole columns of one file do."""
        own, others = ((each.interval_start, each.publish_time, each.lengths) for each in (self, other))
        return self.step == other.step and all(map(is_, own, others))

    def where(self, rows: Bools | Ints) -> Self:
        """Only some of the rows."""
        return replace(
            self,
            interval_start=self.interval_start[rows],
            publish_time=self.publish_time[rows],
            values=self.values[rows],
            lengths=None if self.lengths is None else self.lengths[rows],
        )


@dataclass(frozen=True, eq=False)
class Dated:
    """Values that each hold from their date until the next. Days count from 1970-01-01, ascending."""

    days: Ints
    values: Floats


def series_of(source: str, starts: Ints, values: Floats, step: int) -> Series:
    """A series from the values of some intervals. Their starts ascend, and lie whole steps apart."""
    if len(gaps := gaps_in(starts, step)):
        values = np.insert(values, gaps, np.nan)
    return Series(int(starts[0]), step, values, sources=frozenset({source}))


def gaps_in(starts: Ints, step: int) -> Ints:
    """For each interval that is missing between these starts, the row that it would stand before."""
    if (int(starts[-1]) - int(starts[0])) // step + 1 == len(starts):
        return np.empty(0, np.int64)
    after_gaps = _after_gaps(starts, step)
    return after_gaps.repeat((starts[after_gaps] - starts[after_gaps - 1]) // step - 1)


def _after_gaps(starts: Ints, step: int) -> Ints:
    """The rows that follow a gap. Gaps are few, so only blocks that span more time than their rows are searched."""
    firsts = np.arange(0, len(starts) - 1, _BLOCK)
    lasts = np.minimum(firsts + _BLOCK, len(starts) - 1)
    firsts = firsts[starts[lasts] - starts[firsts] > (lasts - firsts) * step]
    rows: Ints = (firsts[:, None] + np.arange(1, _BLOCK + 1)).ravel()
    rows = rows[rows < len(starts)]
    return rows[starts[rows] - starts[rows - 1] > step]


def partial_share(share: Floats, values: Floats) -> Floats | None:
    """A share for a series, or None where every value that it has is whole."""
    return share if (share[~np.isnan(values)] < 1).any() else None


def _padded(array: NDArray[_Scalar], first: int, last: int, fill: float | bool) -> NDArray[_Scalar]:
    if first >= 0 and last <= len(array):
        return array[first:last]
    out = np.full(last - first, fill, dtype=array.dtype)
    low, high = max(first, 0), min(last, len(array))
    if low < high:
        out[low - first : high - first] = array[low:high]
    return out
