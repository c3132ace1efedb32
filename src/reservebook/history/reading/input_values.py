"""One input's values in time order, each traceable to the file and row that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self

import numpy as np

from reservebook.errors import DataError
from reservebook.values.calendar import Clock
from reservebook.values.series import Bools, Floats, Ints


class Places(Protocol):
    @property
    def name(self) -> str: ...

    def place(self, index: int) -> str: ...


@dataclass(frozen=True, eq=False)
class InputValues:
    name: str
    # Seconds. 0 for dated values, whose starts are local midnights.
    step: int
    starts: Ints
    publish: Ints | None
    values: Floats
    origin: Places
    # Each value's index in its origin, or None where that is its index here.
    rows: Ints | None = None
    # How many cells were empty.
    empty: int = 0
    # False where the file gives ends, so that the starts depend on the step being right.
    from_starts: bool = True

    def place(self, index: int) -> str:
        return self.origin.place(index if self.rows is None else int(self.rows[index]))

    def where(self, chosen: Bools | Ints) -> Self:
        indices = np.flatnonzero(chosen) if chosen.dtype == bool else chosen.astype(np.int64, copy=False)
        return replace(
            self,
            starts=self.starts[indices],
            publish=None if self.publish is None else self.publish[indices],
            values=self.values[indices],
            rows=indices if self.rows is None else self.rows[indices],
        )

    def sorted(self) -> Self:
        ordering = in_order(self.starts, self.publish)
        return self if ordering is None else self.where(ordering)

    def repeats(self) -> Bools:
        """Whether each value but the first is for the same interval and publish time as the one before."""
        same: Bools = self.starts[1:] == self.starts[:-1]
        return same if self.publish is None else same & (self.publish[1:] == self.publish[:-1])


class _Joined(NamedTuple):
    origins: list[tuple[Places, Ints | None]]
    firsts: Ints

    @property
    def name(self) -> str:
        more = len(self.origins) - 1
        return f"{self.origins[0][0].name} and {more:,} more" if more else self.origins[0][0].name

    def place(self, index: int) -> str:
        which = int(np.searchsorted(self.firsts, index, "right")) - 1
        origin, rows = self.origins[which]
        within = index - int(self.firsts[which])
        return origin.place(within if rows is None else int(rows[within]))


def in_order(starts: Ints, publish: Ints | None) -> Ints | None:
    """The stable order that sorts by interval and then by publish time, or None if they are sorted."""
    if (starts[1:] >= starts[:-1]).all():
        if publish is None:
            return None
        same, is_older = starts[1:] == starts[:-1], publish[1:] < publish[:-1]
        is_older &= same
        if not is_older.any():
            return None
        if np.array_equal(is_older, same):
            return _each_run_reversed(same)
    key = starts
    if publish is not None:
        span = int(publish.max() - publish.min()) + 1
        if span * int(starts.max() - starts.min() + 1) >= 2**63:
            return np.lexsort((publish, starts))
        key = starts - starts.min()
        key *= span
        key -= publish.min()
        key += publish
    # A stable sort of integers is Timsort, which is close to linear on rows that are nearly in order.
    return np.argsort(key, kind="stable")


def _each_run_reversed(same: Bools) -> Ints:
    """The order for a file that lists each interval's postings newest first. `same` ties each row to the next."""
    edges = np.flatnonzero(np.concatenate([[True], ~same, [True]]))
    order: Ints = (edges[:-1] + edges[1:]).repeat(np.diff(edges))
    order -= np.arange(1, len(order) + 1)
    return order


def concatenated(datasets: Sequence[InputValues]) -> InputValues:
    """The values end to end, not yet sorted."""
    firsts = np.cumsum([0, *(len(data.starts) for data in datasets[:-1])])
    publish = [data.publish for data in datasets if data.publish is not None]
    return InputValues(
        datasets[0].name,
        datasets[0].step,
        np.concatenate([data.starts for data in datasets]),
        np.concatenate(publish) if publish else None,
        np.concatenate([data.values for data in datasets]),
        _Joined([(data.origin, data.rows) for data in datasets], firsts),
    )


def merged(datasets: Sequence[InputValues], time_zone: str) -> InputValues:
    if len(datasets) == 1:
        return datasets[0]
    return without_repeats(concatenated(datasets).sorted(), time_zone)


def differ(first: Floats, second: Floats) -> Bools:
    """Which values differ by more than storing them in single precision would explain."""
    return ~np.isclose(first, second, rtol=2e-7, atol=1e-9)


def without_repeats(data: InputValues, time_zone: str) -> InputValues:
    repeats = data.repeats()
    if not repeats.any():
        return data
    at = np.flatnonzero(repeats)
    if len(clashes := at[differ(data.values[at], data.values[at + 1])]):
        raise DataError(describe_clash(data, int(clashes[0]), time_zone))
    return data.where(np.append(True, ~repeats))


def describe_clash(data: InputValues, index: int, time_zone: str) -> str:
    """The error for a value that differs from the next one, which is for the same interval."""
    clock = Clock(time_zone)
    start = clock.moment(int(data.starts[index]))
    when = f"the interval starting {start.isoformat(' ', 'minutes')}" if data.step else str(start.date())
    if data.publish is not None:
        when += f", published {clock.moment(int(data.publish[index])).isoformat(' ')}"
    first, second = (f"{data.values[at]:.10g} in {data.place(at)}" for at in (index, index + 1))
    return f"Two different values of '{data.name}' for {when}: {first} and {second}."
