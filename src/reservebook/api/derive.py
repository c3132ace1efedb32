"""Recomputing a table or a curve from history."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.analysis.derivation import derive_table
from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.reports.derivation import FORMATS, columns_of, rows_of, write_derivation
from reservebook.reports.formats import format_of
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd


def derive(
    spec: SpecLike,
    table: str,
    data: DataLike,
    year: int | None = None,
    *,
    parameters: Mapping[str, object] | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: str | Path | None = None,
    templates: str | Path | None = None,
) -> "pd.DataFrame":
    """Run the rule that a table's `derived_by` names, to get that table for a year from the history before it.

    Args:
        out: Also write .csv, which a spec reads as the table, or .json or .html.

    Returns:
        The table in its own units and the columns of its CSV: `month` and the hours ending 1 to 24, or a curve's
        columns. `attrs` holds the fingerprints and assumptions, and the rows of the "present" table.
    """
    import pandas as pd

    if out is not None:
        format_of(Path(out), FORMATS)
    found = derive_table(load(spec, parameters), table, open_history(data, date_order), year, min_coverage=min_coverage)
    if out is not None:
        write_derivation(found, Path(out), None if templates is None else Path(templates))
    columns = columns_of(found)
    frame = pd.DataFrame(rows_of(found, found.derived), columns=columns)
    frame = frame.astype(dict.fromkeys(columns[-found.derived.shape[1] :], float))
    frame.attrs.update(found.about(), present=rows_of(found, found.present))
    return frame
