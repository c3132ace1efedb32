"""Cells whose history is pooled, with each past value counted once and none from a cell's future."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from reservebook.values.schedule import Sample, Tally, instants_of, parts_in
from reservebook.values.series import Floats, Ints
from reservebook.values.spans import Hours, Months, Periods

_union = lru_cache(maxsize=64)(Periods.union)
# The groups of one season differ only in their hours, so each window is counted once for all of them.
_COUNTS: WeakKeyDictionary[Sample, dict[Periods, Floats]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Group:
    """Cells whose history is pooled. Months and hours count from 1."""

    months: tuple[int, ...]
    hours: tuple[int, ...]
    # The one month that the pool is for, where each month may see only as far as its own window.
    seen_from: int | None = None

    @cached_property
    def cells(self) -> tuple[Ints, Ints] | tuple[slice, slice] | tuple[int, int]:
        """An index into a schedule's values, for the cells that get the result."""
        return self.only_cell or _cells(self.months_filled, self.hours)

    @cached_property
    def only_cell(self) -> tuple[int, int] | None:
        """Its month and hour, counted from 0, if it pools nothing. Most groups are of this kind."""
        return (self.months[0] - 1, self.hours[0] - 1) if len(self.months) == len(self.hours) == 1 else None

    @property
    def months_filled(self) -> tuple[int, ...]:
        return (self.seen_from,) if self.seen_from else self.months

    def for_month(self, month: int, sample: Sample) -> "Group":
        """The group cut off at the end of one month's own window, so that the month sees nothing later."""
        return replace(self, seen_from=month) if self.differs_by_month(sample) else self

    def split(self, sample: Sample) -> list["Group"]:
        if not self.differs_by_month(sample):
            return [self]
        return [replace(self, seen_from=month) for month in dict.fromkeys(self.months)]

    def differs_by_month(self, sample: Sample) -> bool:
        """Whether it pools windows that count back from a day, which may overlap and end apart."""
        return bool(sample.last_days) and len(self.months) > 1

    def is_wanted(self, sample: Sample) -> bool:
        return sample.is_all_wanted or bool(sample.wanted[self.cells].any())

    def window(self, sample: Sample) -> Periods:
        return self._window(sample, tuple(dict.fromkeys(month + 1 for month, _ in self._pooled_cells(sample))))

    def values(self, sample: Sample) -> Floats:
        """The values pooled. They must not be changed, since those of one cell are the sample's own."""
        if (cell := self.only_cell) and self.is_wanted(sample):
            return sample.values[cell[0]][cell[1]]
        if self.differs_by_month(sample):
            return self.points(sample)[1]
        parts = [sample.values[month][hour] for month, hour in self._pooled_cells(sample)]
        return np.concatenate([np.empty(0), *parts])

    def points(self, sample: Sample) -> tuple[Ints, Floats]:
        """The instants and the values of the pooled history."""
        cells = self._pooled_cells(sample)
        times = np.concatenate([np.empty(0, np.int64), *(sample.times[month][hour] for month, hour in cells)])
        values = np.concatenate([np.empty(0), *(sample.values[month][hour] for month, hour in cells)])
        if not (sample.clock and self.differs_by_month(sample)):
            return times, values
        times, firsts = np.unique(times, return_index=True)
        spans = instants_of(self.window(sample), sample.clock)
        known = times < (spans[-1][1] if spans else 0)
        return times[known], values[firsts[known]]

    def tally(self, sample: Sample) -> Tally:
        cells = self._pooled_cells(sample)
        if not self.differs_by_month(sample):
            present = sum(map(sample.present.item, cells))
            read = present if sample.read is None else sum(map(sample.read.item, cells))
            return Tally(sum(map(sample.expected.item, cells)), present, read)
        totals = np.zeros(3)
        for hour in self.hours:
            window = self._window(sample, tuple(month + 1 for month, own in cells if own == hour - 1))
            totals += _counts(sample, window)[:, hour - 1]
        return Tally(round(totals[0]), round(totals[1]), float(totals[2]))

    def say_presence(self, sample: Sample) -> str:
        tally = self.tally(sample)
        finer = f", made from {tally.read / tally.present:.1%} of their finer intervals" if tally.present else ""
        return f"{tally.present:,} of {tally.expected:,}{finer if tally.read < tally.present - 1e-9 else ''}"

    def _pooled_cells(self, sample: Sample) -> Sequence[tuple[int, int]]:
        """Counted from 0. A cell that a `when` leaves out gives nothing to the pool."""
        cells = _each_cell(self.months, self.hours)
        return cells if sample.is_all_wanted else [cell for cell in cells if sample.wanted[cell]]

    def _window(self, sample: Sample, months: tuple[int, ...]) -> Periods:
        window = _union(tuple(sample.windows[month - 1] for month in months))
        return window.until(sample.last_days[self.seen_from - 1]) if self.seen_from and sample.last_days else window

    def __str__(self) -> str:
        return f"{Months(self.months)}, {Hours((self.hours,))}"


@lru_cache(maxsize=32)
def groups_of(pools: tuple[tuple[int, ...], ...], blocks: tuple[tuple[int, ...], ...]) -> tuple[Group, ...]:
    """A group for each pool of months and block of hours. Most statistics of a spec have the same ones."""
    return tuple(Group(months, hours) for months in pools for hours in blocks)


def _counts(sample: Sample, window: Periods) -> Floats:
    """A row each of the intervals expected, present and read in a window, by hour."""
    known = _COUNTS.setdefault(sample, {})
    if window not in known and sample.series and sample.clock:
        parts = parts_in(sample.series, window, sample.clock)
        hours = sample.clock.hours(np.concatenate([part.times for part in parts]))
        read = np.concatenate([part.presence for part in parts])
        weights = (np.ones(len(read)), np.sign(read), read)
        known[window] = np.array([np.bincount(hours, own, minlength=24) for own in weights], dtype=np.float64)
    return known[window]


@lru_cache(maxsize=1024)
def _each_cell(months: tuple[int, ...], hours: tuple[int, ...]) -> tuple[tuple[int, int], ...]:
    return tuple((month - 1, hour - 1) for month in months for hour in hours)


def _cells(months: tuple[int, ...], hours: tuple[int, ...]) -> tuple[Ints, Ints] | tuple[slice, slice]:
    # Slices index an array far more quickly than lists do.
    if all(own == tuple(range(own[0], own[-1] + 1)) for own in (months, hours)):
        return slice(months[0] - 1, months[-1]), slice(hours[0] - 1, hours[-1])
    return np.array(months)[:, None] - 1, np.array(hours)[None, :] - 1
