"""ERCOT's Fuel Mix workbooks: a sheet a month, a row for each day and fuel, MWh in each quarter of an hour."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from reservebook.errors import DataError
from reservebook.files.cells import heading, shown, squeezed
from reservebook.history.reading.clock_changes import day_length
from reservebook.history.reading.data_table import DataTable
from reservebook.history.reading.input_values import InputValues
from reservebook.history.reading.text_columns import CellError, text_at, to_texts
from reservebook.history.reading.timestamps import read_dates
from reservebook.history.stored_input import ERCOT_TIME, DataSource, SourcedValues
from reservebook.importers.batch import ERCOT, ImportBatch
from reservebook.importers.download_format import DownloadFormat
from reservebook.values.calendar import Clock, day_of
from reservebook.values.series import Floats, Ints

_SOURCE = DataSource("Fuel Mix", ERCOT)
# Revision 1 of 'load' was all generation, with storage charging still in it.
_LOAD_SOURCE = _SOURCE._replace(revision=2)
_STEP, _QUARTERS = 900, 96
# Clocks change at 02:00, after the eighth quarter of the day.
_CHANGE = 8
_CHARGING = "storage_charging"
# Each input with its spellings, squeezed.
_SPELLINGS = {
    "wind": "wind wnd",
    "solar": "solar sun",
    "coal_output": "coal",
    "gas_output": "gas",
    "gas_cc_output": "gascc",
    "nuclear_output": "nuclear",
    "hydro_output": "hydro",
    "biomass_output": "biomass",
    "other_output": "other oth",
}
_INPUTS = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_KNOWN = {*_SPELLINGS, _CHARGING}
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_SETTLEMENTS = {"initial": 1, "final": 2, "trueup": 3}
_JOINED = re.compile(r"(\d+/\d+/\d+)\s*[-_]\s*(.+)")


class _Columns(NamedTuple):
    quarters: list[int]
    # The repeated autumn hour's four columns, and whether their headings say which times they are.
    extra: list[int]
    extra_is_timed: bool


@dataclass(frozen=True)
class _FuelRow:
    index: int
    # As written, since a year may have two rows that are one fuel under two spellings.
    label: str
    rank: int

    @property
    def input(self) -> str:
        """The input that the row gives. A fuel that is not known gives one named after it."""
        key = squeezed(self.label)
        if re.search("^wsl|wsl$|storageload|(?<!dis)charg", key):
            return _CHARGING
        return _INPUTS.get(key, f"{heading(self.label)}_output")


class _Day(NamedTuple):
    """One input on one day."""

    starts: Ints
    values: Floats
    row: _FuelRow


def _read(table: DataTable, file_name: str, batch: ImportBatch) -> None:
    columns = _find_columns(table)
    cells = np.column_stack([_energy(table, column, batch) for column in columns.quarters + columns.extra])
    days = _rows_by_day(table, columns, cells, file_name, batch)
    every_row = [row for rows in days.values() for row in rows]
    _make_charging_negative(every_row, cells, file_name, batch)
    _remark_on_fuels(every_row, cells, file_name, batch)
    # A fuel that is not known may be new, and start on any day. The others belong on every day of the sheet.
    expected = {row.input for row in every_row} & _KNOWN
    parts: dict[str, list[_Day]] = defaultdict(list)
    generation = []
    for day, listed in sorted(days.items()):
        rows = _distinct(table, day, listed, cells, batch)
        power = _in_time_order(cells[[row.index for row in rows]] * 4, day, columns) if rows else None
        if power is None:
            if rows:
                batch.remark(
                    f"{day} is left as a gap: its headings do not say with certainty which quarter-hour each value "
                    "is for, as on clock-change days before 2017.",
                    file_name,
                )
            continue
        inputs = np.array([row.input for row in rows])
        totals = {row.input: power[inputs == row.input].sum(axis=0) for row in rows}
        if _CHARGING in totals:
            totals[_CHARGING] = 0 - totals[_CHARGING]
        if lacking := expected - set(inputs):
            fuels = ", ".join(sorted(name.removesuffix("_output").replace("_", " ") for name in lacking))
            batch.remark(f"{day} has no row for {fuels}, so its load is a gap.", table.name)
        else:
            totals["load"] = power.sum(axis=0)
        expected |= {row.input for row in rows}
        if np.isnan(power).any():
            batch.remark("some quarter-hours have an empty cell, which leaves a gap in the load.", table.name)
        # The current year's workbook may hold zeros for days still to come.
        reported = np.nan_to_num(power).any(axis=0)
        starts = (Clock(ERCOT_TIME).midnight(day) + _STEP * np.arange(power.shape[1]))[reported]
        for name, values in totals.items():
            parts[name].append(_Day(starts, values[reported], next((r for r in rows if r.input == name), rows[0])))
        generation.append(_Day(starts, power[inputs != _CHARGING].sum(axis=0)[reported], rows[0]))
    for name, input_days in parts.items():
        if batch.wants(name):
            data, ranks = _joined(table, name, input_days)
            batch.add(data, _LOAD_SOURCE if name == "load" else _SOURCE, ranks)
    if "load" in parts and batch.wants("load"):
        data, ranks = _joined(table, "load", generation)
        batch.superseded.append(SourcedValues(data, _SOURCE, ranks))
        if _CHARGING in parts:
            batch.remark("Fuel Mix has no metered load: 'load' is all generation, less storage charging.")
        else:
            batch.remark("with no metered load and no row for storage charging, 'load' is all generation.", file_name)


def _joined(table: DataTable, name: str, days: list[_Day]) -> tuple[InputValues, Ints]:
    """The input's values without its gaps, and the rank of the settlement that each comes from."""
    counts = [len(day.starts) for day in days]
    starts, values = np.concatenate([day.starts for day in days]), np.concatenate([day.values for day in days])
    indices = np.repeat([day.row.index for day in days], counts)
    kept = ~np.isnan(values)
    data = InputValues(name, _STEP, starts, None, values.round(6), table.rows, indices)
    return data.where(kept), np.repeat([day.row.rank for day in days], counts)[kept]


