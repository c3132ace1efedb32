"""A result as a file: CSV, JSON or an Excel workbook."""

from typing import TYPE_CHECKING

from reservebook.engine.result import CSV_COLUMNS, Result
from reservebook.files.output import csv_bytes
from reservebook.reports.run.run_timeline import timeline_columns
from reservebook.reports.shared.formats import Content, plain

if TYPE_CHECKING:
    from reservebook.analysis.costs.plan_cost import PlanCost


def result_file(result: Result, kind: str, *, hourly: bool, cost: "PlanCost | None" = None) -> Content:
    if kind == "csv":
        return result_csv(result, hourly=hourly)
    if kind == "json":
        return result_json(result, hourly=hourly, cost=cost)
    from reservebook.reports.run.run_workbook import result_workbook

    return result_workbook(result, hourly=hourly, cost=cost)


def run_about(result: Result, cost: "PlanCost | None") -> dict[str, object]:
    return result.about() | ({"cost": cost.about()} if cost else {})


def result_csv(result: Result, *, hourly: bool = False) -> bytes:
    if hourly or any(map(result.is_series, result.services)):
        columns = timeline_columns(result, list(result.services), hourly=hourly)
        return csv_bytes(list(columns), zip(*columns.values(), strict=True))
    return csv_bytes(CSV_COLUMNS, [(*record[:-1], plain(record[-1])) for record in result.records()])


def result_json(result: Result, *, hourly: bool = False, cost: "PlanCost | None" = None) -> Content:
    content = {
        **run_about(result, cost),
        "services": {name: _output(result, name) for name in result.services},
        "other_outputs": {name: _output(result, name) for name in result.others},
        "total_outputs": {name: _total(result, name) for name in result.totals},
    }
    if groups := result.series_by_step():
        content["time_series"] = [timeline_columns(result, names) for names in groups]
    if hourly:
        content["hourly"] = timeline_columns(result, list(result.services), hourly=True)
    return content


def _total(result: Result, name: str) -> dict[str, object]:
    """Kept apart from the services and their time series, so that a program that sums those counts nothing twice."""
    services = [own for own in result.methodology_of(name).totals[name].of if own in result.services]
    if result.is_series(name):
        values: dict[str, object] = {"time_series": timeline_columns(result, [name])}
    else:
        values = _output(result, name)
    return {"title": result.title(name), "unit": result.unit(name).symbol, "services": services, **values}


def _output(result: Result, name: str) -> dict[str, object]:
    head: dict[str, object] = {"title": result.title(name), "unit": result.unit(name).symbol}
    if result.is_series(name):
        return head | {"in_time_series": True}
    periods = [
        {
            "month": f"{row.first_day:%Y-%m}",
            "first_day": row.first_day,
            "last_day": row.last_day,
            "by_hour_ending": list(map(plain, row.values.tolist())),
        }
        for row in result.rows(name)
    ]
    return head | {"periods": periods}
