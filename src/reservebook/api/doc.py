"""A spec as a methodology document."""

from collections.abc import Sequence
from pathlib import Path

from reservebook.api.arguments import SpecLike
from reservebook.files.output import write_whole
from reservebook.reports.document.as_json import methodology_json
from reservebook.reports.document.assembly import document_report
from reservebook.reports.formats import format_of, json_bytes
from reservebook.spec.load import Spec
from reservebook.spec.revisions import load_revision

FORMATS = ("html", "docx", "md", "json")
Outputs = str | Path | Sequence[str | Path] | None


def doc(spec: SpecLike, *, out: Outputs = None, templates: str | Path | None = None) -> str:
    """Write a spec out as a methodology document, and give its text in Markdown.

    `out` is one file or several, each .html, .docx, .md or .json. The spec may be a git revision, as in SPEC@HEAD.
    """
    from reservebook.reports.document.rendering import rendered

    formats = formats_of(out)
    loaded = load_version(spec)
    report = document_report(loaded)
    for path, kind in formats.items():
        content = json_bytes(methodology_json(loaded)) if kind == "json" else rendered(report, "doc", kind, templates)
        write_whole(path, content)
    return rendered(report, "doc", "md", templates).decode()


def formats_of(out: Outputs) -> dict[Path, str]:
    paths = [out] if isinstance(out, str | Path) else out or []
    return {Path(path): format_of(Path(path), FORMATS) for path in paths}


def load_version(spec: SpecLike) -> Spec:
    return spec if isinstance(spec, Spec) else load_revision(spec)
