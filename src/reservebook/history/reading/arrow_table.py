"""Tables whose columns have types: Parquet files and DataFrames."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from reservebook.errors import DataError
from reservebook.files import limits
from reservebook.history.reading.data_table import DataTable, Moments
from reservebook.history.reading.text_columns import Texts, from_arrow, to_texts
from reservebook.values.series import Bools, Floats
from reservebook.values.units import Unit

if TYPE_CHECKING:
    import pandas as pd

_BATCH = 65_536
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


class ArrowTable(DataTable):
    def __init__(self, name: str, content: "Path | bytes | pa.Table") -> None:
        self.name = name
        self._content = content
        if isinstance(content, pa.Table):
            schema, self.known_length = content.schema, len(content)
        else:
            with self._parquet() as file:
                schema, self.known_length = file.schema_arrow, file.metadata.num_rows
        limits.check_count(name, self.known_length, limits.ROWS, "rows")
        super().__init__(name, schema.names)
        self.metadata = schema.metadata or {}
        self._types = schema.types

    def texts(self, column: int) -> Texts:
        chunks = list(self._chunks(column))
        cells = pa.chunked_array(chunks, None if chunks else pa.string())
        try:
            return from_arrow(cells if cells.type == pa.string() else cells.cast(pa.string()))
        except pa.ArrowException:
            return to_texts("" if cell is None else str(cell) for cell in cells.to_pylist())

    def moments(self, column: int) -> Moments | None:
        kind = self._types[column]
        if not pa.types.is_timestamp(kind):
            return None
        seconds, missing = self._copied(column, "i8", np.int64)
        per_second = _PER_SECOND[kind.unit]
        seconds += per_second // 2
        seconds //= per_second
        exact, repeated = (np.full(len(seconds), flag) for flag in (kind.tz is not None, False))
        return Moments(seconds, exact, missing, repeated)

    def _numbers(self, column: int, gaps: Bools | None, unit: Unit | None) -> Floats:
        kind = self._types[column]
        if not (pa.types.is_integer(kind) or pa.types.is_floating(kind)):
            return super()._numbers(column, gaps, unit)
        code = "f" if pa.types.is_floating(kind) else "i" if pa.types.is_signed_integer(kind) else "u"
        values, missing = self._copied(column, f"{code}{kind.bit_width // 8}", np.float64)
        values[missing if gaps is None else missing | gaps] = np.nan
        return values

    def _is_bounded(self, column: int) -> bool:
        return bool(pa.types.is_integer(kind := self._types[column]) and kind.bit_width <= 32)

    def release(self) -> None:
        pa.default_memory_pool().release_unused()

    def _copied(self, column: int, code: str, wanted: type[np.generic]) -> tuple[NDArray[Any], Bools]:
        """A column's values and nulls. Arrow's own conversion to numpy would import pandas."""
        dtype, at = np.dtype(code), 0
        values, missing = np.empty(self.known_length, wanted), np.zeros(self.known_length, bool)
        for chunk in filter(len, self._chunks(column)):
            validity, data = chunk.buffers()
            place = slice(at, at := at + len(chunk))
            if at > self.known_length:
                break
            values[place] = np.frombuffer(data, dtype, len(chunk), chunk.offset * dtype.itemsize)
            if chunk.null_count:
                bits = np.unpackbits(np.frombuffer(validity, np.uint8), bitorder="little")
                missing[place] = bits[chunk.offset : chunk.offset + len(chunk)] == 0
        if at != self.known_length:
            raise DataError(f"{self.name} is damaged, or changed while it was read.")
        return values, missing

    def _chunks(self, column: int) -> Iterator[Any]:
        """Small batches reuse one buffer, where a whole column would take fresh memory."""
        if isinstance(self._content, pa.Table):
            yield from self._content.column(column).chunks
            return
        with self._parquet() as file:
            for batch in file.iter_batches(_BATCH, columns=[self.headings[column]], use_threads=False):
                yield batch.column(0)

    @contextmanager
    def _parquet(self) -> Iterator[Any]:
        source = pa.BufferReader(self._content) if isinstance(self._content, bytes) else self._content
        try:
            # Buffering ahead is for remote files. Here it would only add threads and a copy.
            with pq.ParquetFile(source, pre_buffer=False) as file:
                yield file
        except (pa.ArrowException, OSError, ValueError) as error:
            cause = str(error).splitlines()[0].rstrip(".")
            raise DataError(f"{self.name} is damaged or cut short, and cannot be read as Parquet: {cause}.") from None


def frame_table(frame: "pd.DataFrame", name: str) -> ArrowTable:
    """A DataFrame, with its index as columns. An index of times with no name is the interval's start."""
    columns = [(str(heading), cells) for heading, cells in frame.items()]
    for level, heading in enumerate(frame.index.names):
        cells = frame.index.get_level_values(level).to_series()
        headings = [each for each, _ in columns]
        if heading is None and cells.dtype.kind == "M" and "date" not in headings:
            heading = "interval_start"
        if heading is not None and str(heading) not in headings:
            columns.append((str(heading), cells))
    table = pa.table([_to_arrow(cells) for _, cells in columns], [heading for heading, _ in columns])
    return ArrowTable(name, table)


def _to_arrow(cells: "pd.Series[Any]") -> Any:
    # Arrow would take the first cell's type, or time zone, for a whole column of mixed objects.
    if cells.dtype == object:
        return pa.array(cells.map(str).where(cells.notna(), "").tolist(), pa.string())
    try:
        return pa.array(cells.copy(), from_pandas=True)
    except (pa.ArrowException, TypeError):
        return _to_arrow(cells.astype(object))
