"""Writing files whole or not at all, and CSV that is safe to open in a spreadsheet."""

import csv
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from functools import lru_cache
from pathlib import Path

import numpy as np

from reservebook.errors import ReservebookError

DRAFT_SUFFIX = ".part"
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NUMBER_TYPES = (int, float, np.number)
_STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that a reader, or a crash, sees the old content or the new and nothing between."""
    write_together({path: content})


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write each file whole. None takes its place until all are on the disk, so a full disk changes nothing."""
    drafts: dict[Path, tuple[Path, Path]] = {}
    try:
        for path, content in contents.items():
            with _explained(path):
                if path.is_dir():
                    raise ReservebookError(f"Cannot write {path}: it is a folder. Give a file name.")
                if str(path).startswith(_STREAMS) or (path.exists() and not path.is_file()):
                    with path.open("ab") as stream:
                        stream.write(content)
                    continue
                target = Path(os.path.realpath(path))
                # Hidden, so that a draft left by a killed process is never read as data.
                draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}{DRAFT_SUFFIX}")
                drafts[path] = (draft, target)
                _write_draft(draft, target, content)
        for path, (draft, target) in drafts.items():
            with _explained(path):
                draft.replace(target)
    finally:
        for draft, _ in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, target: Path, content: bytes) -> None:
    draft.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    if target.exists():
        shutil.copymode(target, draft)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (FileExistsError, NotADirectoryError):
        raise ReservebookError(f"Cannot write {path}: part of that path is a file, not a folder.") from None
    except OSError as error:
        raise ReservebookError(f"Cannot write {path}: {error.strerror or error}.") from None


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 CSV with LF line ends. Text that would be taken as a formula gets a leading apostrophe."""
    out = io.StringIO()
    plain = csv.writer(out, lineterminator="\n")
    # With LF line ends the csv module leaves a lone CR unquoted, and a spreadsheet starts a row there.
    quoted = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in (header, *rows):
        cells = list(map(_cell, row))
        (quoted if "\r" in "".join(cells) else plain).writerow(cells)
    return out.getvalue().encode()


def _cell(value: object) -> str:
    if type(value) is str or type(value) is date:
        return _text_cell(value)
    if isinstance(value, _NUMBER_TYPES):
        return "" if value != value else str(value)
    return "" if value is None else _text_cell(str(value))


# Names and dates repeat down a column.
@lru_cache(maxsize=256)
def _text_cell(value: str | date) -> str:
    text = str(value)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
