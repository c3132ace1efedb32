"""Computing a year's requirements."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.engine.result import Result
from reservebook.engine.run import run_spec
from reservebook.reports.results import write_result
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd


def compute(
    spec: SpecLike,
    data: DataLike,
    year: int | None = None,
    *,
    services: str | Sequence[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
) -> Result:
    """Run a spec on a history, and give the whole result: services, limits, notes and assumptions.

    `services` may name any rule. `parameters` takes values as `--set` does, such as {"look_ahead": "3 h"}.
    """
    names = [services] if isinstance(services, str) else services
    return run_spec(load(spec, parameters), open_history(data, date_order), year, names, min_coverage=min_coverage)


def run(
    spec: SpecLike,
    data: DataLike,
    year: int | None = None,
    *,
    services: str | Sequence[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    hourly: bool = False,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: str | Path | None = None,
) -> "pd.DataFrame":
    """Run a spec on a history, and give the requirements in the columns of the CSV format.

    The frame's `attrs` hold the fingerprints, means, notes and assumptions. `out` also writes .csv, .json or .xlsx.
    """
    result = compute(
        spec, data, year, services=services, parameters=parameters, min_coverage=min_coverage, date_order=date_order
    )
    if out is not None:
        write_result(result, Path(out), hourly=hourly)
    return result.to_frame(hourly=hourly)
