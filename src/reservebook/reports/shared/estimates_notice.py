"""What every report says of a result that rests on estimates. The wording stands here and nowhere else."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from reservebook.engine.result import Provenance
from reservebook.values.spans import listing

if TYPE_CHECKING:
    from reservebook.engine.estimates_used import Estimated

# A longer list would crowd out the result. The table further down is always whole.
_MOST_NAMES = 12


@dataclass(frozen=True)
class Notice:
    """A short notice for the top of a report, and a table of the estimates for further down."""

    source: Provenance

    headline = "Rests on estimates."
    heading = "Measured and estimated"
    columns = ("Estimated", "How", "When")
    on_assumptions = "Some belong to the estimates, and are no part of the methodology."

    @property
    def sentence(self) -> str:
        """Why the figures are approximate, and what the estimates in use say not to trust."""
        cautions = dict.fromkeys(one.caution for one in self._estimates if one.caution)
        return " ".join(["The history lacks some of what the rules need, so the figures are approximate.", *cautions])

    @property
    def lists(self) -> list[tuple[str, str]]:
        """Labels and text: what was measured, and what was estimated."""
        groups: dict[str, list[Estimated]] = {}
        for one in self.source.estimates:
            groups.setdefault(_in_a_sentence(one.group or one.title), []).append(one)
        estimated = [title + self._extent(group) for title, group in sorted(groups.items())]
        measured = "From the synthetic history" if self.source.synthetic else "Measured"
        return [(measured, _listed(_columns_in_words(self.source.measured))), ("Estimated", _listed(estimated))]

    @property
    def lines(self) -> list[str]:
        """The notice as plain text."""
        return [f"{self.headline} {self.sentence}", *(f"{label}: {names}" for label, names in self.lists)]

    @property
    def introduction(self) -> str:
        """What stands above the table."""
        columns = ", ".join(self.source.measured) or "none"
        return (
            f"The estimates come from {self.source.estimates_file}, and are no part of the methodology. "
            f"Measured data takes an estimate's place once it is in the history. The columns read are: {columns}."
        )

    @property
    def rows(self) -> list[tuple[str, str, str, str]]:
        """Each estimated input or rule: its name, its title, how it was estimated, and for which days."""
        return [(one.name, one.title, one.how, _when(one)) for one in self._estimates]

    @property
    def _estimates(self) -> list["Estimated"]:
        return sorted(self.source.estimates, key=lambda one: one.name)

    def _extent(self, group: list["Estimated"]) -> str:
        """Why something is in both lists: it was measured on some days, or at too coarse a step."""
        if any(one.measured_days for one in group):
            return " (in part)"
        return " (finer detail)" if all(one.name in self.source.measured and not one.group for one in group) else ""


def notice_of(source: Provenance | None) -> Notice | None:
    """None if nothing was estimated."""
    return Notice(source) if source and source.estimated else None


def notice_lines(source: Provenance | None) -> list[str]:
    """For a terminal: the notice, and the days of whatever was estimated in part. Empty if nothing was estimated."""
    if not (notice := notice_of(source)):
        return []
    partial: dict[str, dict[str, None]] = {}
    for one in (one for one in notice.source.estimates if one.measured_days):
        partial.setdefault(_when(one), {})[one.name] = None
    return [*notice.lines, *(f"{', '.join(names)}: {days}" for days, names in partial.items())]


def data_label(source: Provenance) -> str:
    """The history as a title names it."""
    data = "SYNTHETIC data" if source.synthetic else source.data
    return f"{data} with ESTIMATES" if source.estimated else data


def _columns_in_words(columns: Sequence[str]) -> list[str]:
    """Columns that end alike are said once: coal_output and gas_output become 'coal and gas output'."""
    endings: dict[tuple[str, bool], list[str]] = {}
    for column in columns:
        start, _, ending = column.replace("_", " ").rpartition(" ")
        endings.setdefault((ending, bool(start)), []).append(start)
    return [f"{listing(starts)} {ending}".strip() for (ending, _), starts in endings.items()]


def _in_a_sentence(title: str) -> str:
    """Without its opening capital, unless it begins with a name such as CPS1 or Reg-Up."""
    first = title.split()[0]
    return title[0].lower() + title[1:] if first[1:] == first[1:].lower() else title


def _listed(items: list[str]) -> str:
    if items[_MOST_NAMES + 1 :]:
        items = [*items[:_MOST_NAMES], f"and {len(items) - _MOST_NAMES} more"]
    return f"{('; ' if any(',' in item or ' and ' in item for item in items) else ', ').join(items) or 'nothing'}."


def _when(one: "Estimated") -> str:
    return f"Estimated: {one.estimated_days}. Measured: {one.measured_days}." if one.measured_days else "Throughout."
