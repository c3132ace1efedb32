"""Where a line of an example applies: `Jul HE15-18`, `2030 to 2031 HE7 by day` or `2030-07-01 14:05`."""

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from reservebook.values.calendar import DAY, HOUR, Clock, day_number, show_step
from reservebook.values.series import Bools, Ints
from reservebook.values.spans import Hours, Months, Periods, parse_date

_DAY = r"\d{4}(?:-\d\d?){0,2}"
_MOMENT = re.compile(r"(\d{4}-\d\d?-\d\d?)[ T](\d\d?):(\d\d)(?::(\d\d))? ?(Z|[+-]\d\d:\d\d)?", re.ASCII)
_PARTS = re.compile(
    rf"(?:(?P<first>{_DAY})(?: to (?P<last>{_DAY}))?(?: |$))?(?P<months>[a-z][a-z.,– -]*?)??"
    r"(?:(?:^| |(?<= ))(?P<hours>HE ?\d.*?))?(?:(?:^| |(?<= ))by (?P<by>hour|day|month|year))?",
    re.ASCII | re.IGNORECASE,
)
_FORMS = (
    "Write all, or any of dates, months and hours, as in '2030 to 2031 Jul HE15-18'; or a time, '2030-07-01 14:05'."
)


@dataclass(frozen=True)
class Where:
    days: tuple[date, date] | None = None
    months: Months | None = None
    hours: Hours | None = None
    # How long each number of a list lasts, if not for one interval or cell.
    by: str | None = None
    # In place of all the above: where a list starts, which then runs once.
    instant: int | None = None

    @classmethod
    def parse(cls, text: str, clock: Clock) -> "Where":
        text = " ".join(text.split())
        if _MOMENT.fullmatch(text):
            return cls(instant=parse_moment(text, clock))
        parts = _PARTS.fullmatch(text)
        if not parts or not text:
            raise ValueError(f"'{text}' does not say where. {_FORMS}")
        try:
            months = Months.parse(parts["months"]) if (parts["months"] or "all").lower() != "all" else None
        except ValueError as error:
            raise ValueError(f"{error} {_FORMS}") from None
        days = _days(parts["first"], parts["last"] or parts["first"]) if parts["first"] else None
        return cls(
            days, months, Hours.parse(parts["hours"]) if parts["hours"] else None, (parts["by"] or "").lower() or None
        )

    def span(self, clock: Clock, length: int) -> tuple[int, int] | None:
        """The instants that it is tied to, if any. `length` is the seconds that its list takes."""
        if self.instant is not None:
            return self.instant, self.instant + length
        return (clock.midnight(self.days[0]), clock.midnight(self.days[1] + timedelta(days=1))) if self.days else None

    def cells(self) -> list[tuple[int, int]]:
        """Months and hours, counted from 0."""
        if self.days or self.instant is not None or self.by in ("day", "year"):
            raise ValueError("This has a value for each month and hour ending, as in 'Jul HE15-18', and no dates.")
        months = self.months.members if self.months else range(1, 13)
        hours = dict.fromkeys(self.hours.members) if self.hours else range(1, 25)
        return [(month - 1, hour - 1) for month in months for hour in hours]

    def cell_positions(self, count: int) -> Ints:
        """Which of `count` numbers each cell takes."""
        cells = self.cells()
        months = len({month for month, _ in cells})
        hours = len(cells) // months
        if self.by == "month" and count in (1, months):
            return np.arange(len(cells)) // hours % count
        if self.by != "month" and count in (1, hours, len(cells)):
            return np.arange(len(cells)) % count
        wanted = f"{months} months" if self.by == "month" else f"{hours} hours"
        raise ValueError(f"There are {count} numbers here for {wanted}. Give one for each, or one for all.")

    def intervals(self, times: Ints, step: int, count: int, clock: Clock) -> tuple[Ints, Ints]:
        """Which of a series' intervals it covers, and which of `count` numbers each takes."""
        span = self.span(clock, count * step)
        first, last = np.searchsorted(times, span) if span else (0, len(times))
        rows = np.arange(first, last)
        if self.instant is not None:
            if clock.local(np.array([self.instant]))[0] % step:
                raise ValueError(f"No interval starts at this time: they come every {show_step(step)}.")
            return rows, np.arange(count)
        if not len(rows) or (count == 1 and not self.months and not self.hours):
            return rows, np.zeros(len(rows), np.int64)
        if not self.days and not self._repeats_daily(step, count):
            raise ValueError("This list does not repeat from day to day, so give the dates over which it runs.")
        # A pattern follows the wall clock, so that it does not slip by an hour each summer.
        local = clock.local(times[first:last])
        origin = int(local.min()) // DAY * DAY
        wall = np.arange(origin, local.max() + 1, step)
        chosen = self._chosen(wall)
        turn = np.full(len(wall), -1)
        turn[chosen] = np.cumsum(np.diff(self._periods(wall[chosen]), prepend=-1) != 0) - 1
        if chosen.any() and count > (turns := int(turn.max()) + 1):
            raise ValueError(
                f"There are {count:,} numbers here for only {turns:,} {self.by or 'interval'}{'s' * (turns > 1)}."
            )
        turn = turn[(local - origin) // step]
        return rows[turn >= 0], turn[turn >= 0] % count

    def _repeats_daily(self, step: int, count: int) -> bool:
        hours = len(set(self.hours.members)) if self.hours else 24
        return {None: hours * HOUR // step, "hour": hours}.get(self.by, 1) % count == 0

    def _chosen(self, wall: Ints) -> Bools:
        chosen = np.ones(len(wall), bool)
        if self.hours:
            chosen &= np.isin(wall % DAY // HOUR + 1, self.hours.members)
        if self.months:
            chosen &= np.isin(_months(wall) % 12 + 1, self.months.members)
        if self.days:
            chosen &= wall >= day_number(self.days[0]) * DAY
        return chosen

    def _periods(self, wall: Ints) -> Ints:
        if self.by in ("month", "year"):
            return _months(wall) // (12 if self.by == "year" else 1)
        return wall // {"day": DAY, "hour": HOUR, None: 1}[self.by]


def parse_moment(text: str, clock: Clock) -> int:
    """A local time, which needs its offset only in the hour that the clocks repeat."""
    found = _MOMENT.fullmatch(text)
    if not found or int(found[2]) > 23 or int(found[3]) > 59 or int(found[4] or 0) > 59:
        raise ValueError(f"'{text}' is not a time. Write the interval's start, as in 2030-07-01 14:05.")
    moment = datetime.fromisoformat(
        f"{parse_date(found[1])} {found[2]:0>2}:{found[3]}:{found[4] or '00'}{found[5] or ''}"
    )
    if moment.tzinfo:
        return int(moment.timestamp())
    early, late = (moment.replace(tzinfo=ZoneInfo(clock.time_zone), fold=fold) for fold in (0, 1))
    if early.timestamp() > late.timestamp():
        raise ValueError(f"The clocks skip {text} in {clock.time_zone}.")
    if early.timestamp() < late.timestamp():
        offsets = " or ".join(each.isoformat()[-6:] for each in (early, late))
        raise ValueError(f"The clocks show {text} twice. Add its offset: {offsets}.")
    return int(early.timestamp())


def _days(first: str, last: str) -> tuple[date, date]:
    start, end = (f"{first}-01" if len(first) == 4 else first), (f"{last}-12" if len(last) == 4 else last)
    return Periods.parse(f"{start} to {end}").runs[0]


def _months(wall: Ints) -> Ints:
    """Months since 1970. They are worked out once a day, which is much quicker than once an interval."""
    days = wall // DAY
    first = int(days.min(initial=0))
    each_day = np.arange(first, days.max(initial=0) + 1).astype("datetime64[D]")
    months: Ints = each_day.astype("datetime64[M]").astype(np.int64)[days - first]
    return months
