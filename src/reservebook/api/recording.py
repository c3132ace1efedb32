"""Note what a run or a redline was computed from, so that `verify` can compute it again."""

import io
import os
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Literal

from reservebook.api.loading import HistoryOptions, names_of
from reservebook.engine.result import Provenance, Result
from reservebook.reports.record.record_model import Options, Record, RecordedSpec, Source, fingerprint_of
from reservebook.reports.shared.formats import Templates
from reservebook.shipped import TEMPLATES
from reservebook.spec.catalog import ACCOUNT_FILE, beside, shown_path
from reservebook.spec.load import Spec
from reservebook.spec.revisions import Revision, file_beside
from reservebook.version import __version__

Command = Literal["run", "redline"]
_TEMPLATE_SUFFIXES = (".j2", ".css")


def record_of(
    command: Command,
    specs: Sequence[Spec],
    options: HistoryOptions,
    results: Sequence[Result],
    provenance: Provenance | None,
    arguments: dict[str, Any],
) -> Record:
    """`arguments` are the command's own, by the names that `Options` has, and `prices`."""
    own = dict(arguments)
    prices, services = own.pop("prices", None), list(names_of(own.pop("services", None)))
    return Record(
        command=command,
        specs=[_recorded_spec(spec, command) for spec in specs],
        options=Options(
            year=options.year,
            services=services,
            min_coverage=options.min_coverage,
            date_order=options.date_order,
            as_of=provenance.as_of if provenance else None,
            **own,
        ),
        data=_data(provenance, results) if provenance else None,
        prices=prices and Source(name=prices.label, fingerprint=prices.fingerprint, synthetic=prices.synthetic),
        package_version=__version__,
    )


def for_writing(record: Record, kind: str, templates: Templates) -> Record:
    """The record with what only a written file depends on: the package's code, and any templates of the user's."""
    own = None
    if templates is not None and kind not in ("csv", "json", "xlsx", "pdf"):
        folder = Path(templates).resolve()
        own = Source(name=folder.name, fingerprint=_files_fingerprint(folder, _TEMPLATE_SUFFIXES))
    return record.model_copy(update={"templates": own, "package_fingerprint": package_fingerprint()})


def _recorded_spec(spec: Spec, command: Command) -> RecordedSpec:
    own = spec.estimates
    account = file_beside(spec, beside(spec.path, ACCOUNT_FILE)) if command == "redline" else None
    return RecordedSpec(
        id=spec.id,
        fingerprint=spec.fingerprint,
        files=list(map(shown_path, spec.files or [spec.path])),
        day=spec.as_of,
        commit=spec.commit if isinstance(spec, Revision) else None,
        parameters=spec.overrides,
        account_fingerprint=fingerprint_of(_with_lf(account))[:16] if account else "",
        estimates=Source(name=own.id, fingerprint=own.fingerprint, file=shown_path(own.path)) if own else None,
    )


@cache
def package_fingerprint() -> str:
    code = _files_fingerprint(Path(__file__).parents[1], (".py",))
    return fingerprint_of(code.encode(), _files_fingerprint(TEMPLATES, _TEMPLATE_SUFFIXES).encode())[:16]


def _files_fingerprint(folder: Path, suffixes: tuple[str, ...]) -> str:
    contents = dict(_files_under(str(folder), suffixes))
    return fingerprint_of(*(_with_lf(contents[name]) for name in sorted(contents)))[:16]


def _with_lf(content: bytes) -> bytes:
    # Searching for one byte is many times quicker than searching for two.
    return content.replace(b"\r\n", b"\n") if b"\r" in content else content


def _files_under(folder: str, suffixes: tuple[str, ...]) -> Iterator[tuple[str, bytes]]:
    """Each file's relative path and content. Every run reads the package's own code, for which pathlib is slow."""
    try:
        entries = list(os.scandir(folder))
    except OSError:
        # No template can have come from a folder that cannot be opened.
        return
    for entry in entries:
        if entry.is_dir(follow_symlinks=False) and entry.name != "__pycache__":
            yield from ((f"{entry.name}/{name}", content) for name, content in _files_under(entry.path, suffixes))
        elif entry.name.endswith(suffixes) and entry.is_file():
            with io.FileIO(entry) as file:
                yield entry.name, file.readall()


def _data(provenance: Provenance, results: Sequence[Result]) -> Source:
    columns: dict[str, set[str]] = {}
    for evaluation in (period.evaluation for result in results for period in result.periods):
        for name, reading in evaluation.readings.items():
            if reading.source in provenance.measured and evaluation.is_in_use(name):
                columns.setdefault(reading.source, set()).add(reading.fingerprint[:12])
    return Source(
        name=provenance.data,
        fingerprint=provenance.data_fingerprint,
        synthetic=provenance.synthetic,
        columns={name: sorted(columns[name]) for name in sorted(columns)},
    )
