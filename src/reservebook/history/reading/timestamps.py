"""Parse dates and times in the many forms that people and programs write."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from reservebook.files.small_tables import month_number
from reservebook.history.reading.data_table import DataTable, Moments
from reservebook.history.reading.excel_serials import holds_serials, read_serials
from reservebook.history.reading.heading_zones import stated_offset
from reservebook.history.reading.text_columns import CellError, Texts, as_matrix, is_gap, shapes
from reservebook.values.calendar import DAY, FIRST_YEAR, HOUR, LAST_YEAR
from reservebook.values.series import Bools, Ints

DateOrder = Literal["mdy", "dmy"]

_TIME = (
    r"(?P<hour>\d\d?)(?:[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<tenths>\d)\d*)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?"
)
_ZONE = r"\s*(?P<zone>[a-z]{1,5}|\*)?\s*(?:(?P<sign>[+-])(?P<zone_hour>\d\d?)(?::?(?P<zone_minute>\d\d))?)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    rf"(?P<left>\d\d?)[-/.](?P<right>\d\d?)[-/.]{_YEAR}",
    rf"{_WEEKDAY}(?P<day>\d\d?)[-/. ]*(?P<name>[a-z]{{3,9}})[-/., ]*{_YEAR}",
    rf"{_WEEKDAY}(?P<name>[a-z]{{3,9}})[-/. ]*(?P<day>\d\d?)[-/, ]+{_YEAR}",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
)
_STAMPS = (
    *(rf"{date}(?:(?:t|_|,?\s+){_TIME}{_ZONE})?" for date in _DATES),
    rf"{_DATES[-1]}[t ]?(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?{_ZONE}",
    r"(?P<year>\d{4})-(?P<month>\d\d)",
    r"(?P<name>[a-z]{3,9})[-. ]+(?P<year>\d{4})",
)
_TIMES_OF_DAY = (
    rf"(?:he|h)?\s*{_TIME}{_ZONE}",
    rf"(?P<hour>\d\d?)(?P<minute>\d\d){_ZONE}",
    r"(?P<hour>\d\d?)[.,](?P<fraction>\d)",
)
_REPEAT_MARKS = ("DST", "*")


class _Shape(NamedTuple):
    """The cells of one shape, and where each field stands in them."""

    match: re.Match[str]
    indices: Ints
    matrix: NDArray[np.uint8]

    def word(self, field: str) -> str:
        return (self.match.groupdict().get(field) or "").upper()

    def number(self, field: str, default: int = 0) -> Ints:
        if not self.word(field):
            return np.full(len(self.indices), default)
        number = np.zeros(len(self.indices), np.int64)
        for position in range(*self.match.span(field)):
            number = number * 10 + (self.matrix[:, position] - ord("0"))
        return number

    def refuse(self, wrong: Bools, cause: str) -> None:
        if wrong.any():
            raise CellError(self.indices[np.argmax(wrong)], cause)


def read_moments(table: DataTable, columns: Sequence[int], time_zone: str, order: DateOrder | None) -> list[Moments]:
    """Columns of dates, with or without times. A time with no offset takes any that its heading gives."""
    written = read_as_written(table, columns, time_zone, order)
    return [at_offset(each, stated_offset(table.headings[at])) for at, each in zip(columns, written, strict=True)]


def at_offset(moments: Moments, offset: int | None) -> Moments:
    """The times as instants, if those with no offset of their own are known to have this one."""
    if offset is None or moments.exact.all():
        return moments
    seconds = np.where(moments.exact, moments.seconds, moments.seconds - offset)
    return moments._replace(seconds=seconds, exact=np.ones(len(seconds), bool))


def read_as_written(table: DataTable, columns: Sequence[int], time_zone: str, order: DateOrder | None) -> list[Moments]:
    """Columns of dates, by their cells alone. A day over 12 in any of them fixes the order for all."""
    typed = {
        column: table.moments(column) or (read_serials(table, column) if holds_serials(table, column) else None)
        for column in columns
    }
    matched = {}
    for column in (column for column in columns if typed[column] is None):
        texts = table.texts(column)
        with table.blaming(column):
            matched[column] = (
                len(texts),
                _match(texts, _STAMPS, "a date or time such as 2023-01-13T06:00-06:00"),
            )
            order = _order_shown(matched[column][1]) or order
    parsed = []
    for column in columns:
        with table.blaming(column):
            moments = typed[column] or _assemble(*matched[column], time_zone, order)
            _check_years(moments)
        parsed.append(moments)
    return parsed


def read_dates(texts: Texts, order: DateOrder) -> tuple[Ints, Bools]:
    """Each cell's day since 1970, and which cells are empty."""
    groups = _match(texts, _STAMPS, "a date")
    moments = _assemble(len(texts), groups, "UTC", _order_shown(groups) or order)
    _check_years(moments)
    return moments.seconds // DAY, moments.missing


def read_times_of_day(table: DataTable, column: int, time_zone: str) -> Moments:
    """Hours or times with no date, as seconds after midnight. Hours run to 25."""
    texts = table.texts(column)
    with table.blaming(column):
        return _assemble(len(texts), _match(texts, _TIMES_OF_DAY, "an hour or a time of day"), time_zone, None)


def holds_dates(table: DataTable, column: int) -> bool:
    """Whether a column of times has their dates in it too."""
    if table.moments(column) is not None or holds_serials(table, column):
        return True
    shape = next((shape for shape, _ in shapes(table.texts(column)) if not is_gap(shape)), "")
    return any(re.fullmatch(pattern, shape.strip(), re.IGNORECASE) for pattern in _STAMPS)


