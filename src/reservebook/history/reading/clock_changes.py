"""Convert local clock times to instants, across the hour that is skipped and the hour that is repeated."""

from collections import defaultdict
from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

import numpy as np

from reservebook.history.reading.data_table import Moments
from reservebook.history.reading.text_columns import CellError
from reservebook.values.calendar import DAY, HOUR, Clock, day_of
from reservebook.values.series import Bools, Ints


class Readings(NamedTuple):
    """The instants that each clock time can mean. The two differ only in a repeated hour."""

    earlier: Ints
    later: Ints
    # Times that the clock jumped over.
    skipped: Bools


def utc_offsets(instants: Ints, time_zone: str) -> Ints:
    if (instants[1:] >= instants[:-1]).all():
        return Clock(time_zone).local(instants) - instants
    distinct, inverse = np.unique(instants, return_inverse=True)
    offsets: Ints = (Clock(time_zone).local(distinct) - distinct)[inverse]
    return offsets


def day_length(day: date, time_zone: str) -> int:
    return Clock(time_zone).midnight(day + timedelta(1)) - Clock(time_zone).midnight(day)


def readings(moments: Moments, time_zone: str, ending: bool = False) -> Readings:
    """The instants that each time can mean. An end may be by the old clock, so 02:00 can end an hour in spring."""
    skipped = np.zeros(len(moments.seconds), bool)
    local = np.flatnonzero(~(moments.exact | moments.missing))
    if not len(local):
        return Readings(moments.seconds, moments.seconds, skipped)
    wall = moments.seconds[local]
    days = wall // DAY
    midnights = np.arange(days.min(), days.max() + 1) * DAY
    before, after = (utc_offsets(midnights + shift, time_zone)[days - days.min()] for shift in (-DAY, 2 * DAY))
    earlier = moments.seconds.copy()
    earlier[local] -= before
    later = earlier.copy()
    near = before != after
    if not near.any():
        return Readings(earlier, earlier, skipped)
    rows, wall = local[near], wall[near]

    def shown_by(offset: Ints) -> Bools:
        lags = (0, 1) if ending else (0,)
        return np.asarray(np.any([utc_offsets(wall - offset - lag, time_zone) == offset for lag in lags], axis=0))

    old, new = shown_by(before[near]), shown_by(after[near])
    earlier[rows] = wall - np.where(old, before[near], after[near])
    later[rows] = wall - np.where(new, after[near], before[near])
    skipped[rows] = ~old & ~new
    later[skipped] = earlier[skipped]
    return Readings(earlier, later, skipped)


def check_flags(moments: Moments, possible: Readings, flagged: Bools) -> None:
    """Refuse a flag on any hour but the one that the clock repeats."""
    wall, twice = moments.seconds, possible.earlier != possible.later
    wrong = np.flatnonzero(flagged & ~twice & ~moments.exact & ~moments.missing)
    if len(wrong):
        twins = np.flatnonzero((wall == wall[wrong[0]]) & ~flagged & ~moments.missing)
        cause = "is flagged as the repeated hour, but clocks do not repeat that time"
        raise CellError(wrong[0], cause, int(twins[0]) if len(twins) else None)


