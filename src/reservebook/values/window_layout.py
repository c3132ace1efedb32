"""The intervals of a window of history and their hours, which are the same for every series with that step."""

from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reservebook.values.calendar import Clock
from reservebook.values.series import Bools, Ints


class WindowLayout(NamedTuple):
    instants: Ints
    hours: NDArray[np.int8]
    # The order that sorts them by hour, and how many each hour has.
    by_hour: Ints
    counts: Ints

    def split(self, array: NDArray[Any], left_out: Bools) -> list[NDArray[Any]]:
        """Given an item for each interval, the items of each hour."""
        rows, edges = self.by_hour, self.counts.cumsum()
        if left_out.any():
            used = np.flatnonzero((~left_out).take(rows))
            rows, edges = rows.take(used), used.searchsorted(edges)
        ordered = _read_only(array.take(rows))
        return [ordered[first:stop] for first, stop in pairwise([0, *edges.tolist()])]

    def instants_without(self, gaps: Bools) -> Ints:
        return _read_only(self.instants[~gaps])


# The twelve windows of three samples. The rules of a spec mostly share theirs.
@lru_cache(maxsize=36)
def layout_of(spans: tuple[tuple[int, int], ...], step: int, clock: Clock) -> WindowLayout:
    instants = np.concatenate([np.arange(start, end, step, dtype=np.int64) for start, end in spans])
    hours = clock.hours(instants).astype(np.int8)
    by_hour = hours.argsort(kind="stable")
    edges = hours.searchsorted(np.arange(25, dtype=np.int8), sorter=by_hour)
    return WindowLayout(_read_only(instants), hours, by_hour, edges[1:] - edges[:-1])


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    # Statistics are handed these very arrays, and a cache shares them between runs.
    array.flags.writeable = False
    return array
