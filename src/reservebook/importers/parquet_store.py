"""Write an imported input as a Parquet file, which history/stored_input.py reads back."""

import base64
import json
import zlib
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from reservebook.history import layout
from reservebook.history.stored_input import RECORD_FORMAT, RECORD_KEY, DataSource, StoredInput
from reservebook.values.calendar import DAY
from reservebook.values.series import Ints

_UNSET = (("revision", 1), ("assumed", ""))


def to_parquet(stored: StoredInput) -> bytes:
    data = stored.data
    if data.step:
        times = {"interval_start": data.starts, "publish_time": data.publish}
        kind = pa.timestamp("us", "UTC")
        columns = {name: pa.array(each * 10**6, kind) for name, each in times.items() if each is not None}
    else:
        columns = {"date": pa.array((data.starts // DAY).astype(np.int32), pa.date32())}
    record = {
        "format": RECORD_FORMAT,
        "input": data.name,
        "column": stored.column,
        "step": data.step,
        "sources": [_fields(source) for source in stored.sources],
        "source_of_row": _packed(stored.source_of_row),
        "posted": _packed(stored.posted),
    }
    metadata = {
        RECORD_KEY: json.dumps(record).encode(),
        layout.INPUT_KEY: data.name.encode(),
        layout.STEP_KEY: str(data.step).encode(),
    }
    if any(source.synthetic for source in stored.sources):
        metadata[layout.SYNTHETIC_KEY] = b"true"
    if assumed := dict.fromkeys(source.assumed for source in stored.sources if source.assumed):
        metadata[layout.ASSUMED_KEY] = "\n".join(assumed).encode()
    content = pa.BufferOutputStream()
    pq.write_table(
        pa.table({**columns, stored.column: data.values}, metadata=metadata),
        content,
        compression="zstd",
        use_dictionary=False,
        column_encoding=dict.fromkeys(columns, "DELTA_BINARY_PACKED"),
    )
    return bytes(content.getvalue().to_pybytes())


def _fields(source: DataSource) -> dict[str, Any]:
    """Later fields are written only where set, so that importing the same files again changes no byte."""
    return {key: value for key, value in source._asdict().items() if (key, value) not in _UNSET}


def _packed(numbers: Ints) -> str:
    return base64.b64encode(zlib.compress(np.diff(numbers, prepend=0).astype("<i8").tobytes())).decode()
