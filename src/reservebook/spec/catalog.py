"""Finding a spec's file from its id or path.

An id means the nearest file of that name: beside the file that says `extends`, then in the working folder or its
clone, and only then among the installed specs. So an edit is never hidden by an installed copy.
"""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from pathlib import Path
from typing import NamedTuple

from reservebook.errors import ReservebookError, suggest
from reservebook.files.text import decode
from reservebook.shipped import IS_WHEEL, METHODOLOGIES
from reservebook.values.spans import parse_date

FILE_NAME = "methodology.yaml"
ACCOUNT_FILE = "changes.yaml"
# How `shown_path` begins for a file that it cannot name from the working folder.
INSTALLED, OUTSIDE = "installed copy: ", "outside the working folder: "
_SHOWN_AS = ContextVar[Mapping[Path, str] | None]("shown_as", default=None)
_AMENDMENTS = "amendments"
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
# Keys that tell a spec from the scenario files, mappings and the like that may lie beside it.
_SPEC_KEY = re.compile(r"""(?m)^["']?(extends|year)["']?\s*:|\A\s*\{""")
_OTHER_KEY = re.compile(r"(?m)^(scenarios|grid|time)\s*:")


class Reference(NamedTuple):
    path: Path
    # The day on which dated provisions are frozen, if any.
    as_of: date | None


def shipped_files(library: Path | None = None) -> dict[str, Path]:
    """The specs of a library by id. By default those installed, hidden by those of the working folder's clone."""
    if library is None:
        return dict(sorted((shipped_files(METHODOLOGIES) | shipped_files(library_in_force())).items()))
    whole = {path.parent.name: path for path in library.glob(f"*/{FILE_NAME}")}
    amendments = {path.stem: path for path in library.glob(f"{_AMENDMENTS}/*.yaml") if "." not in path.stem}
    return dict(sorted((whole | amendments).items()))


def known_files() -> dict[str, Path]:
    """Every spec that an id finds from the working folder: the shipped ones and the user's own."""
    names = {
        path.parent.name if path.name == FILE_NAME else path.stem
        for root in _searched(Path(), METHODOLOGIES)
        for pattern in _layouts("*")
        for path in root.glob(pattern)
    }
    return {name: path for name in sorted(names) if (path := find_by_id(name, Path(), METHODOLOGIES))}


def shipped_ids() -> list[str]:
    return list(shipped_files())


def library_in_force(folder: Path = Path()) -> Path:
    """The `methodologies` folder of the clone that `folder` is in, and otherwise the installed one."""
    return _clone_library(folder.resolve()) or METHODOLOGIES


def library_files(pattern: str) -> dict[str, Path]:
    """Files such as `estimates/*.yaml`, by name. One in the working folder's clone hides the installed one."""
    paths = [path for library in (METHODOLOGIES, library_in_force()) for path in library.glob(pattern)]
    return dict(sorted({path.stem: path for path in paths if "." not in path.stem}.items()))


def is_installed(path: Path) -> bool:
    """Whether a file came with the installation, and is not one of the clone that the user works in."""
    here = Path.cwd().resolve()
    in_checkout = not IS_WHEEL and here.is_relative_to(METHODOLOGIES.parent)
    return path.resolve().is_relative_to(METHODOLOGIES) and not in_checkout


def shown_path(path: Path) -> str:
    """Which file was read, in words that are the same on every machine."""
    path, here = path.resolve(), Path.cwd().resolve()
    if shown := (_SHOWN_AS.get() or {}).get(path):
        return shown
    if is_installed(path):
        return f"{INSTALLED}{path.relative_to(METHODOLOGIES).as_posix()}"
    clone = _clone_library(here)
    if path.is_relative_to(here) or (clone and path.is_relative_to(clone.parent)):
        return Path(os.path.relpath(path, here)).as_posix()
    name = f"{path.parent.name}/{path.name}" if path.name == FILE_NAME else path.name
    return f"{OUTSIDE}{name}"


@contextmanager
def showing_paths_as(names: Mapping[Path, str]) -> Iterator[None]:
    """Name these files as an earlier report did, so that moving them changes nothing in one that is written again."""
    token = _SHOWN_AS.set({path.resolve(): name for path, name in names.items()})
    try:
        yield
    finally:
        _SHOWN_AS.reset(token)


