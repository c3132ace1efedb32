"""Finding a spec's file from its id or path."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from reservebook.errors import ReservebookError, suggest
from reservebook.shipped import METHODOLOGIES
from reservebook.values.spans import parse_date

FILE_NAME = "methodology.yaml"


@dataclass(frozen=True)
class Reference:
    path: Path
    # The day on which dated provisions are frozen, if any.
    as_of: date | None


def shipped_files(library: Path = METHODOLOGIES) -> dict[str, Path]:
    whole = {path.parent.name: path for path in library.glob(f"*/{FILE_NAME}")}
    amendments = {path.stem: path for path in library.glob("amendments/*.yaml") if "." not in path.stem}
    return dict(sorted((whole | amendments).items()))


def shipped_ids() -> list[str]:
    return list(shipped_files())


def beside(spec_file: Path, name: str) -> Path:
    """A file that goes with a spec: `examples.yaml` in its own folder, or `<spec>.examples.yaml` next to it."""
    return spec_file.with_name(name if spec_file.name == FILE_NAME else f"{spec_file.stem}.{name}")


def locate(reference: str | Path, folder: Path = Path(), library: Path = METHODOLOGIES) -> Reference:
    """Resolve an id or a path, with an optional @DATE. A shipped id wins; ./name picks a folder of that name."""
    name, as_of = str(reference), None
    if (dated := re.fullmatch(r"(.+)@(\d[\d-]*)", name)) and not _exists(folder / name):
        try:
            name, as_of = dated[1], parse_date(dated[2])
        except ValueError as error:
            raise ReservebookError(f"{reference}: {error}") from None
    shipped = shipped_files(library)
    if name in shipped and not isinstance(reference, Path):
        return Reference(shipped[name].resolve(), as_of)
    for path in (folder / name / FILE_NAME, folder / name, folder / f"{name}.yaml"):
        if _exists(path) and path.is_file():
            return Reference(path.resolve(), as_of)
    if _exists(folder / name):
        raise ReservebookError(f"'{name}' holds no {FILE_NAME}.")
    raise ReservebookError(f"'{name}' is neither a file nor a shipped spec.{suggest(name, shipped)}")


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except (OSError, ValueError):
        return False
