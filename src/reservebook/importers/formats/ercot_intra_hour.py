"""ERCOT's intra-hour forecasts of wind and solar, NP4-751 and NP4-752: a row for each interval, region and model."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reservebook.files.cells import squeezed
from reservebook.history import layout
from reservebook.history.reading.data_table import DataTable
from reservebook.history.reading.input_values import InputValues, concatenated
from reservebook.history.reading.row_times import read_flags
from reservebook.history.stored_input import DataSource
from reservebook.importers.batch import ERCOT, ImportBatch, UnusableError
from reservebook.importers.download_format import START, DownloadFormat
from reservebook.importers.ercot_report import posting_time, report_axis
from reservebook.importers.ordinary_postings import ordinary_files
from reservebook.importers.stacked_postings import StackedPostings
from reservebook.values.series import Bools

_STEP = 300
_TOTAL = re.compile("(ercot|system|systemwide)(total)?|total")


class _Report(NamedTuple):
    name: str
    fuel: str
    regions: frozenset[str]
    # How a file's name shows that it is this report.
    named: str


_REPORTS = (
    _Report("NP4-751", "wind", frozenset({"panhandle", "coastal", "south", "west", "north"}), "np4-?751|wind"),
    _Report(
        "NP4-752",
        "solar",
        frozenset({"centerwest", "northwest", "farwest", "fareast", "southeast", "centereast"}),
        "np4-?752|solar|pvgr",
    ),
)


def _read(table: DataTable, file_name: str, batch: ImportBatch) -> None:
    regions = _rows_by_region(table)
    report = _which_report(set(regions), file_name)
    name = f"{report.fuel}_intra_hour_forecast"
    if not batch.wants(name):
        return
    in_use, values = read_flags(table, table.keys.index("inuseflag")), table.numbers(table.keys.index("value"))
    if not in_use.any():
        raise UnusableError("flags no forecast model as the one in use")

    def forecast(region: str) -> InputValues:
        return report_axis(table, batch, regions[region] & in_use).read(name, values, step=_STEP)

    total = next((region for region in regions if _TOTAL.fullmatch(region) and in_use[regions[region]].any()), None)
    if total:
        data = forecast(total)
    else:
        _check_regions({region for region in regions if not _TOTAL.fullmatch(region)}, report)
        data = _added([forecast(region) for region in sorted(report.regions)], table.name, batch)
    source = DataSource(report.name, ERCOT)
    if data.publish is not None:
        batch.add(data, source)
    elif (posted := posting_time(file_name)) is not None:
        batch.add(replace(data, publish=np.full(len(data.starts), posted)), source)
    elif batch.lead is not None:
        batch.add_at_lead(data, source, batch.lead)
    else:
        raise UnusableError(
            f"is {report.name}, but has no publish time. ERCOT gives that only in the file's name, so import the "
            "download as it was named. Or assume how long before each interval it was published, with --lead"
        )


def _readable_together(stack: StackedPostings, batch: ImportBatch) -> list[bool]:
    """Postings can be read as one if they have the same regions in use, which makes them the same report."""
    columns, in_use = layout.time_columns(stack, published=True), read_flags(stack, stack.keys.index("inuseflag"))
    regions = _rows_by_region(stack)
    if columns is None or columns.publish is not None:
        return [False] * len(stack.names)
    # For each file and region: 0 if it is absent, 1 if it is there, and 2 if it is in use.
    states = np.array([stack.any_in_file(rows) * 1 + stack.any_in_file(rows & in_use) for rows in regions.values()]).T
    distinct, counts = np.unique(states, axis=0, return_counts=True)
    usual = distinct[np.argmax(counts)]
    present = {region for region, state in zip(regions, usual, strict=True) if state}
    if 1 in usual or not any(present == report.regions | set(filter(_TOTAL.fullmatch, present)) for report in _REPORTS):
        return [False] * len(stack.names)
    alike = (states == usual).all(axis=1) & ordinary_files(stack, columns, _STEP, batch.date_order or "mdy")
    return [bool(each) and posting_time(name) is not None for each, name in zip(alike, stack.names, strict=True)]


def _rows_by_region(table: DataTable) -> dict[str, Bools]:
    texts = table.texts(table.keys.index("region"))
    regions: dict[str, Bools] = {}
    for text in np.unique(texts).tolist():
        if region := squeezed(text.decode(errors="replace")):
            regions[region] = regions.get(region, False) | (texts == text)
    if not regions:
        raise UnusableError("has headings but no rows")
    return regions


def _which_report(regions: set[str], file_name: str) -> _Report:
    """The two have the same headings, and no region in common."""
    found = [report for report in _REPORTS if regions & report.regions]
    for part in reversed(re.split(r"[/\\]", file_name.lower())[-2:]):
        found = found or [report for report in _REPORTS if re.search(report.named, part)]
    if len(found) != 1:
        raise UnusableError(
            "is an intra-hour forecast, but neither its regions nor its name show whether it is of wind (NP4-751) "
            "or of solar (NP4-752)"
        )
    return found[0]


def _check_regions(regions: set[str], report: _Report) -> None:
    """An unknown region might overlap the others, and a missing one would leave the sum short."""
    for fault, wrong in (("lacks", report.regions - regions), ("has the unknown", regions - report.regions)):
        if wrong:
            raise UnusableError(
                f"is {report.name} with no system total in use, and its regions cannot be added up: it {fault} "
                f"region{'s' * (len(wrong) > 1)} {', '.join(sorted(wrong)).upper()}"
            )


def _added(regions: list[InputValues], file_name: str, batch: ImportBatch) -> InputValues:
    """The sum for each interval and posting that has every region."""
    rows = concatenated(regions).sorted()
    if not len(rows.starts):
        return rows
    firsts = np.flatnonzero(np.append(True, ~rows.repeats()))
    complete = np.diff(firsts, append=len(rows.starts)) == len(regions)
    if not complete.all():
        batch.remark("an interval in which some region has no forecast in use is left as a gap.", file_name)
    return replace(rows.where(firsts), values=np.add.reduceat(rows.values, firsts).round(6)).where(complete)


_HEADINGS = [f"intervalending|{START} region value inuseflag"]
FORMATS = [DownloadFormat("NP4-751 or NP4-752", _HEADINGS, _read, readable_together=_readable_together)]
