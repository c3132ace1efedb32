"""What a file in formats/ declares: a download's name, its headings and its reader."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from reservebook.history.reading.data_table import DataTable
from reservebook.importers.batch import ImportBatch
from reservebook.importers.stacked_postings import StackedPostings

# gridstatus replaces each report's date and hour with the interval's start.
START = "intervalstart|intervalstartutc|intervalstartlocal"


class DownloadFormat(NamedTuple):
    name: str
    # One text for each layout: the headings that it must have, in lower case and without separators.
    # Spaces part the headings and bars part the spellings of one, as in "operday|operatingday total".
    headings: Sequence[str]
    # Given a table and its file's name, adds the table's inputs to the batch.
    read: Callable[[DataTable, str, ImportBatch], None]
    fewest_columns: int = 0
    # Given many postings end to end, says which of them `read` can take as one table, to the same effect.
    readable_together: Callable[[StackedPostings, ImportBatch], list[bool]] | None = None

    def matches(self, keys: list[str]) -> bool:
        present = set(keys)
        return len(keys) >= self.fewest_columns and any(
            all(present.intersection(each.split("|")) for each in layout.split()) for layout in self.headings
        )
