"""A result or a redline as a file holds it: what it says, a fingerprint of that, and its record."""

import io
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reservebook.errors import ReservebookError
from reservebook.files.output import csv_bytes
from reservebook.files.text import decode
from reservebook.reports.record import embedding, table_contents
from reservebook.reports.record.record_model import Record, fingerprint_of
from reservebook.reports.shared.formats import json_bytes
from reservebook.reports.typesetting.pdf_extra import pdf_library

if TYPE_CHECKING:
    from reservebook.reports.record.page_contents import Lines

KINDS = ("csv", "json", "xlsx", "html", "md", "docx", "pdf")


@dataclass(frozen=True)
class WrittenFile:
    fingerprint: str
    # As JSON gives it, and not yet checked. None if the file has none.
    record: object = None
    # A table's values by place, or a document's text in order.
    cells: table_contents.Cells = field(default_factory=dict)
    lines: "Lines" = field(default_factory=list)
    # An HTML page's source, for a difference that its text does not show.
    source: "Lines" = field(default_factory=list)
    # The content of a JSON file, or of the one beside a CSV.
    json: dict[str, Any] = field(default_factory=dict)


def recorded(parts: list[bytes], kind: str, record: Record) -> list[bytes]:
    """Add a record to a file. `parts` is its content, and for a CSV also that of the JSON beside it."""
    # Reading these back would give the same bytes, and would take as long as writing them did.
    is_plain = kind in ("csv", "json")
    fingerprint = fingerprint_of(*parts) if is_plain else read_written(parts, kind, kind).fingerprint
    return [*parts[:-1], embedding.with_record(parts[-1], "json" if is_plain else kind, record.sealed(fingerprint))]


def read_written(parts: list[bytes], kind: str, name: str) -> WrittenFile:
    try:
        return _read_json(parts, name) if kind in ("csv", "json") else _read_other(parts[0], kind, name)
    except ReservebookError:
        raise
    except Exception as error:  # The zip, XML and PDF readers each raise many kinds for a damaged file.
        which = "or the .about.json beside it is damaged" if kind == "csv" else f"is damaged, or is no .{kind} file"
        raise ReservebookError(f"{name} {which}: {error}.") from None


def _read_json(parts: list[bytes], name: str) -> WrittenFile:
    content = json.loads(decode(parts[-1], name), object_pairs_hook=_without_repeats)
    content = content if isinstance(content, dict) else {}
    record = content.pop(embedding.KEY, None)
    try:
        as_written = json_bytes(content)
    except ValueError:
        as_written = parts[-1]
    if len(parts) == 1:
        return WrittenFile(fingerprint_of(as_written), record, table_contents.json_cells(content), json=content)
    rows = table_contents.csv_rows(parts[0], name)
    cells = table_contents.csv_cells(rows) | table_contents.json_cells(content, ".about.json, ")
    fingerprint = fingerprint_of(csv_bytes(rows[0], rows[1:]) if rows else b"", as_written)
    return WrittenFile(fingerprint, record, cells, json=content)


def _without_repeats(pairs: list[tuple[str, object]]) -> Mapping[str, object]:
    """A reader sees the first of two equal keys, and a program the last, so both are kept."""
    seen, found = Counter[str](), {}
    for key, value in pairs:
        seen[key] += 1
        found[key if seen[key] == 1 else f"{key} (repeat {seen[key]})"] = value
    return found


def _read_other(content: bytes, kind: str, name: str) -> WrittenFile:
    # Imported here, so that a run to CSV does not load the XML and HTML libraries.
    from reservebook.reports.record import page_contents

    if kind in ("html", "md"):
        page, record = embedding.split_page(decode(content, name).replace("\r\n", "\n"))
        source = page_contents.numbered_lines(page)
        lines = page_contents.html_lines(page) if kind == "html" else source
        return WrittenFile(fingerprint_of(page.rstrip().encode()), _parsed(record), lines=lines, source=source)
    if kind == "pdf":
        reader = pdf_library("pypdf").PdfReader(io.BytesIO(content))
        lines = page_contents.pdf_lines(reader)
        fingerprint = fingerprint_of(*page_contents.pdf_drawing(reader), *_notes_on(lines))
        return WrittenFile(fingerprint, _parsed(embedding.pdf_record(reader.metadata)), lines=lines)
    archive = embedding.open_zip(content, name)
    found = _parsed(embedding.office_record(archive))
    if kind == "xlsx":
        cells = table_contents.workbook_cells(content, name)
        return WrittenFile(fingerprint_of(json.dumps(cells).encode()), found, cells)
    lines = page_contents.word_lines(archive)
    return WrittenFile(fingerprint_of(json.dumps(lines).encode()), found, lines=lines)


def _notes_on(lines: "Lines") -> list[bytes]:
    """A PDF's annotations. Its other text is left out, since releases of the reader space it differently."""
    return [words.encode(errors="replace") for _, words in lines if words.startswith("annotation /")]


def _parsed(record: str) -> object:
    return json.loads(record) if record else None
