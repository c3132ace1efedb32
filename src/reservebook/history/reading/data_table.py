"""A table of any origin: its headings, its columns, and where each row is."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reservebook.errors import DataError
from reservebook.files.cells import DecimalMark, shown, squeezed, to_number, without_percent
from reservebook.history.reading.text_columns import CellError, Texts, is_gap, text_at, to_numbers
from reservebook.values.amounts import per_cent
from reservebook.values.series import Bools, Floats, Ints
from reservebook.values.units import Unit

LARGEST = 1e15


class Moments(NamedTuple):
    """A column of times, as seconds since 1970."""

    seconds: Ints
    # Where the seconds are UTC. Elsewhere they are what a local clock showed.
    exact: Bools
    missing: Bools
    # Where the cell itself marks the repeated autumn hour, as in '02:00 DST'.
    repeated: Bools


@dataclass(frozen=True)
class Rows:
    """Names a row's file and number for an error, without keeping the table in memory."""

    name: str
    # Each row's number in its file, or None where rows simply count from 1.
    numbers: Ints | None = None

    def number(self, index: int) -> int:
        return int(index + 1 if self.numbers is None else self.numbers[index])

    def place(self, index: int) -> str:
        return f"{self.name}, row {self.number(index)}"


class DataTable(ABC):
    # The number of rows, if the file states it. Otherwise 0.
    known_length = 0

    def __init__(self, name: str, headings: list[str]) -> None:
        self.name = name
        self.headings = headings
        self.keys = [squeezed(heading) for heading in headings]
        self.metadata: dict[bytes, bytes] = {}
        # How it was read so far. Each completes a sentence that starts with the table's name and a colon.
        self.notes: list[str] = []

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    @cached_property
    def rows(self) -> Rows:
        return Rows(self.name)

    @abstractmethod
    def texts(self, column: int) -> Texts: ...

    def moments(self, column: int) -> Moments | None:
        """The column, if the file stores it as times and not as text."""
        return None

    def release(self) -> None:  # noqa: B027
        """Drop whatever was kept only to read further columns quickly."""

    def find(self, *keys: str) -> int | None:
        """The column under the first of these headings that the table has."""
        for key in keys:
            if self.keys.count(key) > 1:
                raise DataError(f"{self.name}: the column '{self.headings[self.keys.index(key)]}' appears twice.")
            if key in self.keys:
                return self.keys.index(key)
        return None

    def numbers(self, column: int, gaps: Bools | None = None, unit: Unit | None = None) -> Floats:
        """The column as finite numbers, with NaN for a gap. Cells marked in `gaps` are not read.

        A cell such as 25% is 25 if `unit` is %, 0.25 if it is a plain number, and otherwise an error.
        """
        with self.blaming(column):
            values = self._numbers(column, gaps, unit)
            may_be_huge = len(values) and not self._is_bounded(column)
            if may_be_huge and max(np.fmax.reduce(values), -np.fmin.reduce(values)) > LARGEST:
                raise CellError(int(np.nanargmax(np.abs(values))), "is infinite, or too large to be real")
        return values

    def not_numbers(self, column: int) -> Bools:
        """Which cells are neither a number nor a gap."""
        texts, mark = self._number_texts(column)
        distinct, inverse = np.unique(texts, return_inverse=True)
        cells = [text_at(distinct, index) for index in range(len(distinct))]
        wrong = [not is_gap(cell) and to_number(without_percent(cell), mark) is None for cell in cells]
        return np.array(wrong, bool)[inverse]

    def _numbers(self, column: int, gaps: Bools | None, unit: Unit | None) -> Floats:
        texts, mark = self._number_texts(column)
        return to_numbers(texts if gaps is None else np.where(gaps, b"", texts), mark, per_cent(unit))

    def _is_bounded(self, column: int) -> bool:
        """Whether the column's type keeps every number below `LARGEST`."""
        return False

    def _number_texts(self, column: int) -> tuple[Texts, DecimalMark]:
        return self.texts(column), "."

    @contextmanager
    def blaming(self, column: int) -> Iterator[None]:
        """Turn a CellError into a DataError that names the file, row, column and text."""
        try:
            yield
        except CellError as error:
            raise DataError(self._describe(column, error)) from None

    def refuse(self, column: int, wrong: Bools, cause: str) -> None:
        """Raise an error for the first cell marked in `wrong`, if there is one."""
        if wrong.any():
            raise DataError(self._describe(column, CellError(int(np.argmax(wrong)), cause)))

    def _describe(self, column: int, error: CellError) -> str:
        place = self.rows.place(error.index)
        if error.other is not None:
            first, second = sorted(self.rows.number(index) for index in (error.index, error.other))
            place = f"{self.name}, row {first} and row {second}"
        cell = shown(text_at(self.texts(column), error.index))
        return f"{place}: {cell} in column '{self.headings[column]}' {error.cause}."


def split_unit(heading: str) -> tuple[str, str]:
    """'Load (MW)' as 'Load' and 'MW'. The unit is empty if the heading gives none."""
    match = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", heading.strip(), re.DOTALL)
    return (match[1], match[2].strip()) if match else (heading, "")
