"""The sheets of an Excel or OpenDocument workbook, as rows of text."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal

from reservebook.errors import DataError
from reservebook.files import limits
from reservebook.files.cells import column_number

_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_HALF_SECOND = dt.timedelta(milliseconds=500)
_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d{1,7})"[^>]*[^/]>')
# Only a cell beyond column Z or row 999,999 can make a sheet's rectangle too large.
_FAR_CELL = re.compile(rb'r="(?:[A-Z]{3}\d|[A-Z]{1,2}\d{5})')


def is_workbook(data: bytes) -> bool:
    if data.startswith(_OLD_EXCEL):
        return True
    # A zip lists its members' names as they are, so most need not be opened.
    if not data.startswith(b"PK") or not (b"xl/workbook." in data or b"content.xml" in data):
        return False
    try:
        return not _PARTS.isdisjoint(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def read_sheets(data: bytes, name: str) -> Iterator[tuple[str, list[list[str]]]]:
    """Each visible sheet's title and rows, from row 1.

    Dates become ISO text, to the nearest second. A number shown as a percentage becomes text such as 25%.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from reservebook.files.percent_cells import percent_cells

    try:
        if data.startswith(b"PK"):
            _check_unzipped(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                texts = [[_text(cell) for cell in row] for row in rows]
                for row, column in percent_cells(data, sheet.name, len(rows), len(rows[0]) if rows else 0):
                    if type(rows[row][column]) in (int, float):
                        texts[row][column] = f"{Decimal(texts[row][column]).scaleb(2):f}%"
                yield sheet.name, texts
    except (DataError, KeyboardInterrupt, GeneratorExit, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise DataError(f"{name} is damaged or password-protected: {error}.") from None


def _check_unzipped(data: bytes, name: str) -> None:
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(member.file_size for member in archive.infolist())
    limits.check_unzipped(name, len(data), size, limits.WORKBOOK_UNZIPPED_BYTES)
    # The reader allocates the whole rectangle, so one stray cell in a far corner would take all memory.
    for member in archive.namelist():
        if member.startswith("xl/worksheets/") and _FAR_CELL.search(xml := archive.read(member)):
            width = height = 0
            for cell in _CELL.finditer(xml):
                width, height = max(width, column_number(cell[1].decode())), max(height, int(cell[2]))
            limits.check_count(f"A sheet of {name}", width * height, limits.SHEET_CELLS, "cells in its range")


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, dt.datetime):
        return (cell + _HALF_SECOND).isoformat(" ", "seconds")
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell).strip()
