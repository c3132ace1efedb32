"""Work out each row's instant from a table's date, time and repeated-hour columns."""

from typing import NamedTuple

import numpy as np

from reservebook.history.reading.clock_changes import (
    Readings,
    check_flags,
    check_repeats,
    choose,
    choose_postings,
    ends_second_pass,
    readings,
    utc_offsets,
)
from reservebook.history.reading.data_table import DataTable, Moments
from reservebook.history.reading.heading_zones import stated_offset
from reservebook.history.reading.text_columns import CellError, shapes
from reservebook.history.reading.timestamps import DateOrder, at_offset, holds_dates, read_as_written, read_times_of_day
from reservebook.values.calendar import DAY, HOUR
from reservebook.values.series import Bools, Ints

_YES, _NO = (b"y", b"yes", b"true", b"t", b"1", b"1.0"), (b"n", b"no", b"false", b"f", b"0", b"0.0", b"")


class TimeColumns(NamedTuple):
    time: int
    # Whether a time marks its interval's end.
    ending: bool
    # Used where the time column holds only times of day.
    date: int | None = None
    repeated_flag: int | None = None
    publish: int | None = None


class Timing(NamedTuple):
    # As the file marks them: starts, or ends.
    instants: Ints
    publish: Ints | None
    # Rows with no instant, each with the error to raise should it hold a value.
    faults: list[tuple[Bools, int, str]]
    # Forecast rows in the repeated hour that could belong to its first or its second occurrence.
    doubtful: Bools | None = None
    local: bool = False
    by_order: bool = False


def read_timing(
    table: DataTable, columns: TimeColumns, time_zone: str, order: DateOrder | None, keep: Bools | None
) -> Timing:
    """Rows outside `keep` are taken to have no time, so that they cannot disturb the order of the rest."""
    split = columns.date is not None and not holds_dates(table, columns.time)
    dated = columns.date if split and columns.date is not None else columns.time
    moments, *posted = read_as_written(
        table, [dated] if columns.publish is None else [dated, columns.publish], time_zone, order
    )
    stated = (stated_offset(table.headings[column]) for column in (columns.time, dated))
    offset = next((each for each in stated if each is not None), None)
    if keep is not None:
        moments = moments._replace(missing=moments.missing | ~keep)
    with table.blaming(columns.time):
        if split:
            moments = _join(table, columns, moments, time_zone if offset is None else "UTC")
        elif columns.ending:
            moments = _end_days(moments, literal=True)
    moments = at_offset(moments, offset)
    flagged = moments.repeated
    if columns.repeated_flag is not None:
        flagged = flagged | read_flags(table, columns.repeated_flag)
    possible = readings(moments, time_zone, columns.ending)
    faults = _faults(moments, possible, columns.time, time_zone)
    local = not (moments.exact | moments.missing).all()
    with table.blaming(columns.time):
        if local:
            check_flags(moments, possible, flagged)
        if local and not posted:
            check_repeats(moments, possible)
    if columns.publish is None:
        instants, by_order = choose(moments, possible, flagged)
        return Timing(instants, None, faults, None, local, by_order)
    if columns.repeated_flag is not None or flagged.any():
        if columns.ending:
            flagged = flagged | ends_second_pass(moments, possible, flagged, posted[0].seconds)
        instants = np.where(flagged, possible.later, possible.earlier)
        possible = Readings(instants, instants, possible.skipped)
    publish = readings(at_offset(posted[0], stated_offset(table.headings[columns.publish])), time_zone)
    faults += _faults(posted[0], publish, columns.publish, time_zone)
    instants, published, doubtful = choose_postings(possible, publish)
    return Timing(instants, published, faults, doubtful if doubtful.any() else None, local)


def _faults(moments: Moments, possible: Readings, column: int, time_zone: str) -> list[tuple[Bools, int, str]]:
    skipped = f"is a time that clocks in {time_zone} skip. If the times are in another zone, add their offset"
    faults = [(moments.missing, column, "gives no time for the row's values"), (possible.skipped, column, skipped)]
    return [fault for fault in faults if fault[0].any()]


