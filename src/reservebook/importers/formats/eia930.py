"""The US Energy Information Administration's hourly grid monitor, form EIA-930.

It comes as six-month files, a workbook for each authority, exports of the web charts, replies of EIA's API, and
gridstatus's tables. The API has a row for each hour and quantity, and the others a column for each quantity.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reservebook.errors import suggest
from reservebook.history import layout
from reservebook.history.reading.data_table import DataTable
from reservebook.history.reading.input_values import InputValues
from reservebook.history.reading.row_times import TimeColumns
from reservebook.history.reading.time_axis import TimeAxis
from reservebook.history.stored_input import ERCOT_TIME, DataSource
from reservebook.importers.batch import ERCOT, ImportBatch, UnusableError
from reservebook.importers.download_format import START, DownloadFormat
from reservebook.values.calendar import DAY, HOUR
from reservebook.values.series import Bools

_ERCOT_CODE = "ERCO"
_AUTHORITY = ("balancingauthority", "ba", "areaid", "bacode", "regioncode", "respondent")
_ENDS = ("utctimeatendofhour", "utctime", "timestamphourending", "period")
_ZONES = {"E": "America/New_York", "C": ERCOT_TIME, "M": "America/Denver", "P": "America/Los_Angeles"}
_QUANTITY = ("type", "fueltype")
# EIA's codes for each input. Since 2024, plants with a battery of their own have a second one.
_CODES = {"load": ("D",), "load_forecast": ("DF",), "wind": ("WND", "WNB"), "solar": ("SUN", "SNB")}


def _generation(code: str, fuel: str) -> tuple[str, str]:
    return (
        f"netgenerationmwfrom{fuel}adjusted|adjusted{code}gen",
        f"netgenerationmwfrom{fuel}|ng{code}|{fuel}(generation)?(mwh)?",
    )


# Each code's headings. EIA's adjusted figures, which repair bad reports, come first.
_BATTERY = "integratedbatterystorage"
_HEADINGS = {
    "D": ("demandmwadjusted|adjusted(d|demand)", "demand(mwh?)?|load|d"),
    "DF": ("demandforecast(mwh?)?|loadforecast|df",),
    "WND": _generation("wnd", f"wind(w(itho|ithout|o){_BATTERY})?"),
    "WNB": _generation("wnb", f"windwith{_BATTERY}"),
    "SUN": _generation("sun", f"solar(w(itho|ithout|o){_BATTERY})?"),
    "SNB": _generation("snb", f"solarwith{_BATTERY}"),
}
# Gives the values for one of EIA's codes, under an input's name. None if the table has none.
_Reader = Callable[[str, str], InputValues | None]


def _read(table: DataTable, file_name: str, batch: ImportBatch) -> None:
    codes = np.strings.upper(table.texts(table.find(*_AUTHORITY) or 0))
    code = _authority([each.decode(errors="replace") for each in np.unique(codes).tolist() if each], batch)
    source = DataSource("EIA-930", ERCOT, ERCOT_TIME) if code == _ERCOT_CODE else DataSource("EIA-930", code, "UTC")
    by_rows = "value" in table.keys and table.find(*_QUANTITY) is not None
    read = (_by_rows if by_rows else _by_columns)(table, codes == code.encode(), batch)
    found = False
    for name, (main, *others) in _CODES.items():
        if (data := read(main, name)) is None:
            continue
        found = True
        if not batch.wants(name):
            continue
        for hybrid in filter(None, (read(other, name) for other in others)):
            data = _with_hybrids(data, hybrid)
        if name == "load_forecast":
            batch.add_at_lead(data, source, DAY, "A day-ahead forecast is assumed to be 24 hours old.")
        else:
            batch.add(data, source)
    if not found:
        raise UnusableError(f"is EIA-930, but has no demand, demand forecast, wind or solar for {code}")
    batch.remark(f"the balancing authority read is {code}.", table.name)


def _axis(table: DataTable, rows: Bools, batch: ImportBatch) -> TimeAxis:
    end = table.find(*_ENDS)
    if end is not None and table.keys[end] == "period":
        table.refuse(end, rows & (np.strings.str_len(table.texts(end)) <= len("2023-01-30")), "is not an hour")
    columns = TimeColumns(table.find(*layout.STARTS) or 0, False) if end is None else TimeColumns(end, True)
    axis = TimeAxis(table, columns, _zone_named(table, columns.time, rows), batch.date_order or "mdy", rows)
    if axis.is_local and table.keys[columns.time] in ("timestamphourending", "intervalstartlocal"):
        table.refuse(columns.time, rows, "is a local time with no zone or offset")
    return axis


def _zone_named(table: DataTable, column: int, rows: Bools) -> str:
    """The web charts export times such as '1/30/2023 1 a.m. CST', in whichever zone the viewer chose."""
    if table.keys[column] != "timestamphourending" or not rows.any():
        return "UTC"
    named = re.search(rb"\b([ECMP])[SD]T$", table.texts(column)[rows][0])
    return _ZONES[named[1].decode()] if named else "UTC"


def _by_columns(table: DataTable, rows: Bools, batch: ImportBatch) -> _Reader:
    axis = _axis(table, rows, batch)

    def read(code: str, name: str) -> InputValues | None:
        for pattern in _HEADINGS[code]:
            # A file that spans a change of heading has both columns, and fills one at a time.
            if columns := [table.numbers(at) for at, key in enumerate(table.keys) if re.fullmatch(pattern, key)]:
                data = axis.read(name, np.fmax.reduce(columns), step=HOUR)
                if len(data.starts):
                    return data
        return None

    return read


def _by_rows(table: DataTable, rows: Bools, batch: ImportBatch) -> _Reader:
    quantities = np.strings.upper(table.texts(table.find(*_QUANTITY) or 0))
    values = table.numbers(table.keys.index("value"))

    def read(code: str, name: str) -> InputValues | None:
        own = rows & (quantities == code.encode()) & ~np.isnan(values)
        return _axis(table, own, batch).read(name, values, step=HOUR) if own.any() else None

    return read


def _with_hybrids(main: InputValues, hybrid: InputValues) -> InputValues:
    """The sum. Within the period in which hybrids are reported, an hour that lacks either part is a gap."""
    at = np.minimum(np.searchsorted(hybrid.starts, main.starts), len(hybrid.starts) - 1)
    both = hybrid.starts[at] == main.starts
    outside = (main.starts < hybrid.starts[0]) | (main.starts > hybrid.starts[-1])
    return replace(main, values=main.values + np.where(both, hybrid.values[at], 0)).where(both | outside)


def _authority(codes: list[str], batch: ImportBatch) -> str:
    if not codes:
        raise UnusableError("has headings but no rows")
    if batch.authority is None and len(codes) == 1:
        return codes[0]
    code = (batch.authority or _ERCOT_CODE).upper()
    if code in codes:
        return code
    if len(codes) == 1:
        raise UnusableError(f"has no rows for {code}, only for {codes[0]}")
    raise UnusableError(f"has no rows for {code}: name one with --authority.{suggest(code, codes)}".rstrip("."))


FORMATS = [DownloadFormat("EIA-930", [f"{'|'.join(_AUTHORITY)} {'|'.join(_ENDS)}|{START}"], _read)]
