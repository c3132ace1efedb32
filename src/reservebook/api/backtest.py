"""Holding a requirement against what then happened."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.analysis.backtest.run import run_backtests
from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.reports.backtest import FORMATS, backtest_content, backtest_table, write_backtests
from reservebook.reports.formats import format_of
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd


def backtest(
    spec: SpecLike,
    data: DataLike,
    year: int | None = None,
    *,
    services: str | Sequence[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    misses: bool = False,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: str | Path | None = None,
    templates: str | Path | None = None,
) -> "pd.DataFrame":
    """Run the backtests that a spec declares: how often each reserve was exceeded, by how much and when.

    Args:
        services: Only the backtests of these names, and those that hold these services.
        misses: Give a row for each interval in which a reserve was exceeded.
        out: Also write .csv, .json or .html.

    Returns:
        A row for each backtest, in the columns of the CSV format. `attrs` holds all that the JSON format does:
        what could not be tested, the fingerprints and assumptions, and under "backtests" the details of each.
    """
    import pandas as pd

    if out is not None:
        format_of(Path(out), FORMATS)
    names = [services] if isinstance(services, str) else services
    found = run_backtests(
        load(spec, parameters), open_history(data, date_order), year, names, min_coverage=min_coverage
    )
    if out is not None:
        write_backtests(found, Path(out), None if templates is None else Path(templates), misses=misses)
    columns, rows = backtest_table(found, misses=misses)
    frame = pd.DataFrame(rows, columns=columns)
    frame.attrs.update(backtest_content(found))
    return frame
