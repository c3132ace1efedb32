"""Importing a table that is already in the history format, as gridstatus's load is."""

from typing import Literal

import numpy as np

from reservebook.errors import DataError
from reservebook.history import layout
from reservebook.history.columns import HistoryTable
from reservebook.history.need import Need
from reservebook.history.reading.data_table import DataTable, split_unit
from reservebook.history.stored_input import DataSource
from reservebook.importers.batch import ImportBatch
from reservebook.importers.unit_conversion import (
    check_convertible,
    in_history_units,
    is_amount,
    is_dated,
    known_unit,
    standard_unit,
)


def read_history_format(table: DataTable, batch: ImportBatch) -> None:
    synthetic = layout.is_synthetic(table)
    source = DataSource("synthetic history" if synthetic else "history file", "", batch.time_zone, synthetic)
    # Importing an imported file again must not lose its mark.
    source = source._replace(assumed=table.metadata.get(layout.ASSUMED_KEY, b"").decode(errors="replace"))
    reader = HistoryTable(table, batch.date_order)
    for name, column in layout.input_columns(table):
        if not name.isidentifier() or len(name) > 60 or _is_text(table, column):
            if name != "time":
                batch.remark(
                    f"the column '{table.headings[column][:60]}' is not an input, and is left out.", table.name
                )
            continue
        if not batch.wants(name):
            continue
        written = split_unit(table.headings[column])[1]
        try:
            unit = known_unit(written)
            if written:
                check_convertible(name, unit)
        except ValueError as error:
            raise DataError(f"{table.name}, column '{table.headings[column]}': {error}") from None
        combine: Literal["mean", "sum"] = "sum" if is_amount(name, unit) else "mean"
        kind = _kind(table, name)
        lead = batch.lead if kind == "forecast" and table.find(*layout.PUBLISHED) is None else None
        need = Need(
            name, kind if lead is None else "series", 0, batch.time_zone, combine, written or standard_unit(name) or ""
        )
        notes: list[str] = []
        data = reader.read(column, need, notes)
        batch.remark_all(notes)
        if data is None:
            batch.remark(f"the column for '{name}' is empty.", table.name)
            continue
        if data.empty:
            batch.remark(f"empty or error cells under '{name}' are gaps.", table.name)
        if need.kind != "dated" and not data.step:
            raise DataError(f"{table.name} has one time only, so the length of its intervals cannot be told.")
        if lead is None:
            batch.add(in_history_units(data, unit), source)
        else:
            batch.add_at_lead(in_history_units(data, unit), source, lead)


def _kind(table: DataTable, name: str) -> Literal["series", "forecast", "dated"]:
    """With no spec to say so, an input's kind goes by its name, or else by the table's time columns."""
    timed = layout.time_columns(table, published=True)
    if is_dated(name):
        return "dated"
    if timed is None:
        if standard_unit(name) or table.find("time", "hour") is not None:
            raise DataError(
                f"{table.name} has dates, but no interval_start or hour ending column. Say which column holds "
                "the times, and whether they start or end an interval, in a mapping, and give that with --mapping."
            )
        return "dated"
    published = timed.publish is not None and not standard_unit(name)
    return "forecast" if published or name.endswith("forecast") else "series"


def _is_text(table: DataTable, column: int) -> bool:
    try:
        table.numbers(column)
    except DataError:
        # Percentages are numbers here. Whether the input may have them is checked when it is read.
        return bool(np.isnan(table.numbers(column, gaps=table.not_numbers(column), unit=known_unit("%"))).all())
    return False
