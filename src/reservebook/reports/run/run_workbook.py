"""A result as an Excel workbook: a sheet for each service and total, with hours down and months across."""

from functools import partial

import numpy as np

from reservebook.analysis.costs.plan_cost import PlanCost
from reservebook.engine.result import Result
from reservebook.errors import ReservebookError
from reservebook.reports.costs import cost_sheet
from reservebook.reports.run.run_facts import run_facts
from reservebook.reports.run.run_timeline import timeline_columns
from reservebook.reports.shared.estimates_notice import notice_of
from reservebook.reports.shared.excel_writer import SheetWriter, Workbook
from reservebook.reports.shared.formats import plain
from reservebook.values.calendar import show_step

_MOST_ROWS = 1_000_000


def result_workbook(result: Result, *, hourly: bool = False, cost: PlanCost | None = None) -> bytes:
    book, source = Workbook(result.spec.title), result.provenance
    for name in (*result.services, *result.totals):
        _output_sheet(book.sheet(name, [8, *[10] * 24]), result, name)
    for names in result.series_by_step():
        _timeline_sheet(book, result, names, f"Every {show_step(result.type_of(names[0]).step)}")
    if hourly:
        _timeline_sheet(book, result, list(result.services), "Hourly plan", hourly=True)
    if cost:
        sheet = book.sheet("Cost", cost_sheet.WIDTHS)
        _head(result, sheet, "Cost by service and year of prices")
        sheet.add_notice(cost.notes)
        titles = {name: result.title(name) for name in result.services}
        cost_sheet.add_cost_rows(sheet, cost_sheet.HEADINGS, cost_sheet.cost_rows(cost, titles))
    book.add_basis(notice_of(source), result.assumptions, run_facts(result, cost), result.notes, partial(_head, result))
    return book.close()


def _head(result: Result, sheet: SheetWriter, title: str) -> None:
    """Always three rows, so that a table begins in the same row whether or not there is a notice."""
    source = result.provenance
    sheet.add([title], "title")
    data = f"synthetic data ({source.data})" if source.synthetic else source.data
    year, as_of = f" for {source.year}" if source.year else "", f", as of {source.as_of}" if source.as_of else ""
    sheet.add([f"{source.spec}{year}, on {data}{as_of}"], "remark")
    if notice := notice_of(source):
        sheet.add_notice(notice.lines)
        sheet.worksheet.set_footer(f"&L{notice.headline}")
    else:
        sheet.add()


def _output_sheet(sheet: SheetWriter, result: Result, output: str) -> None:
    """A service or a total, and below it the limits that are reported with it."""
    _head(result, sheet, _titled(result, output))
    _grid(sheet, result, output)
    breaks = []
    for name in result.others:
        beside = result.methodology_of(name).rules[name].reported_with
        if beside and beside.text == output and not result.is_series(name):
            sheet.add()
            values = np.array([row.values for row in result.rows(name)])
            if (values == values[0, 0]).all():
                unit = result.unit(name)
                sheet.add([f"{result.title(name)}: {unit.show(values[0, 0] * unit.scale)}"], "subtitle")
            else:
                breaks.append(sheet.next_row)
                sheet.add([_titled(result, name)], "subtitle")
                _grid(sheet, result, name)
    sheet.worksheet.set_h_pagebreaks(breaks)


def _titled(result: Result, name: str) -> str:
    symbol = result.unit(name).symbol
    title = f"Mean {result.title(name)}" if result.is_series(name) else result.title(name)
    return f"{title} ({symbol})" if symbol else title


def _grid(sheet: SheetWriter, result: Result, name: str) -> None:
    rows = result.rows(name)
    values = np.array([row.values for row in rows])
    style = "whole" if (values == values.round()).all() else "decimal"
    sheet.add(["HE", *(row.label for row in rows)], "heading")
    for hour, cells in enumerate(values.T.tolist(), 1):
        sheet.add([hour, *map(plain, cells)], style, first_style="heading")


def _timeline_sheet(book: Workbook, result: Result, names: list[str], title: str, *, hourly: bool = False) -> None:
    columns = timeline_columns(result, names, hourly=hourly)
    if len(columns["interval_start"]) > _MOST_ROWS:
        raise ReservebookError(f"{title} has more rows than an Excel sheet holds. Give --year, or write CSV.")
    sheet = book.sheet(title, [27, *[max(16, *(len(name) + 2 for name in names))] * len(names)])
    _head(result, sheet, title)
    sheet.add(columns, "heading")
    sheet.worksheet.freeze_panes(sheet.next_row, 0)
    whole = all(not isinstance(value, float) for name in names for value in columns[name])
    for row in zip(*columns.values(), strict=True):
        sheet.add(row, "whole" if whole else "decimal")
