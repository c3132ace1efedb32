"""The result of a command, which the command line shows and the public function returns or converts."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

# This brings in pydantic. Far down a chain of imports, Python would ask the system for stack space again and again.
import reservebook.spec.validation  # noqa: F401
from reservebook.api.loading import HistoryOptions
from reservebook.api.recording import Command, for_writing, record_of
from reservebook.engine.result import Provenance, Result
from reservebook.files.output import write_together
from reservebook.reports.record.record_model import Record
from reservebook.reports.record.written_file import recorded
from reservebook.reports.shared.formats import Content, Outputs, Templates, content_bytes, files_to_write
from reservebook.reports.typesetting.pdf_extra import require_pdf_extra
from reservebook.spec.load import Spec
from reservebook.spec.methodology import Assumption

if TYPE_CHECKING:
    import pandas as pd


Found = TypeVar("Found", bound=Any)


@dataclass(frozen=True, eq=False)
class CommandResult(ABC, Generic[Found]):
    """What a command found, with its notes, assumptions and provenance. It can write itself to files.

    A subclass gives `FORMATS` and `_content`. The properties read the members of `found` that have their names.
    """

    FORMATS: ClassVar[Sequence[str]]
    found: Found = field(repr=False)
    # The files written so far.
    written: list[Path] = field(default_factory=list, init=False)
    # What it was computed from, if its files can be verified.
    record: Record | None = field(default=None, repr=False, kw_only=True)

    @property
    def notes(self) -> Sequence[str]:
        return tuple(getattr(self.found, "notes", ()))

    @property
    def assumptions(self) -> Sequence[Assumption]:
        return tuple(getattr(self.found, "assumptions", ()))

    @property
    def provenance(self) -> Provenance | None:
        """What identifies the spec and the data, and what was estimated. None if no history was used."""
        return getattr(self.found, "provenance", None)

    @property
    def facts(self) -> list[tuple[str, str]]:
        """Labels and text that identify the result."""
        source = self.found if hasattr(self.found, "lines") else self.provenance
        return source.lines() if source else []

    @classmethod
    def check_out(cls, out: Outputs) -> list[Path]:
        """The files to write. Call it before computing, so that a slip in a name costs no time."""
        files = files_to_write(out, cls.FORMATS)
        if "pdf" in files.values():
            require_pdf_extra()
        return list(files)

    def recording(
        self, command: Command, specs: Sequence[Spec], options: HistoryOptions, results: Sequence[Result], **own: Any
    ) -> Self:
        """A copy whose files record what they were computed from. `own` are the command's other arguments."""
        return replace(self, record=record_of(command, specs, options, results, self.provenance, own))

    def write(self, out: Outputs, *, templates: Templates = None) -> Self:
        """Write one file or several, each in the format that its extension picks. Nothing is computed again."""
        for path, kind in files_to_write(out, self.FORMATS).items():
            parts = self.file_parts(kind, templates)
            if self.record:
                parts = recorded(parts, kind, for_writing(self.record, kind, templates))
            files = dict(zip((path, path.with_suffix(".about.json")), parts, strict=False))
            write_together(files)
            self.written.extend(files)
        return self

    def file_parts(self, kind: str, templates: Templates) -> list[bytes]:
        """A file's bytes. A CSV has no room for fingerprints and assumptions, so a second file holds them."""
        beside = [self.found.about()] if kind == "csv" and hasattr(self.found, "about") else []
        return list(map(content_bytes, [self._content(kind, templates), *beside]))

    @abstractmethod
    def _content(self, kind: str, templates: Templates) -> Content:
        """What a file holds. `kind` is one of `FORMATS`."""


def frame_of(columns: Sequence[object], rows: Sequence[object], about: Mapping[str, object]) -> "pd.DataFrame":
    """A table with `about` in its `attrs`. pandas is imported only here, since most commands never need it."""
    import pandas as pd

    frame = pd.DataFrame(list(rows), columns=list(columns))
    frame.attrs.update(about.items())
    return frame
