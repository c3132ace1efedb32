"""A spec as it stood in a git revision, with the tables and the specs that it extends as they stood then too."""

import io
import re
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from reservebook.errors import ReservebookError
from reservebook.files.text import read_bytes
from reservebook.shipped import METHODOLOGIES
from reservebook.spec.catalog import locate
from reservebook.spec.load import Spec, load_spec

_DATED = re.compile(r"(.+?)(@\d+-[\d-]*)?", re.DOTALL)
_SPEC_FILES = (".yaml", ".yml", ".csv", ".tsv", ".txt", ".xlsx", ".xls")
# Far more than any spec or table, so that a history kept in the same repository is not copied out.
_LARGEST_FILE = 2 * 2**20


@dataclass(frozen=True, eq=False)
class Revision(Spec):
    commit: str = ""

    @property
    def label(self) -> str:
        return f"{super().label} (commit {self.commit[:10]})"


def load_revision(reference: str | Path) -> Spec:
    """Like `load_spec`, but also takes SPEC@REVISION and git's own REVISION:PATH, each with an optional @DATE."""
    dated = _DATED.fullmatch(reference) if isinstance(reference, str) else None
    if not dated or _is_spec(dated[1]):
        return load_spec(reference)
    name, day = dated[1], dated[2] or ""
    # A path may hold an @, and so may a revision such as HEAD@{1}.
    for at in re.finditer("@", name):
        if _is_spec(spec := name[: at.start()]):
            path = locate(spec).path
            return _load(path, path.parent, name[at.end() :], day)
    revision, colon, text = name.partition(":")
    if colon and revision and text and not Path(name).drive:
        path = locate(text).path if _is_spec(text) else Path(text).resolve()
        return _load(path, _nearest_folder(path), revision, day)
    return load_spec(reference if "@" not in name else name.rpartition("@")[0])


def file_beside(spec: Spec, path: Path) -> bytes | None:
    """A file that goes with a spec, from the spec's own revision if it has one. None if there is no such file."""
    if not isinstance(spec, Revision):
        return read_bytes(path, _LARGEST_FILE) if path.is_file() else None
    folder = _nearest_folder(path)
    try:
        return _git(folder, "cat-file", "blob", f"{spec.commit}:./{path.relative_to(folder).as_posix()}")
    except ReservebookError:
        return None


def in_same_revision(spec: Spec, path: Path, day: str) -> Spec | None:
    """Another spec as it stood in the commit that `spec` was read from. None if that commit does not hold it."""
    if not isinstance(spec, Revision) or file_beside(spec, path) is None:
        return None
    return _load(path, _nearest_folder(path), spec.commit, day)


def _nearest_folder(path: Path) -> Path:
    return next(folder for folder in path.parents if folder.is_dir())


def _is_spec(name: str) -> bool:
    try:
        return locate(name).as_of is None
    except ReservebookError:
        return False


def _load(path: Path, folder: Path, revision: str, day: str) -> Revision:
    outside = f"'{revision}' is not a date, such as 2023-06-10, and {path} is not in a git repository."
    top = _git(folder, "rev-parse", "--show-toplevel", failure=outside)
    root = Path(top.decode().rstrip("\n")).resolve()
    unknown = f"'{revision}' is neither a date, such as 2023-06-10, nor a revision of the git repository at {root}."
    found = _git(
        root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}", failure=unknown
    )
    commit, inside = found.decode().strip(), path.relative_to(root)
    with TemporaryDirectory() as scratch:
        copy = Path(scratch).resolve()
        _copy_out(root, commit, copy)
        if not _is_spec(str(copy / inside)):
            raise ReservebookError(f"The revision {revision} has no spec at {inside}.")
        # Ids are looked up in the copy, as far up as its top and no further.
        (copy / ".git").mkdir()
        here = Path.cwd().resolve()
        library = copy / here.relative_to(root) if here.is_relative_to(root) else METHODOLOGIES
        try:
            spec = load_spec(f"{copy / inside}{day}", library)
        except ReservebookError as error:
            raise ReservebookError(str(error).replace(f"{copy}/", f"{revision}:")) from None
    files = tuple(root / own.relative_to(copy) if own.is_relative_to(copy) else own for own in spec.files)
    return Revision(path, spec.versions, spec.as_of, files=files, origins=spec.origins, commit=commit)


def _copy_out(root: Path, commit: str, copy: Path) -> None:
    """Write every file of a commit that could be part of a spec."""
    wanted = []
    for record in _git(root, "ls-tree", "-r", "-l", "-z", commit).split(b"\0")[:-1]:
        facts, _, name = record.partition(b"\t")
        mode, _, blob, size = facts.split()
        target = (copy / name.decode(errors="surrogateescape")).resolve()
        is_small_file = mode.startswith(b"100") and int(size) <= _LARGEST_FILE
        if is_small_file and target.suffix.lower() in _SPEC_FILES and target.is_relative_to(copy):
            wanted.append((target, blob))
    contents = io.BytesIO(_git(root, "cat-file", "--batch", given=b"".join(blob + b"\n" for _, blob in wanted)))
    for target, _ in wanted:
        length = int(contents.readline().split()[-1])
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(contents.read(length + 1)[:length])


def _git(folder: Path, *arguments: str, given: bytes = b"", failure: str = "") -> bytes:
    import subprocess

    try:
        done = subprocess.run(["git", "-C", str(folder), *arguments], input=given, capture_output=True, check=False)
    except (OSError, ValueError):
        raise ReservebookError("Reading a revision needs git, which could not be run.") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()
        raise ReservebookError(" ".join(filter(None, [failure, said and f"Git says: {said}"])))
    return done.stdout
