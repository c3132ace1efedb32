"""Read a file that `import` wrote, with the source of each of its rows.

The columns are those of the history format and no more. The sources, which the next import needs to let a
later posting win, are in the file's metadata, so that the two are always written together.
"""

import base64
import json
import zlib
from typing import NamedTuple

import numpy as np

from reservebook.errors import DataError
from reservebook.history.reading.data_table import DataTable
from reservebook.history.reading.input_values import InputValues
from reservebook.history.reading.timestamps import read_moments
from reservebook.values.series import Ints

ERCOT_TIME = "America/Chicago"
RECORD_KEY = b"reservebook.import"
RECORD_FORMAT = 1


class DataSource(NamedTuple):
    name: str
    # Empty where it is not known.
    grid: str = ""
    time_zone: str = ERCOT_TIME
    synthetic: bool = False
    # Goes up by one when an importer is corrected, so that values stored before the correction can be told.
    revision: int = 1
    # What was assumed in reading it, as a sentence that every run on its values repeats.
    assumed: str = ""


class SourcedValues(NamedTuple):
    data: InputValues
    source: DataSource
    # Each value's posting time or settlement rank. If the source gives an interval twice, the higher wins.
    # 0 is unknown, and never wins or loses.
    posted: Ints


class StoredInput(NamedTuple):
    """One file of a history folder."""

    # The input's name. If another source gives the input at a finer step, this one's step and source are added.
    column: str
    data: InputValues
    sources: list[DataSource]
    source_of_row: Ints
    posted: Ints

    @property
    def source_names(self) -> list[str]:
        return list(dict.fromkeys(source.name for source in self.sources))

    def by_source(self) -> list[SourcedValues]:
        if len(self.sources) == 1 and len(self.posted):
            return [SourcedValues(self.data, self.sources[0], self.posted)]
        rows = [self.source_of_row == index for index in range(len(self.sources))]
        return [
            SourcedValues(self.data.where(own), source, self.posted[own])
            for source, own in zip(self.sources, rows, strict=True)
            if own.any()
        ]


class _StoredRows(NamedTuple):
    name: str
    sources: list[DataSource]
    source_of_row: Ints

    def place(self, index: int) -> str:
        return f"{self.name}, row {index + 1} (imported from {self.sources[self.source_of_row[index]].name})"


def read_stored(table: DataTable) -> StoredInput:
    try:
        record = json.loads(table.metadata[RECORD_KEY])
        if record["format"] != RECORD_FORMAT:
            raise DataError(f"{table.name} was imported by a later reservebook, in format {record['format']}.")
        *times, column = range(len(table.keys))
        starts, *publish = (moments.seconds for moments in read_moments(table, times, "UTC", None))
        values = table.numbers(column)
        source_of_row, posted = (_unpacked(record[key], len(values)) for key in ("source_of_row", "posted"))
        if table.headings[column] != record["column"] or np.isnan(values).any():
            raise ValueError
        sources = [DataSource(**fields) for fields in record["sources"]]
        origin = _StoredRows(table.name, sources, source_of_row)
        data = InputValues(record["input"], record["step"], starts, publish[0] if publish else None, values, origin)
        return StoredInput(record["column"], data, sources, source_of_row, posted)
    except (ValueError, KeyError, TypeError, zlib.error):
        raise DataError(f"{table.name} was changed after it was imported. Move it out of the folder.") from None


def _unpacked(text: str, count: int) -> Ints:
    data = zlib.decompressobj().decompress(base64.b64decode(text), 8 * count + 8)
    if len(data) != 8 * count:
        raise ValueError
    return np.cumsum(np.frombuffer(data, "<i8"), dtype=np.int64)
