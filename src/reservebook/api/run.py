"""Computing a year's requirements."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.api.command_result import CommandResult
from reservebook.api.loading import DataLike, DateOrder, HistoryOptions, Names, SpecLike, Values, names_of
from reservebook.api.notices import with_warnings
from reservebook.api.pricing import PricesLike, open_prices, refuse_to_overwrite
from reservebook.engine.result import Result
from reservebook.engine.run_spec import run_spec
from reservebook.reports.run.run_facts import run_facts
from reservebook.reports.run.run_files import result_file, run_about
from reservebook.reports.shared.formats import Content, Outputs, Templates, content_bytes
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd

    from reservebook.analysis.costs.plan_cost import PlanCost


@dataclass(frozen=True, eq=False)
class RunResult(CommandResult[Result]):
    FORMATS = ("csv", "json", "xlsx")
    hourly: bool = False
    cost: "PlanCost | None" = None

    @property
    def facts(self) -> list[tuple[str, str]]:
        return run_facts(self.found, self.cost)

    def file_parts(self, kind: str, templates: Templates) -> list[bytes]:
        beside = [run_about(self.found, self.cost)] if kind == "csv" else []
        return list(map(content_bytes, [self._content(kind, templates), *beside]))

    def _content(self, kind: str, templates: Templates) -> Content:
        return result_file(self.found, kind, hourly=self.hourly, cost=self.cost)


def run_result(
    spec: SpecLike,
    options: HistoryOptions,
    services: Names,
    parameters: Values,
    hourly: bool,
    out: Outputs,
    prices: PricesLike = None,
) -> RunResult:
    refuse_to_overwrite(prices, RunResult.check_out(out))
    loaded = options.load(spec, parameters)
    history, priced = options.history_for(loaded), open_prices(prices, loaded, options)
    found = run_spec(loaded, history, options.year, names_of(services), min_coverage=options.min_coverage)
    cost = None
    if priced:
        from reservebook.analysis.costs.plan_cost import cost_of

        cost = cost_of(found, priced)
        found = replace(found, notes=(*cost.notes, *found.notes))
    result = RunResult(with_warnings(found, loaded), hourly, cost)
    own = {"services": services, "hourly": hourly, "prices": priced}
    return result.recording("run", [loaded], options, [found], **own).write(out)


def compute(
    spec: SpecLike,
    data: "DataLike | None" = None,
    year: int | None = None,
    *,
    services: Names = None,
    parameters: Mapping[str, object] | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    estimates: str | Path | None = None,
    as_of: str | date | None = None,
) -> Result:
    """Run a spec on a history, and give the whole result.

    Args:
        spec: An id or a path, with an optional @DATE, or what `load` gives.
        data: A history, in any form that `open_history` takes.
        year: The year to compute. By default the spec's own; for time series that need no year, the whole history.
        services: Only these services, or any other rules.
        parameters: New values, such as {"look_ahead": "3 h"}. A bare number is in the parameter's own unit.
        min_coverage: The share of a cell's window that must be present, from 0 to 1.
        date_order: "mdy" or "dmy", for a file in which no date settles day against month.
        estimates: A shipped name or a YAML file of rules that fill what the history lacks.
        as_of: A day such as "2025-07-01". Only what was known before it is used.

    Returns:
        The names in `services`, `totals` and `others`; for each, `grid(name)` (12 months by 24 hours) and
        `mean(name)`, with power in MW; and `notes`, `assumptions`, `provenance` and `to_frame()`.

    Examples:
        >>> rb.compute("ercot-2023", "history", 2023, services="reg_up").grid("reg_up").shape
        (12, 24)
    """
    options = HistoryOptions(data, year, min_coverage, date_order, estimates, as_of)
    return run_result(spec, options, services, parameters, hourly=False, out=None).found


def run(
    spec: SpecLike,
    data: "DataLike | None" = None,
    year: int | None = None,
    *,
    services: Names = None,
    parameters: Mapping[str, object] | None = None,
    hourly: bool = False,
    prices: "DataLike | None" = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    estimates: str | Path | None = None,
    as_of: str | date | None = None,
    out: str | Path | None = None,
) -> "pd.DataFrame":
    """Run a spec on a history, and give the requirements as a table.

    Args:
        spec: An id or a path, with an optional @DATE, or what `load` gives.
        data: A history, in any form that `open_history` takes.
        year: The year to compute. By default the spec's own; for time series that need no year, the whole history.
        services: Only these services, or any other rules.
        parameters: New values, such as {"look_ahead": "3 h"}. A bare number is in the parameter's own unit.
        hourly: Give a row for every hour of the year, in place of one for each month and hour ending.
        prices: ERCOT's clearing prices, or a history with inputs such as `reg_up_price`, in $/MW for the hour.
        min_coverage: The share of a cell's window that must be present, from 0 to 1.
        date_order: "mdy" or "dmy", for a file in which no date settles day against month.
        estimates: A shipped name or a YAML file of rules that fill what the history lacks.
        as_of: A day such as "2025-07-01". Only what was known before it is used.
        out: A .csv, .json or .xlsx file to write as well.

    Returns:
        The columns of the CSV format, with power in MW. `attrs` holds the fingerprints, `means`, `notes`,
        `assumptions` and what was `estimated`; and with prices, the `cost` in dollars.

    Examples:
        >>> list(rb.run("ercot-2023", "history", 2023, services="reg_up").columns)
        ['service', 'month', 'first_day', 'last_day', 'hour_ending', 'mw']
    """
    options = HistoryOptions(data, year, min_coverage, date_order, estimates, as_of)
    result = run_result(spec, options, services, parameters, hourly, out, prices)
    frame = result.found.to_frame(hourly=hourly)
    if result.cost:
        frame.attrs["cost"] = result.cost.about()
    return frame
