"""Starting a spec from another."""

import os
import re
import shutil
from pathlib import Path

from reservebook.analysis.coverage.source_map import FILE_NAME as SOURCE_MAP
from reservebook.analysis.examples import examples_file as reading
from reservebook.analysis.examples.copying import examples_text
from reservebook.api.schema import schema
from reservebook.api.workbook_tables import tables_amendment
from reservebook.errors import ReservebookError
from reservebook.files.output import write_together, write_whole
from reservebook.reports.shared.formats import json_bytes
from reservebook.spec.account_file import blank_account
from reservebook.spec.catalog import ACCOUNT_FILE, FILE_NAME, beside, shipped_ids
from reservebook.spec.definitions import Header
from reservebook.spec.json_schema import model_schema
from reservebook.spec.load import Spec, load_spec
from reservebook.spec.scaffold import amendment_text, reference_to
from reservebook.spec.standalone import standalone_files
from reservebook.spec.yaml_writing import with_schema_line

SCHEMA_FILE = "reservebook.schema.json"
EXAMPLES_SCHEMA_FILE = "examples.schema.json"


def new(name: str | Path, source: str | Path, *, full: bool = False, tables: str | Path | None = None) -> Path:
    """Start a spec from another, with a blank account of its changes. Nothing is overwritten.

    Args:
        name: The new spec's id, which may begin with a folder.
        source: The spec to start from: an id or a path, with an optional @DATE.
        full: Write the folder NAME with a copy that stands alone, in place of the amendment NAME.yaml.
        tables: ERCOT's workbook of Ancillary Service quantities, or its zip of them. The amendment then puts that
            workbook's adjustment tables, written to the folder NAME-tables, in place of the spec's.

    Returns:
        The new spec's file.

    Examples:
        >>> rb.new("my-proposal", "ercot-2026").name
        'my-proposal.yaml'
    """
    stem = Path(re.sub(r"\.ya?ml$", "", str(name)))
    if not re.fullmatch(model_schema(Header)["properties"]["id"]["pattern"], stem.name):
        raise ReservebookError(f"'{name}' cannot name a spec. Use letters, digits, '.', '-' and '_'.")
    if stem.name in shipped_ids():
        raise ReservebookError(f"'{stem.name}' is the id of a shipped spec. Choose another name.")
    amendment = stem.with_name(f"{stem.name}.yaml")
    # NAME finds either of these, so one would hide the other.
    for taken in (amendment, stem if full else stem / FILE_NAME):
        if os.path.lexists(taken):
            raise ReservebookError(f"{taken} exists already, and is left as it is. Choose another name.")
    if full and tables:
        raise ReservebookError("--tables writes an amendment. Make that first, and then copy it with --full.")
    spec = load_spec(source)
    if full:
        account = blank_account(stem.name, reference_to(spec, stem))
        _write_folder(stem, _copy(spec, stem.name) | {ACCOUNT_FILE: account})
        return stem / FILE_NAME
    if amendment.name == FILE_NAME or f"{stem.name.rpartition('.')[2]}.yaml" in (reading.FILE_NAME, ACCOUNT_FILE):
        raise ReservebookError(f"{amendment.name} is a name kept for another kind of file. Choose another.")
    if tables:
        write_together(tables_amendment(spec, Path(tables), amendment, SCHEMA_FILE))
    else:
        write_whole(amendment, amendment_text(spec, amendment, SCHEMA_FILE).encode())
    if not os.path.lexists(beside(amendment, ACCOUNT_FILE)):
        write_whole(beside(amendment, ACCOUNT_FILE), blank_account(stem.name))
    if not os.path.lexists(amendment.with_name(SCHEMA_FILE)):
        schema(out=amendment.with_name(SCHEMA_FILE))
    return amendment


def _copy(spec: Spec, name: str) -> dict[str, bytes]:
    files = standalone_files(spec, name, SCHEMA_FILE) | {SCHEMA_FILE: json_bytes(schema())}
    if text := examples_text(spec):
        files[reading.FILE_NAME] = with_schema_line(text, EXAMPLES_SCHEMA_FILE).encode()
        files[EXAMPLES_SCHEMA_FILE] = json_bytes(schema(examples=True))
    # An amendment's map is only a part of one, so only a whole spec's is copied.
    if len(spec.files) == 1 and (source_map := beside(spec.path, SOURCE_MAP)).is_file():
        files[SOURCE_MAP] = source_map.read_bytes()
    return files


def _write_folder(folder: Path, files: dict[str, bytes]) -> None:
    """The folder appears whole or not at all."""
    draft = folder.with_name(f".{folder.name[:100]}.{os.urandom(6).hex()}.part")
    try:
        for path, content in files.items():
            write_whole(draft / path, content)
        draft.rename(folder)
    except OSError as error:
        raise ReservebookError(f"Cannot write {folder}: {error.strerror or error}.") from None
    except ReservebookError as error:
        raise ReservebookError(str(error).replace(str(draft), str(folder))) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