def read_flags(table: DataTable, column: int) -> Bools:
    texts = np.strings.lower(table.texts(column))
    table.refuse(column, ~np.isin(texts, _YES + _NO), "is not Y, N, True or False")
    return np.isin(texts, _YES)


def midnights_of(dates: Moments, time_zone: str) -> Ints:
    """Each date's 00:00 by the clock. An instant is on its local day, unless all are at midnight UTC."""
    wall = np.where(dates.missing, 0, dates.seconds)
    exact = dates.exact & ~dates.missing
    if (wall[exact] % DAY).any():
        wall[exact] += utc_offsets(wall[exact], time_zone)
    return np.asarray(wall // DAY * DAY)


def _join(table: DataTable, columns: TimeColumns, dates: Moments, time_zone: str) -> Moments:
    """Combine a column of dates with one of hours or times."""
    times = read_times_of_day(table, columns.time, time_zone)
    missing = dates.missing | times.missing
    midnights = midnights_of(dates, time_zone)
    moments = Moments(midnights + times.seconds, times.exact, missing, times.repeated)
    if columns.ending:
        bare = [rows for shape, rows in shapes(table.texts(columns.time)) if ":" not in shape]
        zeros = [row for rows in bare for row in rows[times.seconds[rows] == 0] if not missing[row]]
        ended = _end_days(moments, literal=False, midnight=(times.seconds == 0) & ~missing)
        if zeros and ended is moments:
            raise CellError(min(zeros), "is not an hour ending: those run from 1 to 24")
        moments = ended
    return _count_hours(moments, midnights, time_zone, columns.ending)


def _end_days(moments: Moments, literal: bool, midnight: Bools | None = None) -> Moments:
    """An end at 00:00 closes the day before its date, unless the rows show that it closes its own."""
    wall, present = moments.seconds, ~moments.missing
    if midnight is None:
        midnight = (wall % DAY == 0) & present & ~moments.exact
    if not midnight.any():
        return moments
    moved = wall + DAY * midnight

    def neighbours(times: Ints) -> int:
        beside = midnight[present][1:] | midnight[present][:-1]
        return int(np.sum(beside & (np.abs(np.diff(times[present])) <= HOUR)))

    as_written, as_moved = neighbours(wall), neighbours(moved)
    # In sorted rows, take the reading that puts most midnights next to their neighbours. Else go by the first day.
    if 2 * max(as_written, as_moved) > midnight.sum() and as_written != as_moved:
        return moments if as_written > as_moved else moments._replace(seconds=moved)
    others = wall[present & ~midnight]
    if literal or not len(others) or wall[midnight].max() > others.max():
        return moments
    if wall[midnight].min() < others.min() and others.max() % DAY >= DAY - HOUR:
        return moments._replace(seconds=moved)
    raise CellError(int(np.argmax(midnight)), "could end that date or the day before. Write 24:00 to end a day")


def _count_hours(moments: Moments, midnights: Ints, time_zone: str, ending: bool) -> Moments:
    """Convert clock-change days whose hours are numbered 1 to 25, or 1 to 23, to exact instants."""
    local = ~(moments.missing | moments.exact)
    days = np.unique(midnights[local])
    bounds = [Moments(each, *np.zeros((3, len(days)), bool)) for each in (days, days + DAY)]
    starts, ends = (readings(each, time_zone).earlier for each in bounds)
    seconds, exact = moments.seconds.copy(), moments.exact.copy()
    # How far into its day a row reaches: a start is counted as just after itself.
    reach = moments.seconds - midnights + (not ending)
    for index in np.flatnonzero(ends - starts != DAY):
        rows, length = local & (midnights == days[index]), ends[index] - starts[index]
        last = reach[rows].max()
        if length > DAY:
            counted = last > DAY and not moments.repeated[rows].any()
        else:
            hours = np.unique((reach[rows] - 1) // HOUR)
            counted = last <= length and len(hours) == length // HOUR
        if counted:
            seconds[rows] += starts[index] - days[index]
            exact |= rows
    if (late := local & ~exact & (reach > DAY)).any():
        raise CellError(int(np.argmax(late)), f"is past the end of its day, which in {time_zone} has no 25th hour")
    return moments._replace(seconds=seconds, exact=exact)