def _make_charging_negative(rows: list[_FuelRow], cells: Floats, file_name: str, batch: ImportBatch) -> None:
    """ERCOT writes charging as negative generation. A sheet that gives the amount taken means the same."""
    for label in sorted({row.label for row in rows if row.input == _CHARGING}):
        own = [row.index for row in rows if row.label == label]
        if np.nansum(cells[own]) > 0:
            cells[own] *= -1
            batch.remark(f"the row {shown(label)} is positive, and is read as the energy storage took.", file_name)


def _remark_on_fuels(rows: list[_FuelRow], cells: Floats, file_name: str, batch: ImportBatch) -> None:
    has_charging = any(row.input == _CHARGING for row in rows)
    for label, name in sorted({(row.label, row.input) for row in rows if row.input not in _KNOWN}):
        batch.remark(f"{shown(label)} is not a known fuel. It counts in 'load', and gives '{name}'.", file_name)
        if has_charging and (cells[[row.index for row in rows if row.label == label]] < 0).any():
            batch.remark(
                f"{shown(label)} is negative at times. If that is charging which the row for storage charging "
                "also holds, 'load' is too low by as much.",
                file_name,
            )


def _find_columns(table: DataTable) -> _Columns:
    first = (table.find("total", "dailymwh") or 0) + 1
    quarters = [column for column in range(first, len(table.keys)) if "dst" not in table.keys[column]]
    extra = [column for column in range(first, len(table.keys)) if "dst" in table.keys[column]]
    repeated = list(range(_CHANGE - 3, _CHANGE + 1))
    if not extra and [_quarter(table.headings[column]) for column in quarters[_CHANGE : _CHANGE + 4]] == repeated:
        quarters, extra = quarters[:_CHANGE] + quarters[_CHANGE + 4 :], quarters[_CHANGE : _CHANGE + 4]
    quarters = quarters[:_QUARTERS]
    # Columns count by position, because a few of ERCOT's sheets have a mistyped heading.
    right = sum(_quarter(table.headings[column]) == position for position, column in enumerate(quarters, 1))
    if len(quarters) < _QUARTERS or right < _QUARTERS - 4:
        raise DataError(
            f"{table.name}: the columns after the total are not the 96 quarter-hours ending 0:15 to 0:00, "
            "so this layout of Fuel Mix cannot be read."
        )
    return _Columns(quarters, extra, [_quarter(table.headings[column]) for column in extra] == repeated)


def _quarter(heading: str) -> int | None:
    """Which quarter of the day a heading ends, from 1."""
    if match := re.search(r"(\d\d?):(\d\d)(?::\d\d)?\s*([AP]M)?", heading):
        hour = int(match[1]) % 12 + 12 * (match[3] == "PM") if match[3] else int(match[1])
        return round((hour * 60 + int(match[2])) / 15) or _QUARTERS
    with suppress(ValueError, OverflowError):
        return round(float(heading) * _QUARTERS) or _QUARTERS
    return _QUARTERS if heading.startswith(("1900-01-01", "1899-12-3")) else None