def shown_chain(files: Iterable[Path]) -> str:
    """A spec's file and each that it extends."""
    return " extends ".join(map(shown_path, files))


def _clone_library(folder: Path) -> Path | None:
    """The nearest `methodologies` folder in or above `folder`, within its git repository if it has one."""
    for above in (folder, *folder.parents):
        if os.path.isdir(library := above / METHODOLOGIES.name):  # noqa: PTH112, since Path.is_dir can raise
            return library.resolve()
        if _exists(above / ".git"):
            break
    return None


def beside(spec_file: Path, name: str) -> Path:
    """A file that goes with a spec: `examples.yaml` in its own folder, or `<spec>.examples.yaml` next to it."""
    return spec_file.with_name(name if spec_file.name == FILE_NAME else f"{spec_file.stem}.{name}")


def locate(
    reference: str | Path, folder: Path = Path(), library: Path = METHODOLOGIES, skip: Collection[Path] = ()
) -> Reference:
    """Resolve an id, or a path from `folder`, with an optional @DATE.

    Another `library` stands in for the working folder. An id passes over the files in `skip`, so that an amendment
    may bear the name of the spec that it extends.
    """
    name, as_of = str(reference), None
    if (dated := re.fullmatch(r"(.+)@(\d[\d-]*)", name)) and not _exists(folder / name):
        try:
            name, as_of = dated[1], parse_date(dated[2])
        except ValueError as error:
            raise ReservebookError(f"{reference}: {error}") from None
    found = next(filter(_is_file, (folder / name / FILE_NAME, folder / name, folder / f"{name}.yaml")), None)
    if not isinstance(reference, Path) and (not found or name in shipped_files(METHODOLOGIES)):
        found = find_by_id(name, folder, library, skip) or found
    if found:
        return Reference(found.resolve(), as_of)
    if _exists(folder / name):
        raise ReservebookError(f"'{name}' holds no {FILE_NAME}.")
    raise ReservebookError(f"'{name}' is neither a file nor a shipped spec.{suggest(name, known_files())}")


def table_folders(folder: Path, library: Path) -> Iterator[Path]:
    """Where a spec in `folder` may read tables: its own folder, the libraries, and the specs that an id can name."""
    yield folder
    roots = _searched(folder, library)
    yield from (root for root in roots if root.name == METHODOLOGIES.name)
    yield from (path.parent for root in roots for path in root.glob(f"*/{FILE_NAME}"))


def find_by_id(name: str, folder: Path, library: Path, skip: Collection[Path] = ()) -> Path | None:
    if not _ID.fullmatch(name):
        return None
    paths = (root / layout for root in _searched(folder, library) for layout in _layouts(name))
    return next((path.resolve() for path in paths if _is_spec(path) and path.resolve() not in skip), None)


def _layouts(name: str) -> tuple[str, ...]:
    return f"{name}/{FILE_NAME}", f"{name}.yaml", f"{_AMENDMENTS}/{name}.yaml"


def _searched(folder: Path, library: Path) -> list[Path]:
    """The folders in which an id is looked up, nearest first."""
    working = Path() if library == METHODOLOGIES else library
    roots = []
    for start in (path.resolve() for path in (folder, working) if not is_installed(path)):
        is_in_library = start.name == _AMENDMENTS or _exists(start / FILE_NAME)
        roots += [start, start.parent if is_in_library else None, _clone_library(start)]
    return list(dict.fromkeys([*filter(None, roots), METHODOLOGIES]))


def _is_spec(path: Path) -> bool:
    """A file that cannot be read counts, so that its fault is reported and no other file takes its place."""
    if not _is_file(path):
        return False
    try:
        with path.open("rb") as file:
            text = decode(file.read(2**16), str(path)).replace("\r", "\n")
    except (OSError, ReservebookError):
        return True
    is_named_as_shipped = path.name == FILE_NAME or path.stem in shipped_files(METHODOLOGIES)
    return not _OTHER_KEY.search(text) and (is_named_as_shipped or bool(_SPEC_KEY.search(text)))


def _is_file(path: Path) -> bool:
    return _exists(path) and path.is_file()


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except (OSError, ValueError):
        return False
