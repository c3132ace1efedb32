"""Results of steps, kept by a key made from everything that went into them."""

import hashlib
from collections import OrderedDict
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from reservebook.values.curve import Curve
from reservebook.values.kinds import Value
from reservebook.values.schedule import Sample, Schedule
from reservebook.values.series import Dated, Forecast, Series
from reservebook.values.spans import Periods

DEFAULT_BUDGET = 512 * 2**20
# As a whole number, -0.0 is the lowest that there is.
_NEGATIVE_ZERO, _USUAL_NAN = np.array([-0.0, np.nan]).view(np.int64)


class Outcome(NamedTuple):
    value: Value
    notes: tuple[str, ...] = ()
    details: Mapping[str, Schedule] = {}
    days_read: Periods = Periods(())


class Cache:
    """Share one between runs, and every step that a change does not touch is reused.

    Past its budget in bytes, it forgets the results used longest ago.
    """

    def __init__(self, budget: int = DEFAULT_BUDGET) -> None:
        self.budget = budget
        self.hits = self.misses = 0
        self._size = 0
        self._outcomes: OrderedDict[str, tuple[Outcome, int]] = OrderedDict()

    def get(self, key: str) -> Outcome | None:
        if key not in self._outcomes:
            self.misses += 1
            return None
        self.hits += 1
        self._outcomes.move_to_end(key)
        return self._outcomes[key][0]

    def put(self, key: str, outcome: Outcome) -> None:
        size = 1024 + _bytes_in(outcome.value)
        self._outcomes[key] = (outcome, size)
        self._size += size
        while self._size > self.budget and self._outcomes:
            self._size -= self._outcomes.popitem(last=False)[1][1]


def key_of(*parts: object) -> str:
    return hashlib.sha256("\x1f".join(map(str, parts)).encode()).hexdigest()


def digest(value: Value, hashed_times: dict[tuple[int, int], Any] | None = None) -> str:
    """A fingerprint of a value's numbers and times.

    Forecasts from one file share their times. Given one `hashed_times` for all of them, those are hashed once.
    """
    found = hashlib.sha256(type(value).__name__.encode())
    if isinstance(value, float):
        found.update(repr(value).encode())
    if isinstance(value, Series):
        found.update(f"{value.start} {value.step}".encode())
    # How much of each interval was read moves no value, so it is no part of the fingerprint that users store.
    arrays = _arrays(replace(value, share=None) if isinstance(value, Series) else value)
    if isinstance(value, Forecast) and hashed_times is not None:
        if (key := (id(value.interval_start), id(value.publish_time))) not in hashed_times:
            hashed_times[key] = _with_arrays(found, arrays[:2])
        found, arrays = hashed_times[key].copy(), arrays[2:]
    return _with_arrays(found, arrays).hexdigest()


def _with_arrays(found: "hashlib._Hash", arrays: list[np.ndarray]) -> "hashlib._Hash":
    for array in arrays:
        plain = array
        if array.dtype.kind == "f" and not _has_usual_bits(array):
            plain = array + 0.0
            plain[np.isnan(plain)] = np.nan
        found.update(np.ascontiguousarray(plain).data)
    return found


def _has_usual_bits(array: np.ndarray) -> bool:
    """NaN and zero each have several bit patterns. Looking for the others is quicker than a copy without them."""
    if array.dtype != np.float64:
        return False
    bits = array.view(np.int64)
    return bool(bits.min(initial=0) != _NEGATIVE_ZERO and (bits[np.isnan(array)] == _USUAL_NAN).all())


def share_key(value: Value) -> str:
    """What a cache key needs beside `digest`, since coverage depends on it."""
    share = value.share if isinstance(value, Series) else None
    return "" if share is None else hashlib.sha256(np.ascontiguousarray(share).data).hexdigest()


def _bytes_in(value: Value) -> int:
    if isinstance(value, Sample):
        # Its times are counted without being worked out: those of its values, and those of all that was present.
        return 8 * (2 * sum(map(len, chain(*value.values))) + int(value.present.sum()))
    return sum(array.nbytes for array in _arrays(value))


def _arrays(value: Value) -> list[np.ndarray]:
    if isinstance(value, Series):
        return [array for array in (value.values, value.kept, value.share) if array is not None]
    if isinstance(value, Forecast):
        arrays = (value.interval_start, value.publish_time, value.values, value.lengths)
        return [array for array in arrays if array is not None]
    if isinstance(value, Dated):
        return [value.days, value.values]
    if isinstance(value, Sample):
        return [*chain(*value.values), *chain(*value.times), *value.times_present]
    if isinstance(value, Curve):
        return list(value.columns.values())
    return [value.values] if isinstance(value, Schedule) else []
