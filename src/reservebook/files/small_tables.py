"""A spec's small tables, saved as CSV or from Excel."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from reservebook.errors import DataError, suggest
from reservebook.files import limits
from reservebook.files.cells import DecimalMark, decimal_mark, heading, shown, squeezed, to_number, without_percent
from reservebook.files.delimited import COMMA_HINT
from reservebook.files.sheets import TextRow, TextSheet, sheets_in
from reservebook.files.text import read_bytes
from reservebook.values.amounts import per_cent
from reservebook.values.calendar import MONTH_NAMES
from reservebook.values.series import Floats
from reservebook.values.units import Unit

_HOUR = re.compile(r"(?:he|hour_?ending|hour|hr|h)?_?(\d{1,2})(?:_?00){0,2}")
_DATED_MONTH = re.compile(r"\d{4}-(\d\d)(?:-01(?: 00:00:00)?)?|([A-Za-z]+)[-. ]+(?:\d\d){1,2}")


@dataclass
class Cells:
    """The unit that a table's or a column's cells are read in, and how those read so far were written."""

    # None where no cell may be a percentage.
    unit: Unit | None = None
    has_percentages: bool = False
    # The numbers other than 0 that have no % sign.
    bare: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class _SmallTable:
    name: str
    # Rows that hold anything, each without its empty trailing cells.
    rows: list[TextRow]
    usual: DecimalMark | None
    delimiter: str

    @cached_property
    def mark(self) -> DecimalMark:
        row_of = {cell: number for number, cells in reversed(self.rows) for cell in cells}
        in_order = (cell for _, cells in self.rows for cell in cells)
        return decimal_mark(in_order, self.delimiter, self.usual, lambda cell: self.place(row_of[cell]))

    def place(self, row: int) -> str:
        return f"{self.name}, row {row}"

    def number(self, text: str, row: int, what: str, cells: Cells) -> float:
        value = to_number(without_percent(text), self.mark)
        if value is None:
            problem = f"{shown(text)}, which is not a number" if text else "empty"
            raise DataError(f"{self.place(row)}: {what} is {problem}.")
        if not text.endswith("%"):
            cells.bare += [value] if value else []
            return value
        if (factor := per_cent(cells.unit)) is None:
            wanted = f"a number in {cells.unit}" if cells.unit else "a plain number"
            raise DataError(f"{self.place(row)}: {what} is the percentage {text}, where {wanted} belongs.")
        cells.has_percentages = True
        return value * factor


class _Axis(NamedTuple):
    noun: str
    labels: Sequence[str]
    # A label's position from 1, or None if it is not one of this axis.
    parse: Callable[[str], int | None]


def month_number(text: str) -> int | None:
    """1 for 'Jan.', 'January' or '1'."""
    word = heading(text)
    if word.isascii() and word.isdigit():
        return int(word) if len(word) <= 2 and 1 <= int(word) <= 12 else None
    months = (n for n, month in enumerate(MONTH_NAMES, 1) if len(word) >= 3 and month.lower().startswith(word))
    return next(months, None)


def _month_label(text: str) -> int | None:
    """A month, even with its year or as the date that Excel makes of 'Jan 2023'."""
    dated = _DATED_MONTH.fullmatch(text)
    return month_number(dated[1] or dated[2] if dated else _as_whole(text))


def _as_whole(text: str) -> str:
    number = to_number(text) if "." in text or "+" in text else None
    return str(int(number)) if number is not None and number.is_integer() else text


def _hour_number(text: str) -> int | None:
    match = _HOUR.fullmatch(heading(_as_whole(text)))
    return int(match[1]) if match and 1 <= int(match[1]) <= 24 else None


_MONTH_AXIS = _Axis("month", MONTH_NAMES, _month_label)
_HOUR_AXIS = _Axis("hour ending", [f"HE{hour}" for hour in range(1, 25)], _hour_number)


def read_month_hour_table(path: Path, read_as: Cells | None = None) -> Floats:
    """A table of 12 months by 24 hours ending, with the months down or across."""
    read_as = read_as or Cells()
    sheet, at = _find_header(path, lambda cells: _across(cells) is not None)
    if at is None:
        raise DataError(
            f"{sheet.name} has no header row of hours ending 1 to 24, or of the twelve months. "
            "It should start: month,1,2,...,24"
        )
    header_row, header = sheet.rows[at]
    across = _across(header) or _HOUR_AXIS
    down = _MONTH_AXIS if across is _HOUR_AXIS else _HOUR_AXIS
    body = sheet.rows[at + 1 :]
    label_at = min((_indent(cells) for _, cells in body if len(cells) > 2), default=0)
    # Some programs leave the corner cell out of the header.
    labels = header[label_at + (across.parse(header[label_at]) is None) :] if label_at < len(header) else []
    order = _positions(sheet, across, [(header_row, label) for label in labels])
    # A footnote is a lone cell of text.
    body = [(n, cells) for n, cells in body if sum(map(bool, cells)) > 1 or down.parse(cells[-1])]
    positions = _positions(sheet, down, [(n, cells[min(label_at, len(cells) - 1)]) for n, cells in body])
    table = np.empty((len(down.labels), len(across.labels)))
    for position, (number, cells) in zip(positions, body, strict=True):
        label, values = down.labels[position], cells[label_at + 1 :]
        if len(values) != len(order):
            hint = COMMA_HINT if len(values) > len(order) and sheet.delimiter == "," else ""
            raise DataError(f"{sheet.place(number)}: {label} has {len(values)} values, not {len(order)}.{hint}")
        for column, text in zip(order, values, strict=True):
            table[position, column] = sheet.number(text, number, f"{label}, {across.labels[column]}", read_as)
    return table if down is _MONTH_AXIS else np.ascontiguousarray(table.T)


def read_number_columns(
    path: Path, names: Sequence[str], read_as: Mapping[str, Cells] | None = None
) -> dict[str, Floats]:
    """The named columns, in which every cell must be a number."""
    sheet, records = _records(path, names)
    if not records:
        raise DataError(f"{sheet.name} has a header but no rows.")
    own = read_as or {name: Cells() for name in names}
    return {name: np.array([sheet.number(cells[name], n, name, own[name]) for n, cells in records]) for name in names}


def read_records(path: Path, names: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Each row's number, and its cells in the named columns."""
    return _records(path, names)[1]


