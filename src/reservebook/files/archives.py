"""Every data file under a path: through folders, zips and zips of zips."""

import gzip
import io
import lzma
import os
import posixpath
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from reservebook.errors import DataError
from reservebook.files import limits
from reservebook.files.text import read_bytes
from reservebook.files.workbook import is_workbook

PARQUET = b"PAR1"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP = b"\x1f\x8b"
_SIZES_FOLLOW = 8
_DATA_SUFFIXES = {".csv", ".tsv", ".parquet", ".pq", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".zip", ".gz"}
_OTHER_SUFFIXES = {
    *(".md", ".rst", ".pdf", ".doc", ".docx", ".pptx", ".html", ".png", ".jpg", ".svg", ".xml", ".json"),
    *(".yaml", ".yml", ".toml", ".py", ".ipynb", ".log", ".ini", ".db", ".bak", ".tmp", ".part"),
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, struct.error)
# Is given the name of a file that cannot be opened, and why.
OnError = Callable[[str, DataError], None]


def _stop(name: str, error: DataError) -> None:
    raise error


class DataFile(NamedTuple):
    # As errors show it; a member of a zip is 'outer.zip/inner.csv'.
    name: str
    # A Parquet file on disk is left there, so that only the columns asked for are read.
    content: bytes | Path
    # False for a file that was merely in a folder or zip that the user named.
    named: bool
    # How much of the file on disk has been read with this one, from 0 to 1.
    share: float = 1.0

    @property
    def must_be_readable(self) -> bool:
        """True if it must be data. Any other file is skipped when it cannot be read."""
        return self.named or PurePosixPath(self.name).suffix.lower() in _DATA_SUFFIXES


def data_files(path: Path, on_error: OnError = _stop) -> Iterator[DataFile]:
    """The files in name order, one at a time. Hidden files, lock files and documents are passed over."""
    for file in paths_under(path):
        yield from files_in(file, file == path, on_error)


def paths_under(path: Path) -> Iterator[Path]:
    """The files on disk that may hold data, in name order."""
    if not path.is_dir():
        yield path
        return

    def refuse(error: OSError) -> None:
        raise DataError(f"Cannot read {error.filename}: {error.strerror}.")

    seen = set()
    for folder, folders, names in os.walk(path, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(folder)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not _is_hidden(name))
        for file in (Path(folder, name) for name in sorted(names) if not _is_clutter(name)):
            if file.is_file() or not file.exists():
                yield file


def data_files_in(name: str, data: bytes) -> Iterator[DataFile]:
    """The files in a download that is held in memory."""
    return _Unpacker(name).unpack(name, data, True, 1)


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$", "__MACOSX", "__pycache__"))


def _is_clutter(name: str) -> bool:
    parts = name.replace("\\", "/").split("/")
    stem, suffix = posixpath.splitext(parts[-1].lower())
    return (
        any(_is_hidden(part) for part in parts if part not in (".", ".."))
        or suffix in _OTHER_SUFFIXES
        or stem in ("readme", "license")
    )


def files_in(path: Path, named: bool, on_error: OnError = _stop) -> Iterator[DataFile]:
    """A file on disk, or if it is a zip, the files inside it."""
    name = str(path)
    try:
        if _starts_with(path, PARQUET):
            limits.check_size(name, path.stat().st_size, limits.FILE_BYTES)
            yield DataFile(name, path.resolve(), named)
        else:
            yield from _Unpacker(name, on_error).unpack(name, read_bytes(path, limits.FILE_BYTES), named, 1)
    except DataError as error:
        on_error(name, error)


def _starts_with(path: Path, magic: bytes) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(len(magic)) == magic
    except OSError:
        return False  # Reading it in full reports the cause.


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _take_own_header(member: zipfile.ZipInfo, data: bytes) -> None:
    """Some of ERCOT's zips list a stale checksum and sizes. Take those in the member's own header."""
    fields = data[member.header_offset + 14 : member.header_offset + 26]
    if len(fields) == 12 and not member.flag_bits & _SIZES_FOLLOW:
        member.CRC, member.compress_size, member.file_size = struct.unpack("<3I", fields)


@dataclass
class _Unpacker:
    """Keeps the running totals of one archive and of all those inside it."""

    outermost: str
    on_error: OnError = _stop
    size: int = 0
    members: int = 0
    share: float = 1.0

    def unpack(self, name: str, data: bytes, named: bool, depth: int) -> Iterator[DataFile]:
        if not data.startswith((*_ZIP, _GZIP)) or is_workbook(data):
            yield DataFile(name, data, named, self.share)
            return
        if depth > limits.ZIP_DEPTH:
            raise DataError(f"{name}: zips are nested over the limit of {limits.ZIP_DEPTH} deep.")
        try:
            if data.startswith(_GZIP):
                most = min(limits.FILE_BYTES, limits.most_unzipped(len(data)))
                content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
                self._count(name, len(data), len(content))
                yield from self.unpack(name, content, named, depth + 1)
                return
            archive = zipfile.ZipFile(io.BytesIO(data))
            members = [each for each in archive.infolist() if not (each.is_dir() or _is_clutter(each.filename))]
            for member in members:
                self._count(f"{name}/{member.filename}", member.compress_size, member.file_size)
            for number, member in enumerate(sorted(members, key=lambda each: each.filename), 1):
                self.share = number / len(members) if depth == 1 else self.share
                if member.flag_bits & 1:
                    raise DataError(f"{name} is password-protected. Unzip it first.")
                inner = f"{name}/{member.filename}"
                try:
                    yield from self.unpack(inner, self._content(name, archive, member, data), False, depth + 1)
                except DataError as error:
                    self._check_totals()
                    self.on_error(inner, error)
        except _DAMAGE as error:
            raise DataError(f"{name} is damaged or cut short: {error}.") from None

    def _content(self, name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, data: bytes) -> bytes:
        try:
            with suppress(zipfile.BadZipFile, zlib.error, EOFError):
                return _read(archive, member)
            _take_own_header(member, data)
            self._count(f"{name}/{member.filename}", member.compress_size, member.file_size)
            return _read(archive, member)
        except _DAMAGE as error:
            raise DataError(f"{name} is damaged or cut short: {error}.") from None

    def _count(self, name: str, zipped: int, size: int) -> None:
        self.size += size
        self.members += 1
        limits.check_unzipped(name, zipped, size, limits.FILE_BYTES)
        self._check_totals()

    def _check_totals(self) -> None:
        limits.check_size(self.outermost, self.size, limits.UNZIPPED_BYTES, "unzips to at least")
        limits.check_count(self.outermost, self.members, limits.ZIP_MEMBERS, "files")
