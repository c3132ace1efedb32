"""Many small postings of one report, split into cells in one pass.

Only the plainest CSV is stacked: text on which none of the allowances for untidy files has anything to do.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from reservebook.files import limits
from reservebook.files.archives import DataFile
from reservebook.history.reading.data_table import DataTable, Rows
from reservebook.history.reading.text_columns import Texts, from_arrow
from reservebook.values.series import Bools, Ints

_LARGEST_FILE = limits.MEGABYTE
_PLAIN = bytes(sorted(set(range(32, 127)) - set(b";|"))) + b"\r\n"
_HEADER = re.compile(rb"([A-Za-z][^\r\n]*,[^\r\n]*[^\r\n, ]) *\r?\n")


class Posting(NamedTuple):
    file: DataFile
    header: bytes
    # Without the last line's end.
    body: bytes


def as_posting(file: DataFile) -> Posting | None:
    """The file as a header line and rows, if it is small and in plain ASCII."""
    data = file.content
    if not isinstance(data, bytes) or len(data) > _LARGEST_FILE or data.translate(None, _PLAIN):
        return None
    data = data.rstrip(b"\r\n")
    if b'"' in data:
        # Quotes mean nothing if every cell has them and none holds a comma, a quote or a line end.
        if not re.fullmatch(rb'"[^",\r\n]*+"(?:(?:,|\r?\n)"[^",\r\n]*+")*+', data):
            return None
        data = data.replace(b'"', b"")
    header = _HEADER.match(data)
    return Posting(file, header[1], data[header.end() :]) if header else None


def headings_of(header: bytes) -> list[str]:
    return [cell.strip() for cell in header.decode().split(",")]


@dataclass(frozen=True)
class _StackedRows(Rows):
    names: Sequence[str] = ()
    # Where each file's rows start, and where the last one's end.
    bounds: Sequence[int] = ()

    def number(self, index: int) -> int:
        return int(index - self.bounds[self._file(index)] + 2)

    def place(self, index: int) -> str:
        return f"{self.names[self._file(index)]}, row {self.number(index)}"

    def _file(self, index: int) -> int:
        return int(np.searchsorted(self.bounds, index, "right")) - 1


class _Columns:
    """Arrow's columns of text, each converted when it is first asked for."""

    def __init__(self, columns: list[Any]) -> None:
        self._columns = columns
        self._texts: dict[int, Texts] = {}

    def __getitem__(self, column: int) -> Texts:
        if column not in self._texts:
            self._texts[column] = from_arrow(self._columns[column])
        return self._texts[column]


class StackedPostings(DataTable):
    """The rows of one or more files that have the same header, end to end."""

    def __init__(self, names: Sequence[str], headings: list[str], columns: _Columns, bounds: Ints) -> None:
        super().__init__(names[0], headings)
        self.names, self._columns, self._bounds = names, columns, bounds

    @cached_property
    def rows(self) -> Rows:
        return _StackedRows(self.name, None, self.names, (self._bounds - self._bounds[0]).tolist())

    def texts(self, column: int) -> Texts:
        return self._columns[column][self._bounds[0] : self._bounds[-1]]

    def part(self, first: int, stop: int) -> "StackedPostings":
        """The files from `first` up to `stop`."""
        return StackedPostings(self.names[first:stop], self.headings, self._columns, self._bounds[first : stop + 1])

    def by_row(self, of_files: Sequence[int]) -> Ints:
        return np.repeat(np.array(of_files, np.int64), np.diff(self._bounds))

    def any_in_file(self, of_rows: Bools) -> Bools:
        return np.asarray(np.logical_or.reduceat(of_rows, self._bounds[:-1] - self._bounds[0]))


def stacked(postings: Sequence[Posting]) -> StackedPostings | None:
    """None unless every line has as many cells as the header and starts with a digit, as a date does."""
    import pyarrow
    from pyarrow import csv

    headings = headings_of(postings[0].header)
    names = [str(index) for index in range(len(headings))]
    bounds = np.cumsum([0, *(posting.body.count(b"\n") + 1 for posting in postings)])
    try:
        table = csv.read_csv(
            pyarrow.BufferReader(b"\n".join(posting.body for posting in postings)),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(ignore_empty_lines=False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pyarrow.string()), check_utf8=False),
        )
    except pyarrow.ArrowInvalid:
        return None
    columns = _Columns(table.columns)
    if len(table) != bounds[-1] or not np.strings.isdigit(columns[0].astype("S1")).all():
        return None
    return StackedPostings([posting.file.name for posting in postings], headings, columns, bounds)