def _records(path: Path, names: Sequence[str]) -> tuple[_SmallTable, list[tuple[int, dict[str, str]]]]:
    wanted = {squeezed(name) for name in names}
    sheet, at = _find_header(path, lambda cells: wanted <= set(map(squeezed, cells)))
    if at is None:
        number, closest = max(sheet.rows[:50], key=lambda row: len(wanted & set(map(squeezed, row[1]))))
        missing = next(name for name in names if squeezed(name) not in map(squeezed, closest))
        others = [cell for cell in closest if cell and squeezed(cell) not in wanted]
        raise DataError(
            f"{sheet.place(number)}: there is no column '{missing}'; "
            f"the header needs {', '.join(names)}.{suggest(missing, others)}"
        )
    header_row, header = sheet.rows[at]
    keys = [squeezed(cell) for cell in header]
    for name in names:
        if keys.count(squeezed(name)) > 1:
            raise DataError(f"{sheet.place(header_row)}: the column '{name}' appears twice.")
    records = []
    for number, cells in sheet.rows[at + 1 :]:
        if len(cells) > len(header):
            hint = COMMA_HINT if sheet.delimiter == "," else ""
            raise DataError(f"{sheet.place(number)}: {len(cells)} fields under {len(header)} headings.{hint}")
        by_key = dict(zip(keys, cells, strict=False))
        records.append((number, {name: by_key.get(squeezed(name), "") for name in names}))
    return sheet, records


def _find_header(path: Path, is_header: Callable[[list[str]], bool]) -> tuple[_SmallTable, int | None]:
    """The one sheet that holds the table and its header's index, or else the first sheet and None."""
    sheets = _sheets(read_bytes(path, limits.TABLE_BYTES), str(path))
    if not sheets:
        raise DataError(f"{path} is empty.")
    tables = []
    for sheet in sheets:
        at = next((i for i, (_, cells) in enumerate(sheet.rows[:50]) if is_header(cells)), None)
        if at is not None:
            tables.append((sheet, at))
    if len(tables) > 1:
        raise DataError(f"Both {tables[0][0].name} and {tables[1][0].name} hold a table. Keep one in the file.")
    return tables[0] if tables else (sheets[0], None)


# The tables of a spec often share one file of marks.
@lru_cache(maxsize=2)
def _sheets(data: bytes, name: str) -> tuple[_SmallTable, ...]:
    return tuple(sheet for sheet in map(_trimmed, sheets_in(data, name)) if sheet.rows)


def _trimmed(sheet: TextSheet) -> _SmallTable:
    rows = [(number, cells[: len(cells) - _indent(cells[::-1])]) for number, cells in sheet if any(cells)]
    return _SmallTable(sheet.name, rows, sheet.usual, sheet.delimiter or ",")


def _indent(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if cell)


def _across(cells: list[str]) -> _Axis | None:
    """The axis that a row is the header of, even if a few of its labels are wrong."""
    for axis, enough in ((_HOUR_AXIS, 18), (_MONTH_AXIS, 9)):
        if len({axis.parse(cell) for cell in cells} - {None}) >= enough:
            return axis
    return None


def _positions(sheet: _SmallTable, axis: _Axis, labels: list[tuple[int, str]]) -> list[int]:
    """Where each label belongs on its axis, from 0, once each is known to appear exactly once."""
    rows: dict[int, int] = {}
    for number, label in labels:
        position = axis.parse(label)
        if position is None:
            span = f"{axis.labels[0]} to {axis.labels[-1]}"
            raise DataError(f"{sheet.place(number)}: {shown(label)} names no {axis.noun} from {span}.")
        if position - 1 in rows:
            first = "" if rows[position - 1] == number else f", first in row {rows[position - 1]}"
            raise DataError(f"{sheet.place(number)}: {axis.labels[position - 1]} appears twice{first}.")
        rows[position - 1] = number
    if missing := [label for position, label in enumerate(axis.labels) if position not in rows]:
        numbers = sorted(set(rows.values()))
        where = f", row {numbers[0]}" if len(numbers) == 1 else ""
        where = f", rows {numbers[0]} to {numbers[-1]}" if len(numbers) > 1 else where
        raise DataError(f"{sheet.name}{where}: the table is missing {', '.join(missing)}.")
    return list(rows)