def check_repeats(moments: Moments, possible: Readings) -> None:
    """Refuse a change day that repeats the hour after the right one."""
    wall = moments.seconds
    for rows in _by_change(possible):
        if len(np.unique(wall[rows])) < len(rows):
            continue
        last = wall[rows].max()
        after = np.flatnonzero((wall > last) & (wall <= last + HOUR) & ~moments.exact & ~moments.missing)
        if len(after) and len(twins := after[wall[after] == wall[after].max()]) == 2:
            day = day_of(int(last // DAY))
            cause = f"appears twice on {day}, but the hour that clocks repeat is the one before it"
            raise CellError(twins[1], cause, int(twins[0]))


def choose(moments: Moments, possible: Readings, flagged: Bools) -> tuple[Ints, bool]:
    """Each row's instant, and whether the order of the rows had to decide any."""
    if possible.earlier is possible.later:
        return possible.earlier, False
    instants, by_order = possible.earlier.copy(), False
    steps = np.sign(np.diff(moments.seconds[~moments.missing]))
    newest_first = np.sum(steps < 0) > 4 * np.sum(steps > 0)
    for ordered in _by_change(possible):
        rows = ordered[::-1] if newest_first else ordered
        wall, second = moments.seconds[rows], flagged[rows]
        if second.any():
            # Where ends are written by the new clock, the hour's last end comes once and has no flag.
            on_the_hour = wall % HOUR == 0
            after_flag = np.append(False, second[:-1]) | (second & on_the_hour).any()
            second = second | (on_the_hour & after_flag & (wall > wall[second].max()))
        elif len(rows) == 1 and _is_second_pass(moments, int(rows[0]), -1 if newest_first else 1):
            second = np.ones(1, bool)
        else:
            second = _second_pass(wall)
            by_order |= bool(second.any())
        instants[rows[second]] = possible.later[rows[second]]
    return instants, by_order


def ends_second_pass(moments: Moments, possible: Readings, flagged: Bools, postings: Ints) -> Bools:
    """The unflagged ends that close the second pass of the repeated hour, in a table of many postings.

    By the old clock that end is a flagged 02:00. By the new clock the flags run from 01:00, and 02:00 has none.
    """
    wall, second = moments.seconds, np.zeros(len(flagged), bool)
    for rows in _by_change(possible):
        marked = wall[rows[flagged[rows]]]
        ends = rows[(wall[rows] % HOUR == 0) & ~flagged[rows]]
        for end in np.unique(wall[ends]).tolist():
            if (marked >= end).any() or (wall[rows] > end).any():
                continue
            own = ends[wall[ends] == end]
            if (marked == end - HOUR).any():
                second[own] = True
                continue
            for row in own.tolist():
                second[row] = _follows_second_pass(wall, flagged, np.flatnonzero(postings == postings[row]), row)
    return second


def _follows_second_pass(wall: Ints, flagged: Bools, posting: Ints, row: int) -> bool:
    """Whether, in its posting's own order, a row comes straight after a flagged one or minutes before the next hour."""
    steps = np.diff(wall[posting])
    # The jump from one pass to the other says nothing of the order.
    steps = steps[np.abs(steps) <= HOUR // 2]
    posting = posting[::-1] if np.sum(steps < 0) > np.sum(steps > 0) else posting
    at = int(np.argmax(posting == row))
    before, after = posting[max(0, at - 1) : at], posting[at + 1 : at + 2]
    if len(before):
        return bool(flagged[before[0]])
    return bool(len(after) and 0 < wall[after[0]] - wall[row] < HOUR)


def _is_second_pass(moments: Moments, row: int, direction: int) -> bool:
    """Whether a time, alone in the repeated hour, is followed within minutes by one that is past that hour."""
    following = row + direction
    return 0 <= following < len(moments.seconds) and 0 < moments.seconds[following] - moments.seconds[row] < HOUR


def _second_pass(wall: Ints) -> Bools:
    backward = np.flatnonzero(np.diff(wall) <= 0)
    if len(backward) == 1:
        return np.arange(len(wall)) > int(backward[0])
    return np.array([np.sum(wall[:index] == time) % 2 == 1 for index, time in enumerate(wall)])


def _by_change(possible: Readings) -> list[Ints]:
    """The rows that have two readings, grouped by the change of clock that they fall in."""
    rows = np.flatnonzero(possible.earlier != possible.later)
    if not len(rows):
        return []
    times = np.unique(possible.earlier[rows])
    change = np.searchsorted(times[1:][np.diff(times) > DAY], possible.earlier[rows], "right")
    return [rows[change == each] for each in np.unique(change)]


def choose_postings(interval: Readings, publish: Readings) -> tuple[Ints, Ints, Bools]:
    """A forecast's intervals and publish times, and the rows that cannot be placed with certainty.

    Many rows share each time, so row order cannot decide. A reading is chosen if other rows have the same lead.
    """
    unplaced = np.zeros(len(interval.earlier), bool)
    if interval.earlier is interval.later and publish.earlier is publish.later:
        return interval.earlier, publish.earlier, unplaced
    doubtful = (interval.earlier != interval.later) | (publish.earlier != publish.later)
    if not doubtful.any():
        return interval.earlier, publish.earlier, unplaced
    leads = set(np.unique((interval.earlier - publish.earlier)[~doubtful]).tolist())
    same_interval = np.diff(interval.earlier) == 0
    newest_first = np.sign(np.diff(publish.earlier))[same_interval].sum() < 0
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for row in np.flatnonzero(doubtful).tolist():
        times = (interval.earlier, interval.later, publish.earlier, publish.later)
        groups[tuple(int(each[row]) for each in times)].append(row)
    starts, published = interval.earlier.copy(), publish.earlier.copy()
    for key, rows in groups.items():
        pairs = list(product(sorted(set(key[:2])), sorted(set(key[2:]), reverse=bool(newest_first))))
        likely = [pair for pair in pairs if pair[0] - pair[1] in leads]
        if len(pairs) == len(rows) and len(likely) != len(rows):
            likely = pairs
        if len(likely) in (1, len(rows)):
            starts[rows], published[rows] = np.array(likely).T
        else:
            unplaced[rows] = True
    return starts, published, unplaced
