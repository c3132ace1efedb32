"""The steps that a rule can use."""

from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.files.output import write_whole
from reservebook.reports.formats import format_of
from reservebook.reports.step_reference import reference_page, step_entries

if TYPE_CHECKING:
    import pandas as pd

FORMATS = ("md",)
COLUMNS = ("step", "family", "description", "arguments", "spec", "examples")


def list_steps(name: str | None = None, *, out: str | Path | None = None) -> "pd.DataFrame":
    """A row for each step that is installed, or for the one named. `out` also writes them as a Markdown page.

    `spec` and `examples` hold the text of two files that show the step at work.
    """
    import pandas as pd

    if out is not None:
        write_steps(name, Path(out))
    rows = [
        (e.step.key, e.family, e.description, [key for key, _, _ in e.arguments], *(e.files.values() or ("", "")))
        for e in step_entries(name)
    ]
    return pd.DataFrame(rows, columns=list(COLUMNS))


def write_steps(name: str | None, out: Path) -> None:
    format_of(out, FORMATS)
    write_whole(out, reference_page(step_entries(name)).encode())
