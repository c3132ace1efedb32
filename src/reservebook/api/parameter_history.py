"""One parameter across the versions of a methodology."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.analysis.diff.lineage import COLUMNS, lineage
from reservebook.api.arguments import SpecLike
from reservebook.api.doc import load_version
from reservebook.files.output import csv_bytes, write_whole
from reservebook.reports.formats import format_of, json_bytes
from reservebook.spec.catalog import shipped_ids
from reservebook.version import __version__

if TYPE_CHECKING:
    import pandas as pd

FORMATS = ("csv", "json")


def parameter_history(
    name: str, specs: SpecLike | Sequence[SpecLike] | None = None, *, out: str | Path | None = None
) -> "pd.DataFrame":
    """A parameter's value and source in each version, under its present and former names.

    `specs` are taken in the order given, and may be git revisions. The default is every shipped spec, by year.
    A spec has a further row from each day on which a dated provision changes the parameter. `out` is .csv or .json.
    """
    import pandas as pd

    return pd.DataFrame(history_records(name, specs, out), columns=list(COLUMNS))


def history_records(
    name: str, specs: SpecLike | Sequence[SpecLike] | None, out: str | Path | None
) -> list[dict[str, object]]:
    kind = format_of(Path(out), FORMATS) if out else None
    if specs:
        versions = [load_version(spec) for spec in ([specs] if isinstance(specs, SpecLike) else specs)]
    else:
        versions = sorted(
            map(load_version, shipped_ids()), key=lambda spec: (spec.year, bool(spec.final.header.extends))
        )
    records = lineage(name, versions)
    if out and kind == "csv":
        write_whole(Path(out), csv_bytes(COLUMNS, [list(record.values()) for record in records]))
    elif out:
        content = {"format": 1, "package_version": __version__, "parameter": name, "versions": records}
        write_whole(Path(out), json_bytes(content))
    return records
