"""Values by month and hour ending, and the history behind them."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

import numpy as np

from reservebook.values.calendar import Clock
from reservebook.values.series import Bools, Floats, Ints, Series
from reservebook.values.spans import Periods

SHAPE = (12, 24)
Coverage = Literal["required", "if_any", "best_effort"]


@dataclass(frozen=True, eq=False)
class Schedule:
    """Months down, hours ending across. NaN is a cell with no value."""

    values: Floats

    def over(self, series: Series, clock: Clock) -> Floats:
        """The value of the cell that each interval of a series starts in."""
        times = series.times
        return self.values[clock.months(times), clock.hours(times)]


@dataclass(frozen=True, eq=False)
class Sample:
    """The past values that inform each cell, with how much of each cell's window was present."""

    windows: tuple[Periods, ...]
    values: list[list[Floats]]
    times: list[list[Ints]]
    present: Ints
    expected: Ints
    # For each month, the intervals of its window that have history, kept or not.
    times_present: list[Ints]
    # False for cells that a `when` leaves out.
    wanted: Bools
    sources: frozenset[str]
    coverage: Coverage

    @classmethod
    def gather(cls, series: Series, windows: tuple[Periods, ...], clock: Clock, coverage: Coverage) -> "Sample":
        values, times, known = [], [], []
        present, expected = np.zeros(SHAPE, np.int64), np.zeros(SHAPE, np.int64)
        for month, window in enumerate(windows):
            pieces = [series.between(start, end) for start, end in instants_of(window, clock)]
            pieces = pieces or [series.between(series.start, series.start)]
            instants = np.concatenate([piece.times for piece in pieces])
            hours = clock.hours(instants)
            found = ~np.isnan(np.concatenate([piece.values for piece in pieces]))
            expected[month] = np.bincount(hours, minlength=24)
            present[month] = np.bincount(hours[found], minlength=24)
            known.append(instants[found])
            visible = np.concatenate([piece.visible for piece in pieces])
            used = np.flatnonzero(~np.isnan(visible))
            used = used[np.argsort(hours[used].astype(np.int8), kind="stable")]
            cuts = np.cumsum(np.bincount(hours[used], minlength=24))[:-1]
            values.append(np.split(visible[used], cuts))
            times.append(np.split(instants[used], cuts))
        wanted = np.ones(SHAPE, bool)
        return cls(windows, values, times, present, expected, known, wanted, series.sources, coverage)

    def pooled(self, months: tuple[int, ...], hours: tuple[int, ...]) -> Floats:
        """The values of several cells together. Months and hours count from 1."""
        return np.concatenate([self.values[month - 1][hour - 1] for month in months for hour in hours])


def instants_of(periods: Periods, clock: Clock) -> list[tuple[int, int]]:
    """Each run of days as a half-open range of instants."""
    return [(clock.midnight(first), clock.midnight(last + timedelta(days=1))) for first, last in periods.runs]