def order_shown(table: DataTable, column: int) -> DateOrder | None:
    """Whether a column's dates show by themselves that the month or the day comes first."""
    with table.blaming(column):
        return _order_shown(_match(table.texts(column), _STAMPS, "a date"))


def _match(texts: Texts, patterns: Sequence[str], wanted: str) -> list[_Shape]:
    groups = []
    for shape, indices in shapes(texts):
        if is_gap(shape) or shape == "NaT":
            continue
        # One character for each byte, so that a field's span is its place in the cell.
        spaced = re.sub("[\u00a0\u202f]", lambda space: " " * len(space[0].encode()), shape)
        matches = (re.fullmatch(rf"\s*{pattern}\s*", spaced, re.IGNORECASE | re.ASCII) for pattern in patterns)
        match = next(filter(None, matches), None)
        if match is None:
            serial = re.fullmatch(r"1{5}([.,]1+)?", shape)
            raise CellError(indices[0], f"is not {wanted}{'. In Excel, format it as a date' if serial else ''}")
        groups.append(_Shape(match, indices, as_matrix(texts[indices])))
    return groups


def _order_shown(groups: list[_Shape]) -> DateOrder | None:
    first: dict[str, int] = {}
    for shape in (shape for shape in groups if shape.word("left")):
        for field in ("left", "right"):
            if len(days := shape.indices[shape.number(field) > 12]):
                first.setdefault(field, int(days[0]))
    if len(first) == 2:
        if first["left"] == first["right"]:
            raise CellError(first["left"], "is not a date on the calendar")
        cause = "has day and month in the opposite order to the other row"
        raise CellError(max(first.values()), cause, min(first.values()))
    return "dmy" if "left" in first else "mdy" if first else None


def _assemble(count: int, groups: list[_Shape], time_zone: str, order: DateOrder | None) -> Moments:
    moments = Moments(np.zeros(count, np.int64), np.zeros(count, bool), np.ones(count, bool), np.zeros(count, bool))
    for shape in groups:
        offset = _offset(shape, time_zone)
        seconds = _days(shape, order) * DAY + _time_of_day(shape)
        moments.seconds[shape.indices] = seconds if offset is None else seconds - offset
        moments.exact[shape.indices] = offset is not None
        moments.missing[shape.indices] = False
        moments.repeated[shape.indices] = shape.word("zone") in _REPEAT_MARKS
    return moments


def _days(shape: _Shape, order: DateOrder | None) -> Ints:
    year = shape.number("year", 1970)
    if len(shape.word("year")) == 2:
        year += np.where(year < 70, 2000, 1900)
    month = shape.number("month", (month_number(shape.word("name")) or 0) if shape.word("name") else 1)
    day = shape.number("day", 1)
    if shape.word("left"):
        month, day = shape.number("left"), shape.number("right")
        if order is None:
            shape.refuse(
                month != day,
                "could be month first or day first, and no date in the file settles it. "
                "Set --date-order mdy or --date-order dmy",
            )
        elif order == "dmy":
            month, day = day, month
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    first, following = (each.astype("datetime64[D]").astype(np.int64) for each in (months, months + 1))
    shape.refuse((month < 1) | (month > 12) | (day < 1) | (day > following - first), "is not a date on the calendar")
    days: Ints = first + day - 1
    return days


def _time_of_day(shape: _Shape) -> Ints:
    hour, minute, second = (shape.number(field) for field in ("hour", "minute", "second"))
    shape.refuse(shape.number("fraction") != 0, "is not a whole hour")
    if half := shape.word("half"):
        shape.refuse(hour > 12, "is not a time of day")
        hour = hour % 12 + (12 if half == "P" else 0)
    seconds: Ints = hour * HOUR + minute * 60 + second + (shape.number("tenths") >= 5)
    latest = DAY if shape.word("year") else DAY + HOUR
    shape.refuse((minute > 59) | (second > 59) | (seconds > latest), "is not a time of day")
    return seconds


def _offset(shape: _Shape, time_zone: str) -> Ints | int | None:
    if sign := shape.word("sign"):
        hours, minutes = shape.number("zone_hour"), shape.number("zone_minute")
        shape.refuse((hours > 14) | (minutes > 59), "has an impossible offset from UTC")
        return (hours * HOUR + minutes * 60) * (-1 if sign == "-" else 1)
    name = shape.word("zone")
    if not name or name in _REPEAT_MARKS:
        return None
    if name in ("Z", "UTC", "GMT"):
        return 0
    # Abbreviations are not unique across the world, so only the zone's own are known.
    for month in (1, 7):
        moment = datetime(2020, month, 15, tzinfo=ZoneInfo(time_zone))
        if moment.tzname() == name and (offset := moment.utcoffset()) is not None:
            return int(offset.total_seconds())
    raise CellError(shape.indices[0], f"names a time zone that is not {time_zone}. Write an offset such as -05:00")


def _check_years(moments: Moments) -> None:
    if (row := outside_years(moments.seconds, moments.missing)) is not None:
        raise CellError(row, f"is outside the years {FIRST_YEAR} to {LAST_YEAR - 1}")


def outside_years(seconds: Ints, missing: Bools | None = None) -> int | None:
    """The first time that is outside the years that a history may span."""
    low, high = (np.datetime64(str(year), "s").astype(np.int64) for year in (FIRST_YEAR, LAST_YEAR))
    if not len(seconds) or low <= seconds.min() <= seconds.max() < high:
        return None
    wild = (seconds < low) | (seconds >= high)
    wild = wild if missing is None else wild & ~missing
    return int(np.argmax(wild)) if wild.any() else None
