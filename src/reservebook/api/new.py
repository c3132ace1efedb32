"""Starting a spec from another."""

import os
import re
from pathlib import Path

from reservebook.api.arguments import SpecLike, load
from reservebook.errors import ReservebookError
from reservebook.files.output import write_whole
from reservebook.reports.formats import json_bytes
from reservebook.spec.catalog import shipped_ids
from reservebook.spec.scaffold import amendment_text
from reservebook.spec.schema import spec_schema

SCHEMA_FILE = "reservebook.schema.json"


def new(name: str | Path, source: SpecLike) -> list[Path]:
    """Write NAME.yaml, an amendment of `source`. Nothing is overwritten. Gives the files written, the spec first."""
    target = Path(name).with_suffix("") if Path(name).suffix in (".yaml", ".yml") else Path(name)
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]*", target.name) or target.name in shipped_ids():
        raise ReservebookError(f"'{target.name}' cannot name a new spec.")
    path = target.with_name(f"{target.name}.yaml")
    if os.path.lexists(path):
        raise ReservebookError(f"{path} exists already. Choose another name.")
    files = {path: amendment_text(load(source), path, SCHEMA_FILE).encode()}
    if not os.path.lexists(path.with_name(SCHEMA_FILE)):
        files[path.with_name(SCHEMA_FILE)] = json_bytes(spec_schema())
    for each, content in files.items():
        write_whole(each, content)
    return list(files)