def _energy(table: DataTable, column: int, batch: ImportBatch) -> Floats:
    """A column's MWh. ERCOT's own files hold a few broken cells, which no user can put right."""
    with suppress(DataError):
        return table.numbers(column)
    broken = table.not_numbers(column)
    cell = shown(text_at(table.texts(column), int(np.argmax(broken))))
    if "dst" not in table.keys[column]:
        batch.remark(f"a cell such as {cell} is not a number, and is a gap.", table.rows.place(int(np.argmax(broken))))
    return table.numbers(column, gaps=broken)


def _rows_by_day(
    table: DataTable, columns: _Columns, cells: Floats, file_name: str, batch: ImportBatch
) -> dict[date, list[_FuelRow]]:
    count = len(cells)

    def column_of(*keys: str) -> list[str]:
        column = table.find(*keys)
        texts = to_texts([""] * count) if column is None else table.texts(column)
        return [text_at(texts, index) for index in range(count)]

    dates, labels = column_of("date", "datefuel"), column_of("fuel", "fueltype")
    if not any(labels):
        matches = [_JOINED.fullmatch(text) for text in dates]
        labels = [match[2] if match else "" for match in matches]
        dates = [match[1] if match else text for match, text in zip(matches, dates, strict=True)]
    if any(serials := [re.fullmatch(r"(\d{5})(?:[.,]0+)?", text) for text in dates]):
        batch.remark("the dates are bare numbers, and are read as Excel's days since 1900.", file_name)
        dates = [
            str(_EXCEL_DAY_ZERO + timedelta(int(serial[1]))) if serial else text
            for serial, text in zip(serials, dates, strict=True)
        ]
    # A row with no quarter-hours is a subtotal, or a day still to come.
    filled = np.asarray(~np.isnan(cells).all(axis=1))
    # But beside filled rows, blank charging or a fuel whose cells are all broken must leave a gap in the load.
    filled_dates = {text for text, keep in zip(dates, filled, strict=True) if keep}
    first_cells = table.texts(columns.quarters[0])
    for index in np.flatnonzero(~filled).tolist():
        if labels[index] and dates[index] in filled_dates:
            filled[index] = bool(text_at(first_cells, index)) or _FuelRow(index, labels[index], 0).input == _CHARGING
    ranks = [_SETTLEMENTS.get(squeezed(text), 0) for text in column_of("settlementtype")]
    days: dict[date, list[_FuelRow]] = defaultdict(list)
    with table.blaming(table.find("date", "datefuel") or 0):
        texts = to_texts(text if keep else "" for text, keep in zip(dates, filled, strict=True))
        numbers, undated = read_dates(texts, batch.date_order or "mdy")
        for index in np.flatnonzero(filled).tolist():
            if undated[index] or not labels[index]:
                raise CellError(index, "does not give the row a date and a fuel")
            if not re.match("(grand|sub|daily)?total", squeezed(labels[index])):
                days[day_of(int(numbers[index]))].append(_FuelRow(index, labels[index], ranks[index]))
    return days


def _distinct(table: DataTable, day: date, rows: list[_FuelRow], cells: Floats, batch: ImportBatch) -> list[_FuelRow]:
    """One row for each fuel, from its latest settlement; or none, if two rows disagree."""
    latest: dict[str, _FuelRow] = {}
    for row in sorted(rows, key=lambda row: -row.rank):
        first = latest.setdefault(squeezed(row.label), row)
        if first.rank == row.rank and not np.array_equal(cells[first.index], cells[row.index], equal_nan=True):
            numbers = " and ".join(f"row {table.rows.number(each.index)}" for each in (first, row))
            batch.remark(f"{numbers} give different values for {row.label} on {day}, so that day is a gap.", table.name)
            return []
    return list(latest.values())


def _in_time_order(power: Floats, day: date, columns: _Columns) -> Floats | None:
    """A day's values for each quarter-hour that really passed, or None if the layout leaves doubt."""
    count = day_length(day, ERCOT_TIME) // _STEP
    regular, extra = power[:, :_QUARTERS], power[:, _QUARTERS:]
    used = np.asarray(np.nan_to_num(power).any(axis=0))
    if count > _QUARTERS:
        timed = columns.extra_is_timed and used.all()
        return np.hstack([regular[:, :_CHANGE], extra, regular[:, _CHANGE:]]) if timed else None
    if used[_QUARTERS:].any():
        return None
    if count < _QUARTERS:
        skipped = np.arange(_CHANGE, _CHANGE + 4)
        empty = np.flatnonzero(~used[:_QUARTERS])
        return np.delete(regular, skipped, axis=1) if np.array_equal(empty, skipped) else None
    return regular


FORMATS = [DownloadFormat(_SOURCE.name, ["datefuel|date total|dailymwh"], _read, fewest_columns=_QUARTERS + 1)]
