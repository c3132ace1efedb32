"""Reading a table in the history format, one input at a time."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from reservebook.errors import DataError
from reservebook.files.cells import squeezed
from reservebook.history import layout
from reservebook.history.need import Need
from reservebook.history.reading.data_table import DataTable, split_unit
from reservebook.history.reading.heading_zones import check_abbreviation
from reservebook.history.reading.input_values import InputValues, without_repeats
from reservebook.history.reading.row_times import midnights_of
from reservebook.history.reading.time_axis import TimeAxis
from reservebook.history.reading.timestamps import DateOrder, holds_dates, read_moments
from reservebook.values.calendar import HOUR
from reservebook.values.series import Floats
from reservebook.values.units import PERCENT, parse_unit

# With fewer intervals than this, the spacing of the rows may not show the step.
_FEW_INTERVALS = 24
# These workbooks do not tell which cells are formatted as percentages.
_XLS_SHEET = re.compile(r"(?i)\.xlsb?, sheet ")
GIVE_A_LEAD = "To assume how long before each interval it was published, import it with --lead, such as --lead 24h."


@dataclass
class HistoryTable:
    """Reads the inputs of one table. Its time columns are parsed once and shared between them."""

    table: DataTable
    date_order: DateOrder | None
    _axes: dict[tuple[str, bool], TimeAxis] = field(default_factory=dict)

    def read(self, column: int, need: Need, notes: list[str]) -> InputValues | None:
        """The input's values at the file's own step, or None if the column is empty."""
        table = self.table
        _check_unit(table, column, need)
        # With no unit asked for, as in an import, a cell is taken as it is shown.
        unit = parse_unit(need.unit or "%") if _is_unit(need.unit) else None
        values = table.numbers(column, unit=unit)
        # The first cell usually settles it, without a pass over the column.
        if np.isnan(values[:1]).all() and np.isnan(values).all():
            return None
        if need.unit and unit == PERCENT and _XLS_SHEET.search(table.name) and np.nanmax(np.abs(values)) <= 2:
            notes.append(
                f"{table.name}: '{need.name}' is at most {np.nanmax(values):g}%. If Excel shows 100 times that, "
                "save the file as .xlsx, since this format's percentages cannot be told from plain numbers."
            )
        if need.kind == "dated":
            return self._dated(values, need)
        forecast = need.kind == "forecast"
        columns = layout.time_columns(table, published=forecast)
        if columns is None:
            raise DataError(
                f"{table.name} has '{table.headings[column]}' but no interval_start column, nor a date and "
                f"hour ending. {layout.NAME_THE_TIME}"
            )
        if forecast and columns.publish is None:
            raise DataError(
                f"{table.name}: '{need.name}' is a forecast, so the file needs a publish_time column. {GIVE_A_LEAD}"
            )
        key = (need.time_zone, forecast)
        if key not in self._axes:
            self._axes[key] = TimeAxis(table, columns, need.time_zone, self.date_order)
        axis = self._axes[key]
        hours = table.keys[columns.time] in layout.HOUR_ENDS and axis.spacing.step % HOUR == 0
        step = HOUR if hours else layout.stated_step(table)
        if step is None and axis.spacing.total < _FEW_INTERVALS:
            step = interval_length(table, need.time_zone, self.date_order)
        data = axis.read(need.name, values, step=step, expected=need.step, summed=need.combine == "sum")
        if axis.is_local:
            check_abbreviation(table, columns.time, need.time_zone)
            notes.append(f"Times with no offset are read as {need.time_zone}.")
        notes += [f"{table.name}: {note}" for note in axis.notes()]
        return data if len(data.starts) else None

    def _dated(self, values: Floats, need: Need) -> InputValues:
        """Dated values, each at its date's midnight as if in UTC."""
        table = self.table
        column = table.find(*layout.DATES, *layout.STARTS)
        if column is None:
            raise DataError(f"{table.name}: '{need.name}' holds from a date, so the file needs a date column.")
        (dates,) = read_moments(table, [column], need.time_zone, self.date_order)
        filled = ~np.isnan(values)
        table.refuse(column, dates.missing & filled, "gives no date for the row's values")
        data = InputValues(need.name, 0, midnights_of(dates, need.time_zone), None, values, table.rows).where(filled)
        return without_repeats(data.sorted(), "UTC")


def interval_length(table: DataTable, time_zone: str, order: DateOrder | None) -> int | None:
    """The usual time from start to end, in a table that gives both in full."""
    start, end = table.find(*layout.STARTS), table.find(*layout.INTERVAL_ENDS)
    if start is None or end is None or not (holds_dates(table, start) and holds_dates(table, end)):
        return None
    starts, ends = read_moments(table, [start, end], time_zone, order)
    lengths = (ends.seconds - starts.seconds)[~(starts.missing | ends.missing) & (starts.exact == ends.exact)]
    usual = int(np.sort(lengths)[len(lengths) // 2]) if len(lengths) else 0
    # An end such as 00:59:59 names the interval's last second, and not its length.
    return usual if usual > 0 and HOUR % usual == 0 else None


def _is_unit(text: str) -> bool:
    """Whether specs know the unit. An import may bring one that they do not, such as kWh."""
    with suppress(ValueError):
        parse_unit(text)
        return True
    return False


def _check_unit(table: DataTable, column: int, need: Need) -> None:
    heading = table.headings[column]
    written = split_unit(heading)[1]
    if not written or (squeezed(written) == squeezed(need.unit) and written.count("%") == need.unit.count("%")):
        return
    with suppress(ValueError):
        if parse_unit(written) == parse_unit(need.unit):
            return
    raise DataError(
        f"{table.name}: the column '{heading}' is not in {need.unit}, as the spec declares '{need.name}'. "
        "Convert it, or bring the file in with `reservebook import --mapping`."
    )
