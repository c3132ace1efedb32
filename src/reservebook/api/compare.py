"""Holding a result against a posted plan."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.analysis.comparison import COLUMNS, Comparison, compare_with_posted
from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.errors import ReservebookError
from reservebook.history.posted import read_posted
from reservebook.reports.comparison import FORMATS, write_comparison
from reservebook.reports.formats import format_of
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd


def compare(
    spec: SpecLike,
    data: DataLike,
    year: int | None = None,
    *,
    posted: str | Path,
    services: str | Sequence[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: str | Path | None = None,
    templates: str | Path | None = None,
) -> "pd.DataFrame":
    """Run a spec, and hold the result against a posted plan, by month and hour ending.

    Args:
        posted: A CSV as `run` writes it, or ERCOT's NP4-33-CD reports: a file, a folder or a zip.
        out: Also write .csv, .json or .html.

    Returns:
        A row for each service that both sides have: service, cells, computed_mw, posted_mw, bias_mw (computed
        minus posted), mae_mw, mape_percent and correlation. `attrs` holds the fingerprints and assumptions, and
        notes on whatever only one side has.
    """
    import pandas as pd

    if out is not None:
        check_out(Path(out), Path(posted))
    names = [services] if isinstance(services, str) else services
    found = comparison_of(load(spec, parameters), data, year, Path(posted), names, min_coverage, date_order)
    if out is not None:
        write_comparison(found, Path(out), None if templates is None else Path(templates))
    frame = pd.DataFrame(found.rows(), columns=list(COLUMNS))
    frame.attrs.update(found.about())
    return frame


def check_out(out: Path, posted: Path) -> None:
    format_of(out, FORMATS)
    if out.resolve() == posted.expanduser().resolve():
        raise ReservebookError(f"{out} is the posted plan. Write the comparison to another file.")


def comparison_of(
    spec: SpecLike,
    data: DataLike,
    year: int | None,
    posted: Path,
    services: Sequence[str] | None,
    min_coverage: float,
    date_order: DateOrder | None,
) -> Comparison:
    loaded, posted = load(spec), posted.expanduser()
    own = services or [name for state in loaded.versions.values() for name in state.services]
    plan = read_posted(posted, time_zone=loaded.final.header.time_zone, date_order=date_order, services=own)
    history, chosen = open_history(data, date_order), loaded.year if year is None else year
    return compare_with_posted(loaded, history, chosen, plan, posted.resolve().name, services, min_coverage)
