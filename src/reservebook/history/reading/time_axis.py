"""A table's rows in time order, worked out once for all of its columns."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reservebook.errors import DataError
from reservebook.history.reading.clock_changes import utc_offsets
from reservebook.history.reading.data_table import DataTable
from reservebook.history.reading.input_values import InputValues, in_order, without_repeats
from reservebook.history.reading.row_times import TimeColumns, read_timing
from reservebook.history.reading.timestamps import DateOrder
from reservebook.history.reading.wandering_stamps import MINUTE, Stamps, likely_step, mean_of_each, ticks_of
from reservebook.values.calendar import DAY, HOUR, Clock, show_step
from reservebook.values.series import Bools, Floats, Ints


class Spacing(NamedTuple):
    # The largest step on which every time lies, or 0 for a single time.
    step: int
    # The commonest distance from one time to the next, and how many times the step itself is that distance.
    commonest: int
    seen: int
    total: int

    @classmethod
    def of(cls, ascending: Ints) -> "Spacing":
        distances = np.diff(ascending)
        count = int(np.count_nonzero(distances))
        if not count:
            return cls(0, 0, 0, 0)
        # To find the least distance above zero: 0 - 1 wraps round to the largest unsigned number.
        distances -= 1
        least = int(distances.view(np.uint64).min()) + 1
        others = distances[distances >= least] + 1
        step = int(np.gcd.reduce(others, initial=least))
        sizes, counts = np.unique(others, return_counts=True)
        usual = count - len(others)
        commonest = int(sizes[np.argmax(counts)]) if counts.max(initial=0) > usual else least
        return cls(step, commonest, usual if step == least else 0, count)


class TimeAxis:
    def __init__(
        self,
        table: DataTable,
        columns: TimeColumns,
        time_zone: str,
        order: DateOrder | None,
        keep: Bools | None = None,
        published: Ints | None = None,
    ) -> None:
        """`published` gives each row's publish time, where no column does."""
        self.table, self.ending, self.time_zone = table, columns.ending, time_zone
        # The times in the file's own order are not kept, since they would double the memory that sorted ones take.
        timing = read_timing(table, columns, time_zone, order, keep)
        self.is_local, self._by_order = timing.local, timing.by_order
        self._faults, self._doubtful = timing.faults, timing.doubtful
        self._keep = keep
        self._wandering_note: str | None = None
        left_out = [rows for rows, _, _ in timing.faults]
        left_out += [] if timing.doubtful is None else [timing.doubtful]
        instants, publish, rows = timing.instants, timing.publish if published is None else published, None
        if left_out:
            rows = np.flatnonzero(~np.any(left_out, axis=0))
            instants, publish = instants[rows], None if publish is None else publish[rows]
        if (ordering := in_order(instants, publish)) is not None:
            rows = ordering if rows is None else rows[ordering]
            # Often only the postings of each interval are out of order.
            instants = instants if (instants[1:] >= instants[:-1]).all() else instants.take(ordering)
            publish = None if publish is None else publish.take(ordering)
        self._instants, self._publish, self._rows = instants, publish, rows

    @cached_property
    def spacing(self) -> Spacing:
        return Spacing.of(self._instants)

    @cached_property
    def _has_repeats(self) -> bool:
        same = self._instants[1:] == self._instants[:-1]
        return bool((same if self._publish is None else same & (self._publish[1:] == self._publish[:-1])).any())

    def notes(self) -> list[str]:
        """Each completes a sentence that starts with the table's name and a colon. Ask after reading."""
        notes = [self._wandering_note] if self._wandering_note else []
        if self._by_order:
            notes.append("the repeated autumn hour has no flag, so it is read in row order.")
        if self._doubtful is not None:
            notes.append(
                f"{self._doubtful.sum():,} forecast rows in a repeated hour "
                "cannot be placed with certainty, and are left out. Times with offsets would settle them."
            )
        return notes

    @cached_property
    def wanders(self) -> bool:
        """Whether times fall between whole minutes, other than on a regular grid of a few seconds."""
        if not len(self._instants):
            return False
        first, spacing = int(self._instants[0]), self.spacing
        if not (first % MINUTE or spacing.step % MINUTE):
            return False
        return not (spacing.step == spacing.commonest > 0 and HOUR % spacing.step == 0 and first % spacing.step == 0)

    def read(
        self,
        name: str,
        values: Floats,
        *,
        step: int | None = None,
        expected: int = 0,
        stamps: Stamps | None = None,
        summed: bool = False,
    ) -> InputValues:
        """One column's values. Give `step` if it is known; `expected` is used if the rows leave doubt.

        Times off the ticks are placed as `stamps` says, and an interval with several takes their mean. That is an
        error for amounts that are `summed`. A `step` of 1 leaves every time as it is.
        """
        filled = ~np.isnan(values)
        # A row may lack a real time only if it is empty.
        for unplaced, column, cause in self._faults:
            self.table.refuse(column, unplaced & (filled if self._keep is None else filled & self._keep), cause)
        rows = self._rows
        whole = bool(filled.all())
        if rows is not None:
            values = values.take(rows)
        data = InputValues(name, 0, self._instants, self._publish, values, self.table.rows, rows)
        spacing = self.spacing
        if not (whole or (filled := ~np.isnan(values)).all()):
            data = data.where(filled)
            spacing = _of_column(spacing, Spacing.of(data.starts))
        data = replace(data, empty=len(values) - len(data.starts))
        if (stamps or self.wanders) and len(data.starts):
            length = step or likely_step(self._instants) or (0 if spacing.step else expected)
            if length >= MINUTE or (stamps and length > 1):
                return self._on_ticks(data, length, stamps, summed)
        if step and spacing.step % step:
            self._refuse_strays(data, step)
        step = step or self._step(data, spacing, expected)
        starts = data.starts - step if self.ending else data.starts
        data = replace(data, step=step, starts=starts, from_starts=not self.ending)
        return without_repeats(data, self.time_zone) if self._has_repeats else data

    def _on_ticks(self, data: InputValues, step: int, stamps: Stamps | None, summed: bool) -> InputValues:
        data = without_repeats(replace(data, step=step, from_starts=False), self.time_zone)
        origin = -int(utc_offsets(data.starts[:1], self.time_zone)[0])
        ticks = ticks_of(data.starts, step, self.ending, stamps, origin)
        data = replace(data, starts=ticks - step if self.ending else ticks).sorted()
        if summed and (repeats := data.repeats()).any():
            at = int(np.argmax(repeats))
            raise DataError(
                f"{data.place(at)} and {data.place(at + 1)} fall in one interval of {show_step(step)}. "
                f"'{data.name}' is an amount for each interval, so their mean cannot stand for it."
            )
        if stamps is None:
            self._wandering_note = (
                f"the times wander by seconds, and are placed in intervals of {show_step(step)}. "
                "One with several readings takes their mean, and one with none is a gap."
            )
        return mean_of_each(data)[0]

    def _step(self, data: InputValues, spacing: Spacing, expected: int) -> int:
        step = spacing.step
        if not step or not len(data.starts):
            return expected
        if step in (spacing.commonest, expected) or spacing.seen >= max(2, spacing.total / 20) or step > expected > 0:
            return step
        # Nearly every time is on a coarser grid, so the few that are not are mistakes.
        usual = min(spacing.commonest, expected or DAY)
        self._refuse_strays(data, usual)
        return usual

    def _refuse_strays(self, data: InputValues, step: int) -> None:
        phases, counts = np.unique(data.starts % step, return_counts=True)
        if len(phases) > 1:
            stray = int(np.argmax(data.starts % step != phases[np.argmax(counts)]))
            moment = Clock(self.time_zone).moment(int(data.starts[stray])).isoformat(" ")
            raise DataError(f"{data.place(stray)}: {moment} is out of step with rows that are {show_step(step)} apart.")


def _of_column(table: Spacing, column: Spacing) -> Spacing:
    """A column that is filled only on every hour, say, has a step of its own and not a pattern of gaps."""
    regular = table.step < column.step <= DAY and column.step == column.commonest
    hourly = column.step == HOUR and column.step >= 4 * table.step and column.seen >= 2
    return column if regular and (hourly or column.seen >= 24) else table
