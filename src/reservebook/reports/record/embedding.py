"""Where each format keeps its record: out of sight, and in a place that survives being saved again."""

import io
import json
import re
import zipfile

from reservebook.files import limits
from reservebook.reports.record.record_model import Record
from reservebook.reports.shared.formats import json_bytes
from reservebook.reports.typesetting.pdf_extra import pdf_library

KEY = "record"
_NAME = "reservebook-record"
_COMMENT = re.compile(rf"\n<!-- {_NAME} ([^<>\n]*) -->\s*\Z")
_PROPERTIES = "docProps/custom.xml"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
# Word and Excel cut a longer property short.
_LONGEST_PROPERTY = 250


def with_record(content: bytes, kind: str, record: Record) -> bytes:
    fields = record.model_dump(mode="json", exclude_defaults=True)
    if kind == "json":
        # Joined as text, since a time series is slow to write twice.
        return content.removesuffix(b"\n}\n") + b"," + json_bytes({KEY: fields})[1:]
    # Escaped so that nothing in it can end a comment, or be trimmed or read as an escape by an office program.
    line = re.sub(r"[<> ]|(?<=-)-|_(?=x)", _escaped, json.dumps(fields, separators=(",", ":")))
    if kind in ("html", "md"):
        return content + f"\n<!-- {_NAME} {line} -->\n".encode()
    return _with_pdf_record(content, line) if kind == "pdf" else _with_properties(content, line)


def _escaped(character: re.Match[str]) -> str:
    return f"\\u{ord(character[0]):04x}"


def split_page(page: str) -> tuple[str, str]:
    """An HTML or Markdown page without its record, and the record's text. That is empty if it has none."""
    start = page.rfind(f"\n<!-- {_NAME} ")
    if start < 0:
        return page, ""
    end = page.find("-->", start) + 3
    found = _COMMENT.match(page[start:end])
    return (page[:start] + page[end:].strip(), found[1]) if found else (page, "")


def open_zip(content: bytes, name: str) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(member.file_size for member in archive.infolist())
    limits.check_unzipped(name, len(content), size, limits.WORKBOOK_UNZIPPED_BYTES)
    return archive


def office_record(archive: zipfile.ZipFile) -> str:
    from xml.etree import ElementTree

    if _PROPERTIES not in archive.namelist():
        return ""
    found = {own.get("name", ""): "".join(own.itertext()) for own in ElementTree.fromstring(archive.read(_PROPERTIES))}
    return "".join(found[name].strip() for name in sorted(found) if name.startswith(_NAME))


def pdf_record(metadata: object) -> str:
    return str(metadata.get(f"/{_NAME}", "")) if isinstance(metadata, dict) else ""


def _with_pdf_record(content: bytes, line: str) -> bytes:
    writer, out = pdf_library("pypdf").PdfWriter(clone_from=io.BytesIO(content)), io.BytesIO()
    writer.add_metadata({f"/{_NAME}": line})
    writer.write(out)
    return out.getvalue()


def _with_properties(content: bytes, line: str) -> bytes:
    """Add the record to a Word or Excel file, as custom document properties."""
    from html import escape

    pieces = [line[start : start + _LONGEST_PROPERTY] for start in range(0, len(line), _LONGEST_PROPERTY)]
    properties = "".join(
        f'<property fmtid="{{D5CDD505-2E9C-101B-9397-08002B2CF9AE}}" pid="{number + 1}" name="{_NAME}-{number:04}">'
        f"<vt:lpwstr>{escape(piece, quote=False)}</vt:lpwstr></property>"
        for number, piece in enumerate(pieces, 1)
    )
    listed = {
        "[Content_Types].xml": f'<Override PartName="/{_PROPERTIES}" '
        'ContentType="application/vnd.openxmlformats-officedocument.custom-properties+xml"/>',
        "_rels/.rels": f'<Relationship Id="record" Type="{_OFFICE}/relationships/custom-properties" '
        f'Target="{_PROPERTIES}"/>',
    }
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as original, zipfile.ZipFile(out, "w") as archive:
        for name in original.namelist():
            part = original.read(name)
            if name in listed:
                before, closing, after = part.rpartition(b"</")
                part = before + listed[name].encode() + closing + after
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
        archive.writestr(
            zipfile.ZipInfo(_PROPERTIES),
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<Properties xmlns="{_OFFICE}/custom-properties" xmlns:vt="{_OFFICE}/docPropsVTypes">'
            f"{properties}</Properties>",
            zipfile.ZIP_DEFLATED,
        )
    return out.getvalue()
