"""Finding the cells that a workbook shows as percentages. It stores 25% as 0.25, and says so only in a format."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse

from reservebook.files.cells import column_number

# The formats 0% and 0.00%, which a workbook need not define.
_BUILT_IN = {"9", "10"}
# A % that is quoted, escaped or only there for spacing is shown without multiplying by 100.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_Cell = tuple[int, int]


def percent_cells(data: bytes, title: str, height: int, width: int) -> Iterator[_Cell]:
    """The row and column, from 0, of each such cell in a sheet of this size. Only .xlsx and .ods files tell."""
    if not data.startswith(b"PK"):
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if "xl/workbook.xml" in names and "xl/styles.xml" in names:
        yield from ((row, column) for row, column in _in_xlsx(archive, title) if row < height and column < width)
    elif "content.xml" in names and b"percentage" in (content := archive.read("content.xml")):
        yield from _in_ods(fromstring(content), title, height, width)


def _in_xlsx(archive: zipfile.ZipFile, title: str) -> Iterator[_Cell]:
    styles = _percent_styles(fromstring(archive.read("xl/styles.xml")))
    if not styles:
        return
    row = column = 0
    with archive.open(_sheet_path(archive, title)) as sheet:
        for event, element in iterparse(sheet, ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if event == "end":
                element.clear()
            elif tag == "row":
                row, column = int(element.get("r") or row + 1), 0
            elif tag == "c":
                column = column_number(element.get("r", "").rstrip("0123456789")) or column + 1
                if element.get("s", "0") in styles:
                    yield row - 1, column - 1


def _percent_styles(styles: Element) -> set[str]:
    codes = {own.get("numFmtId"): own.get("formatCode", "") for own in styles.iterfind("{*}numFmts/{*}numFmt")}
    percent = _BUILT_IN - codes.keys() | {key for key, code in codes.items() if "%" in _LITERAL.sub("", code)}
    return {str(at) for at, own in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if own.get("numFmtId") in percent}


def _sheet_path(archive: zipfile.ZipFile, title: str) -> str:
    sheets = fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    target = targets[{sheet.get("name"): _attribute(sheet, "id") for sheet in sheets}[title]]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _in_ods(content: Element, title: str, height: int, width: int) -> Iterator[_Cell]:
    for table in content.iterfind(".//{*}table"):
        top = 0
        for row in table.iterfind(".//{*}table-row") if _attribute(table, "name") == title else ():
            bottom, left = min(height, top + int(_attribute(row, "number-rows-repeated") or 1)), 0
            for cell in row:
                right = min(width, left + int(_attribute(cell, "number-columns-repeated") or 1))
                if _attribute(cell, "value-type") == "percentage":
                    yield from ((y, x) for y in range(top, bottom) for x in range(left, right))
                left = right
            top = bottom


def _attribute(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")
