"""Local prevailing time: which month and hour ending an instant falls in."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np

from reservebook.values.series import Ints

HOUR = 3600
DAY = 24 * HOUR
EPOCH = date(1970, 1, 1)
FIRST_YEAR, LAST_YEAR = 1971, 2200
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


@dataclass(frozen=True)
class Clock:
    time_zone: str

    def midnight(self, day: date) -> int:
        """The instant that starts a local day."""
        return _midnight(day, self.time_zone)

    def year_span(self, year: int) -> tuple[int, int]:
        """The instants that start a local year and the next."""
        return self.midnight(date(year, 1, 1)), self.midnight(date(year + 1, 1, 1))

    def moment(self, instant: int) -> datetime:
        return datetime.fromtimestamp(instant, ZoneInfo(self.time_zone))

    def local(self, instants: Ints) -> Ints:
        """What the wall clock shows, in seconds since 1970, for ascending instants."""
        if not len(instants):
            return instants
        first, last = (datetime.fromtimestamp(int(instants[end]), UTC).year for end in (0, -1))
        starts, offsets = _changes(self.time_zone, first, last)
        cuts = [*instants.searchsorted(starts).tolist(), len(instants)]
        local: Ints = instants + offsets.repeat([after - before for before, after in pairwise(cuts)])
        return local

    def interval_start(self, instant: int, step: int) -> int:
        """The start of the interval that holds an instant. One over an hour counts from midnight, standard time."""
        moment = self.moment(instant)
        offset = (moment.utcoffset() or timedelta()) - ((step > HOUR and moment.dst()) or timedelta())
        return instant - (instant + int(offset.total_seconds())) % step

    def hours(self, instants: Ints) -> Ints:
        """Hour ending minus one. Both repeated autumn hours get the same."""
        hours = self.local(instants) // HOUR
        # numpy divides whole numbers several times faster than it finds remainders.
        return hours - hours // 24 * 24

    def standard_hours(self, instants: Ints) -> Ints:
        """Hour ending minus one, on a clock that stays on standard time all year."""
        offsets = self.local(instants) - instants
        _, first, which = np.unique(offsets, return_index=True, return_inverse=True)
        saving = [(self.moment(int(instant)).dst() or timedelta()).total_seconds() for instant in instants[first]]
        hours: Ints = (instants + offsets - np.array(saving, dtype=np.int64)[which]) % DAY // HOUR
        return hours

    def days(self, instants: Ints) -> Ints:
        return self.local(instants) // DAY

    def months(self, instants: Ints) -> Ints:
        """Month minus one."""
        return self.days(instants).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) % 12

    def midnights(self, instants: Ints) -> Ints:
        """The instant that starts the local day of each instant."""
        days = self.days(instants)
        if not len(days):
            return days
        first = int(days.min())
        starts = [self.midnight(day_of(day)) for day in range(first, int(days.max()) + 1)]
        return np.array(starts, dtype=np.int64)[days - first]


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_of(number: int) -> date:
    return EPOCH + timedelta(days=number)


def month_start(year: int, month: int) -> date:
    """The first day of a month, where month 0 is the December before and 13 the January after."""
    years, index = divmod(month - 1, 12)
    return date(year + years, index + 1, 1)


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def show_step(seconds: int) -> str:
    """A duration such as '5 minutes' or '1 hour'."""
    size, word = next(pair for pair in ((HOUR, "hour"), (60, "minute"), (1, "second")) if seconds % pair[0] == 0)
    return f"{seconds // size} {word}{'' if seconds == size else 's'}"


# The windows of a spec begin and end on the same few days.
@lru_cache(maxsize=1024)
def _midnight(day: date, time_zone: str) -> int:
    return int(datetime.combine(day, time(), ZoneInfo(time_zone)).timestamp())


@lru_cache(maxsize=256)
def _changes(time_zone: str, first_year: int, last_year: int) -> Ints:
    """A row of the instants from which each offset holds, and a row of the offsets."""
    changes = [pair for year in range(first_year, last_year + 1) for pair in _offsets(time_zone, year)]
    return np.array(changes, dtype=np.int64).T


@cache
def _offsets(time_zone: str, year: int) -> list[tuple[int, int]]:
    """The offset at the start of a UTC year, and each change in it, as (instant, offset)."""
    zone = ZoneInfo(time_zone)

    def offset(instant: int) -> timedelta:
        return zone.utcoffset(datetime.fromtimestamp(instant, zone)) or timedelta()

    start, end = (day_number(date(each, 1, 1)) * DAY for each in (year, year + 1))
    changes = [(start, offset(start))]
    for day in range(start, end, DAY):
        if offset(day + DAY) != changes[-1][1]:
            instant = next(t for t in range(day, day + DAY + 1, 900) if offset(t) != changes[-1][1])
            changes.append((instant, offset(instant)))
    return [(instant, int(own.total_seconds())) for instant, own in changes]
