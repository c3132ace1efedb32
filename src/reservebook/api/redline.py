"""What changed between two specs, and the MW that each change is worth."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.analysis.diff.comparison import Comparison, compare_specs
from reservebook.analysis.impact.figures import Impact
from reservebook.api.arguments import DataLike, DateOrder, SpecLike, open_history
from reservebook.api.doc import Outputs, formats_of, load_version
from reservebook.errors import ReservebookError
from reservebook.files.output import write_whole
from reservebook.reports.document.as_json import change_records, redline_json
from reservebook.reports.document.assembly import redline_report
from reservebook.reports.document.model import Report
from reservebook.reports.formats import json_bytes
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ["number", "kind", "name", "action", "old", "new", "can_move_a_number", "wording_only", "part_of"]


@dataclass(frozen=True, eq=False)
class Redline:
    """A comparison of two specs. Use `changes`, `totals` and `write`; the two fields are the package's own workings."""

    comparison: Comparison = field(repr=False)
    impact: Impact | None = field(repr=False)

    @property
    def changes(self) -> "pd.DataFrame":
        """A row for each definition that differs. With data, also a column of mean MW for each service, NAME_mw."""
        import pandas as pd

        services = list(self.impact.total) if self.impact else []
        rows = [
            [*(record[column] for column in _COLUMNS), *record["impact_mw"].values()]
            for record in change_records(self.comparison, self.impact)
        ]
        types = {"number": "Int64", "can_move_a_number": "bool", "wording_only": "bool"}
        megawatts = dict.fromkeys((f"{service}_mw" for service in services), "float64")
        return pd.DataFrame(rows, columns=[*_COLUMNS, *megawatts]).astype(types | megawatts)

    @property
    def totals(self) -> "pd.DataFrame":
        """Each service's mean as old_mw, new_mw and change_mw. Empty without data."""
        import pandas as pd

        found = self.impact
        rows = (
            [(name, found.old.means[name], found.new.means[name], mw) for name, mw in found.total.items()]
            if found
            else []
        )
        return pd.DataFrame(rows, columns=["service", "old_mw", "new_mw", "change_mw"]).set_index("service")

    def write(self, out: Outputs, *, templates: str | Path | None = None) -> None:
        """Write one file or several, each .html, .docx, .md or .json. Nothing is computed again."""
        for path, kind in formats_of(out).items():
            if kind == "json":
                write_whole(path, json_bytes(redline_json(self.comparison, self.impact)))
            else:
                from reservebook.reports.document.rendering import rendered

                write_whole(path, rendered(self._report, "redline", kind, templates))

    @cached_property
    def _report(self) -> Report:
        return redline_report(self.comparison, self.impact)


def redline(
    old: SpecLike,
    new: SpecLike,
    data: "DataLike | None" = None,
    year: int | None = None,
    *,
    services: str | Sequence[str] | None = None,
    shapley: bool = False,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: Outputs = None,
    templates: str | Path | None = None,
) -> Redline:
    """Compare two specs by meaning. With `data`, run both for one year and give each change its MW.

    A spec may be a git revision, as in SPEC@HEAD. `year` defaults to the new spec's own. `services` limits the MW to
    some services. `shapley` gives the order-free split, for up to 10 changes. `out` is as in `Redline.write`.
    """
    formats_of(out)
    if data is None and (services or shapley):
        raise ReservebookError(
            f"{'--shapley' if shapley else '--service'} is about MW, so it needs a history: add --data."
        )
    comparison = compare_specs(load_version(old), load_version(new))
    impact = None
    if data is not None:
        from reservebook.analysis.impact.measurement import measure_impact

        history, names = open_history(data, date_order), [services] if isinstance(services, str) else services
        impact = measure_impact(comparison, history, year, names, min_coverage=min_coverage, shapley=shapley)
    found = Redline(comparison, impact)
    found.write(out, templates=templates)
    return found
