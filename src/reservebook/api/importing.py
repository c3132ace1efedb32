"""From downloads to a history folder."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from reservebook.errors import ReservebookError

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Imported:
    """What a history folder holds after an import."""

    #: A row for each input: input, source, step, first, last, values, gaps.
    inputs: pd.DataFrame
    #: A row for each service of each shipped spec: spec, service, ready, missing.
    services: pd.DataFrame
    notes: tuple[str, ...]
    #: The files that changed. Importing the same files again changes none.
    written: tuple[Path, ...]


def import_files(
    files: str | PathLike[str] | Iterable[str | PathLike[str]],
    out: str | PathLike[str],
    *,
    mapping: str | PathLike[str] | None = None,
    only: Iterable[str] = (),
    replace: bool = False,
    date_order: Literal["mdy", "dmy"] | None = None,
    time_zone: str = "America/Chicago",
    authority: str | None = None,
    on_file: Callable[[str], None] | None = None,
) -> Imported:
    """Recognise each file by its content, and add its inputs to a history folder.

    Args:
        files: Files, folders or zips.
        out: The history folder, made if need be. After an error it is as it was.
        mapping: How to read files of any other layout: a shipped mapping's name, or a YAML file.
        only: Import these inputs and no others.
        replace: Where a new value differs from the folder's, take it and do not stop.
        date_order: For a file in which no date settles day against month.
        time_zone: For files in the history format whose times have no offset.
        authority: The balancing authority to take from EIA-930. By default the only one, or else ERCO.
        on_file: Called with each file's name before it is read.
    """
    from reservebook.history.importers.findings import Findings
    from reservebook.history.importers.folder import add_to_folder
    from reservebook.history.importers.mapping import load_mapping
    from reservebook.history.importers.recognition import read_paths
    from reservebook.history.importers.summary import summarise

    paths = [Path(file) for file in ([files] if isinstance(files, str | PathLike) else files)]
    _check_options(paths, date_order, time_zone)
    chosen = None if mapping is None else load_mapping(mapping if isinstance(mapping, str) else Path(mapping))
    findings = Findings(date_order, time_zone, authority, frozenset([only] if isinstance(only, str) else only))
    read_paths(paths, chosen, findings, on_file)
    contents = add_to_folder(Path(out), findings, replace)
    inputs = summarise(contents)
    return Imported(inputs, _services(inputs), tuple(findings.notes()), tuple(contents.written))


def _check_options(paths: list[Path], date_order: str | None, time_zone: str) -> None:
    from reservebook.history.importers.conversion import known_zone

    if not paths:
        raise ReservebookError("Name at least one file to import.")
    if date_order not in (None, "mdy", "dmy"):
        raise ReservebookError(f"The date order must be 'mdy' or 'dmy', not {date_order!r}.")
    try:
        known_zone(time_zone)
    except ValueError as error:
        raise ReservebookError(str(error)) from None


def _services(inputs: pd.DataFrame) -> pd.DataFrame:
    import pandas as pd

    from reservebook.engine.plan import missing_inputs
    from reservebook.spec.catalog import shipped_ids
    from reservebook.spec.load import load_spec
    from reservebook.values.calendar import show_step

    steps = (inputs["step"].fillna(pd.Timedelta(0)).dt.total_seconds().astype(int)).groupby(inputs["input"]).max()
    rows = []
    for spec in shipped_ids():
        methodology = load_spec(spec).final
        declared = {name: found.step for name, found in methodology.inputs.items() if name in steps}
        coarse = {name for name, step in declared.items() if step and (not steps[name] or step % steps[name])}
        for service in methodology.services:
            missing = [
                f"{name} every {show_step(declared[name])}" if name in coarse else name
                for name in missing_inputs(methodology, service, declared.keys() - coarse)
            ]
            rows.append((spec, service, not missing, ", ".join(missing)))
    return pd.DataFrame(rows, columns=["spec", "service", "ready", "missing"])
