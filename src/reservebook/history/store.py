"""A history: the files or DataFrames behind a run, read only as far as the run needs."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from reservebook.errors import DataError
from reservebook.files.archives import DataFile, data_files
from reservebook.files.cells import squeezed
from reservebook.history import layout
from reservebook.history.columns import HistoryTable
from reservebook.history.need import Need
from reservebook.history.outdated_load import outdated_notes
from reservebook.history.reading.data_table import DataTable
from reservebook.history.reading.input_values import InputValues
from reservebook.history.reading.open_tables import tables_in
from reservebook.history.reading.timestamps import DateOrder
from reservebook.history.resample import assembled
from reservebook.history.source_choice import best_source, fine_enough
from reservebook.values.calendar import Clock
from reservebook.values.series import Dated, Forecast, Series

if TYPE_CHECKING:
    import pandas as pd

InputData = Series | Forecast | Dated
# Names the raw download that has these squeezed headings, so that it is refused and not misread. Otherwise None.
DownloadName = Callable[[list[str]], str | None]
# Each thread holds a file's times in memory while it reads.
_MOST_THREADS = 8


class _Column(NamedTuple):
    position: int
    # Whether `import` stored it under another heading, since another source gives the input at a finer step.
    is_apart: bool


class _Part(NamedTuple):
    """What one column of one table gives for an input."""

    data: InputValues | None
    notes: list[str]
    is_apart: bool


class History:
    """Folders, CSV, Parquet, Excel, zips of them, or DataFrames, in the history format."""

    def __init__(
        self,
        sources: "Sequence[str | Path | pd.DataFrame]",
        *,
        date_order: DateOrder | None = None,
        as_of: date | None = None,
        download_name: DownloadName = lambda keys: None,
    ) -> None:
        if date_order not in (None, "mdy", "dmy"):
            raise DataError(f"The date order must be 'mdy' or 'dmy', not {date_order!r}.")
        self._date_order, self._download_name = date_order, download_name
        # Nothing from this day on is read, but for dated inputs, which may hold projections.
        self.as_of = as_of
        self._tables: list[DataTable] = []
        self._skipped_notes: list[str] = []
        self._inputs: dict[Need, InputData | None] = {}
        self._notes: dict[str, list[str]] = defaultdict(list)
        labels = [self._add(source, number) for number, source in enumerate(sources, 1)]
        self.label = (", ".join(labels) or "no data") if len(labels) <= 3 else f"{labels[0]} and {len(labels) - 1} more"
        self.synthetic = any(layout.is_synthetic(table) for table in self._tables)
        self._columns = {table: layout.input_columns(table) for table in self._tables}
        self.names = frozenset(name for inputs in self._columns.values() for name, _ in inputs) | {
            name.decode(errors="replace") for table in self._tables if (name := table.metadata.get(layout.INPUT_KEY))
        }

    def known_on(self, day: date) -> "History":
        """The same history, as it was known when a day began."""
        earlier = copy(self)
        earlier.as_of, earlier._inputs, earlier._notes = min(day, self.as_of or day), {}, defaultdict(list)
        return earlier

    def read(self, needs: Sequence[Need]) -> dict[str, InputData]:
        """The inputs at their declared steps. One that is absent, or holds no value, is left out."""
        if unread := [need for need in dict.fromkeys(needs) if need not in self._inputs]:
            self._load(unread)
        return {need.name: loaded for need in needs if (loaded := self._inputs[need]) is not None}

    def notes_for(self, names: Iterable[str]) -> list[str]:
        """What a user should know about how these inputs, already read, were taken."""
        notes = [note for name in sorted(names) for note in self._notes.get(name, [])]
        return list(dict.fromkeys(self._skipped_notes + notes))

    def _load(self, needs: list[Need]) -> None:
        wanted = {table: own for table in self._tables if (own := self._columns_for(table, needs))}
        # Decoding runs outside the interpreter's lock, so files are read side by side, and the longest starts first.
        longest_first = sorted(wanted, key=lambda table: table.known_length, reverse=True)
        threads = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
        try:
            reading = {table: threads.submit(self._read_table, table, wanted[table]) for table in longest_first}
            for need in needs:
                holders = [reading[table] for table in wanted if need in wanted[table]]
                # Each part is let go once it is used, so that the next input can take its memory.
                parts = [part for holder in holders for part in holder.result().pop(need)]
                notes = [note for part in parts for note in part.notes]
                self._inputs[need] = assembled(_datasets(parts, need, notes), need, notes)
                self._notes[need.name] += notes
        finally:
            # After an error or Ctrl-C, the files not yet begun are left unread.
            threads.shutdown(cancel_futures=True)

    def _columns_for(self, table: DataTable, needs: list[Need]) -> dict[Need, list[_Column]]:
        """For each input that the table has: the column with its name, or else those that `import` stored apart."""
        inputs, found = self._columns[table], {}
        for need in needs:
            named = [_Column(at, is_apart=False) for name, at in inputs if squeezed(name) == squeezed(need.name)]
            if len(named) > 1:
                raise DataError(f"{table.name}: the column '{need.name}' appears twice.")
            if named or table.metadata.get(layout.INPUT_KEY) == need.name.encode():
                found[need] = named or [_Column(at, is_apart=True) for _, at in inputs]
        return found

    def _read_table(self, table: DataTable, columns: dict[Need, list[_Column]]) -> dict[Need, list[_Part]]:
        reader = HistoryTable(table, self._date_order)

        def read(need: Need, column: _Column) -> _Part:
            notes: list[str] = []
            data = reader.read(column.position, need, notes)
            if data and (data := self._known(data, need)):
                notes += [f"{table.name}: {note}" for note in table.notes]
                notes += [*layout.assumed_notes(table), *outdated_notes(table)]
            return _Part(data, notes, column.is_apart)

        found = {need: [read(need, column) for column in own] for need, own in columns.items()}
        table.release()
        return found

    def _known(self, data: InputValues, need: Need) -> InputValues | None:
        if self.as_of is None or need.kind == "dated":
            return data
        cut = Clock(need.time_zone).midnight(self.as_of)
        known = data.where((data.starts if data.publish is None else data.publish) < cut)
        return known if len(known.starts) else None

    def _add(self, source: "str | Path | pd.DataFrame", number: int) -> str:
        """Add a source's tables, and return a short name for it."""
        refusals: list[str] = []
        if not isinstance(source, str | os.PathLike):
            import pandas as pd

            from reservebook.history.reading.arrow_table import frame_table

            if not isinstance(source, pd.DataFrame):
                raise DataError(f"History must be a path or a DataFrame, not a {type(source).__name__}.")
            tables: list[DataTable] = [frame_table(source, f"DataFrame {number}")]
            name, label = tables[0].name, "a DataFrame"
        else:
            path = Path(source).expanduser()
            name, label, tables = str(path), path.resolve().name, []
            for file in data_files(path):
                tables += history_tables(file, self._download_name, refusals)
        if not any(layout.is_header(table.keys) for table in tables):
            raise DataError(refusals[0] if refusals else _no_history(name, tables))
        self._tables += tables
        if refusals:
            more = f" So are {len(refusals) - 1:,} more files." if len(refusals) > 1 else ""
            self._skipped_notes.append(f"Not read: {refusals[0]}{more}")
        return label


