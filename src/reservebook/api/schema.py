"""JSON Schemas, with which an editor completes and checks YAML as it is typed."""

from pathlib import Path
from typing import Any

from reservebook.analysis.examples.schema import examples_schema
from reservebook.files.output import write_whole
from reservebook.reports.formats import format_of, json_bytes
from reservebook.spec.schema import spec_schema

FORMATS = ("json",)


def schema(*, examples: bool = False, out: str | Path | None = None) -> dict[str, Any]:
    """The JSON Schema of a spec, with every step that is installed; or with `examples`, that of an examples file."""
    if out is not None:
        format_of(Path(out), FORMATS)
    content = examples_schema() if examples else spec_schema()
    if out is not None:
        write_whole(Path(out), json_bytes(content))
    return content
