"""ERCOT's yearly workbooks of hourly wind, and solar, output with installed capacity."""

import numpy as np

from reservebook.history.importers.conversion import as_dated
from reservebook.history.importers.findings import ERCOT, ERCOT_TIME, Findings, Source
from reservebook.history.importers.yearly import yearly_axis
from reservebook.history.reading.piece import Piece
from reservebook.history.reading.stamps import holds_dates
from reservebook.history.reading.table import Table
from reservebook.history.reading.timing import TimeColumns
from reservebook.values.calendar import HOUR

_COLUMNS = {
    "load": ("ercotloadmw", "ercotload"),
    "wind": ("totalwindoutputmw", "ercotwindgen"),
    "solar": ("totalsolaroutputmw", "ercotpvgrgen"),
    "wind_capacity": ("totalwindinstalledmw",),
    "solar_capacity": ("totalsolarinstalledmw",),
}


def read_hourly_output(table: Table, name: str, findings: Findings) -> None:
    # The sheet of yearly extremes has the same headings, but no times.
    if not holds_dates(table, 0):
        return
    ending = "ending" in table.keys[0]
    if not ending:
        findings.remark(
            "each value seems to be a snapshot, and is taken for the hour that starts at its time.", table.name
        )
    columns = {key: column for key, spellings in _COLUMNS.items() if (column := table.find(*spellings)) is not None}
    axis = yearly_axis(table, TimeColumns(0, ending), *next(iter(columns.items())), findings)
    for key, column in columns.items():
        if findings.wants(key):
            piece = axis.piece(key, table.numbers(column), step=HOUR)
            if len(piece.starts):
                findings.add(_dated(piece) if key.endswith("capacity") else piece, Source(name, ERCOT))


def _dated(hourly: Piece) -> Piece:
    # A workbook may end with the first hour of the next year, which that year's workbook also gives.
    return as_dated(hourly.where(np.arange(max(1, len(hourly.starts) - 1))), ERCOT_TIME)