def _datasets(parts: list[_Part], need: Need, notes: list[str]) -> list[InputValues]:
    """The values that an input is put together from."""
    own = [part.data for part in parts if part.data and not part.is_apart]
    apart = [[part.data] for part in parts if part.data and part.is_apart]
    datasets = best_source([own, *apart], need, notes) if apart else own
    return fine_enough(datasets, need) if need.picks_files and need.step else datasets


def history_tables(file: DataFile, download_name: DownloadName, refusals: list[str]) -> list[DataTable]:
    """The tables of a file, or none if it is a raw download, which is added to the refusals."""
    tables = []
    for table in tables_in(file, lambda keys: layout.is_header(keys) or download_name(keys) is not None):
        if layout.INPUT_KEY not in table.metadata and (download := download_name(table.keys)):
            refusals.append(
                f"{file.name} is a raw download ({download}), not in the history format. "
                "Bring it in with `reservebook import FILE --out DIR`, and give that folder as the data."
            )
            return []
        tables.append(table)
    timed = [table for table in tables if layout.is_header(table.keys)]
    # A file with no times is kept, so that a needed input in it is an error and not silently absent.
    return timed or (tables if file.must_be_readable else [])


def _no_history(name: str, tables: list[DataTable]) -> str:
    if not tables:
        return f"{name} holds no history: it is empty, or has no CSV, Parquet or Excel data."
    headings = ", ".join(repr(heading[:30]) for heading in tables[0].headings[:6])
    return (
        f"{tables[0].name} has no interval_start column, nor a date or hour ending; "
        f"its headings start {headings}. {layout.NAME_THE_TIME}"
    )
