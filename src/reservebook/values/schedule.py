"""Values by month and hour ending, and the history behind them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from reservebook.values.calendar import Clock
from reservebook.values.on_demand import OnDemand
from reservebook.values.series import Bools, Floats, Ints, Series
from reservebook.values.spans import Periods
from reservebook.values.window_layout import layout_of

SHAPE = (12, 24)
Coverage = Literal["required", "if_any", "best_effort"]


@dataclass(frozen=True, eq=False)
class Schedule:
    """A value for each month and hour ending.

    Attributes:
        values: 12 months by 24 hours for the year computed, in base units. NaN is a cell with no value.
        years: For a schedule limited to dates, the grid of each year that those dates touch.
        other_years: For such a schedule, the grid of every other year.

    Examples:
        >>> float(Schedule(np.full((12, 24), 100.0)).mapped(np.sqrt).values[7, 16])  # August, hour ending 17
        10.0
    """

    values: Floats
    years: Mapping[int, Floats] = field(default_factory=dict)
    other_years: Floats | None = None

    def in_year(self, year: int | None) -> Floats:
        """Return the 12 by 24 grid that holds in `year`. None stands for any year that no date touches."""
        undated = self.values if self.other_years is None else self.other_years
        return undated if year is None else self.years.get(year, undated)

    def mapped(self, function: Callable[[Floats], Floats]) -> "Schedule":
        """Return a schedule with `function` applied to the grid of every year."""
        others = None if self.other_years is None else function(self.other_years)
        return Schedule(function(self.values), {year: function(grid) for year, grid in self.years.items()}, others)

    def over(self, series: Series, clock: Clock) -> Floats:
        """Return, for each interval of `series`, the value of the cell that it starts in by `clock`."""
        return self.at(series.times, clock)

    def at(self, instants: Ints, clock: Clock) -> Floats:
        """Return the value of the cell that holds each of `instants`, ascending seconds since 1970 UTC, by `clock`."""
        months, hours = clock.months(instants), clock.hours(instants)
        found = self.in_year(None)[months, hours]
        for year, grid in self.years.items():
            own = slice(*np.searchsorted(instants, clock.year_span(year)))
            found[own] = grid[months[own], hours[own]]
        return found


@dataclass(frozen=True, eq=False)
class Steady(Series):
    """A number or schedule that stands for a time series, because the input that would vary it is absent.

    It is laid out over the year computed, but holds at any time.
    """

    # `replace` does not copy this, so a series changed by any step is an ordinary one again.
    level: float | Schedule | None = field(default=None, init=False)

    @classmethod
    def of(cls, level: float | Schedule, start: int, end: int, step: int, clock: Clock) -> "Steady":
        times = np.arange(start, end, step, dtype=np.int64)
        made = cls(start, step, level.at(times, clock) if isinstance(level, Schedule) else np.full(len(times), level))
        object.__setattr__(made, "level", level)
        return made


def stretched(series: Series, start: int, end: int, clock: Clock) -> Series:
    """As `Series.between`, but a steady series has values wherever it is asked for them."""
    part = series.between(start, end)
    if isinstance(series, Steady) and series.level is not None:
        return Steady.of(series.level, part.start, part.end, part.step, clock)
    return part


class Tally(NamedTuple):
    """How much of a window is there."""

    expected: int
    # Intervals with a value.
    present: int
    # The same, with each weighed by the share of its finer intervals that was read.
    read: float

    @property
    def share(self) -> float:
        return self.read / self.expected if self.expected else 0.0


@dataclass(frozen=True, eq=False)
class Sample:
    """The past values that inform each cell, with how much of each cell's window was present."""

    windows: tuple[Periods, ...]
    values: list[list[Floats]]
    times: Sequence[list[Ints]]
    present: Ints
    expected: Ints
    # For each month, the intervals of its window that have history, kept or not.
    times_present: Sequence[Ints]
    # False for cells that a `when` leaves out.
    wanted: Bools
    sources: frozenset[str]
    coverage: Coverage
    # As `present`, with each interval weighed by its share. None means that all are whole.
    read: Floats | None = None
    # For windows that count back from a day, the last day that each month may see, even when months are pooled.
    last_days: tuple[date, ...] | None = None
    # What it was gathered from, to count windows that overlap. A sample written out by hand has neither.
    series: Series | None = None
    clock: Clock | None = None

    @classmethod
    def gather(cls, series: Series, windows: tuple[Periods, ...], clock: Clock, coverage: Coverage) -> "Sample":
        values, times, known = [], OnDemand[list[Ints]](), OnDemand[Ints]()
        present, expected, read = np.zeros(SHAPE, np.int64), np.zeros(SHAPE, np.int64), np.zeros(SHAPE)
        for month, window in enumerate(windows):
            parts = parts_in(series, window, clock)
            layout = layout_of(tuple((part.start, part.end) for part in parts), series.step, clock)
            joined = np.concatenate([part.values for part in parts])
            gaps = np.isnan(joined)
            expected[month] = layout.counts
            present[month] = layout.counts - np.bincount(layout.hours[gaps], minlength=24)
            if series.share is not None:
                read[month] = np.bincount(layout.hours, np.concatenate([part.presence for part in parts]), minlength=24)
            left_out = gaps if series.kept is None else gaps | ~np.concatenate([part.is_kept for part in parts])
            values.append(layout.split(joined, left_out))
            # Few steps ask when a value was.
            times.add(layout.split, layout.instants, left_out)
            known.add(layout.instants_without, gaps)
        wanted = np.ones(SHAPE, bool)
        sample = cls(windows, values, times, present, expected, known, wanted, series.sources, coverage)
        return replace(sample, read=None if series.share is None else read, series=series, clock=clock)

    @cached_property
    def is_all_wanted(self) -> bool:
        return bool(self.wanted.all())

    def pooled(self, months: tuple[int, ...], hours: tuple[int, ...]) -> Floats:
        """The values of several cells end to end. Months and hours count from 1."""
        return np.concatenate([self.values[month - 1][hour - 1] for month in months for hour in hours])


def parts_in(series: Series, window: Periods, clock: Clock) -> list[Series]:
    """The part of a series in each run of a window, or one empty part."""
    spans = instants_of(window, clock) or [(series.start, series.start)]
    return [stretched(series, start, end, clock) for start, end in spans]


def instants_of(periods: Periods, clock: Clock) -> list[tuple[int, int]]:
    """Each run of days as a half-open range of instants."""
    return [(clock.midnight(first), clock.midnight(last + timedelta(days=1))) for first, last in periods.runs]
