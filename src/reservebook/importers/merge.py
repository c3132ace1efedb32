"""Merge imported values with those a history folder already holds, and report conflicts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from reservebook.errors import DataError
from reservebook.files.cells import heading
from reservebook.history.reading.input_values import InputValues, concatenated, describe_clash, differ, in_order
from reservebook.history.stored_input import SourcedValues, StoredInput
from reservebook.values.calendar import show_step
from reservebook.values.series import Bools, Ints


def merge_input(old: Sequence[SourcedValues], new: Sequence[SourcedValues], replacing: bool) -> list[StoredInput]:
    """Merge an input's values: one file for its finest step, under its name, and one for each coarser source."""
    everything = [*old, *new]
    name = everything[0].data.name
    if len(kinds := {_kind(sourced.data): sourced.data.origin.name for sourced in everything}) > 1:
        raise DataError(f"'{name}' is {' but '.join(f'{kind} in {place}' for kind, place in kinds.items())}.")
    finest = min(sourced.data.step for sourced in everything)
    groups: dict[str, list[tuple[SourcedValues, bool]]] = defaultdict(list)
    for index, sourced in enumerate(everything):
        column = name if sourced.data.step == finest else _separate_name(sourced)
        groups[column].append((sourced, index >= len(old)))
    return [_merge(column, group, replacing) for column, group in groups.items()]


def _kind(data: InputValues) -> str:
    return "dated" if not data.step else "a plain series" if data.publish is None else "a forecast"


def _separate_name(sourced: SourcedValues) -> str:
    step = show_step(sourced.data.step).replace(" ", "").replace("minutes", "min").replace("hour", "h")
    return f"{sourced.data.name}_{step}_{heading(sourced.source.name)[:40]}"


def _merge(column: str, group: list[tuple[SourcedValues, bool]], replacing: bool) -> StoredInput:
    sourced = [each for each, _ in group]
    sources = sorted({each.source for each in sourced}, key=repr)
    counts = [len(each.posted) for each in sourced]
    data = concatenated([each.data for each in sourced])
    revised = np.repeat([sources.index(each.source) for each in sourced], counts)
    # A later posting wins whichever revision of the importer read it.
    unrevised = [each._replace(revision=1, assumed="") for each in sources]
    source = np.array([unrevised.index(each) for each in unrevised])[revised]
    is_new = np.repeat([new for _, new in group], counts)
    posted = np.concatenate([each.posted for each in sourced])
    rows = in_order(data.starts, data.publish)
    rows = np.arange(len(posted)) if rows is None else rows
    repeats = _repeats(data, rows)
    contested = np.append(repeats, False) | np.append(False, repeats)
    if contested.any():
        rivals = _Rivals(data, source, posted, is_new, sources[0].time_zone)
        won = np.zeros(len(rows), bool)
        won[rivals.winners(rows[contested], replacing)] = True
        rows = rows[~contested | won[rows]]
    revised = revised[rows]
    used = np.bincount(revised, minlength=len(sources)) > 0
    source_of_row = (np.cumsum(used) - 1)[revised]
    return StoredInput(column, data.where(rows), list(compress(sources, used)), source_of_row, posted[rows])


def _repeats(data: InputValues, rows: Ints) -> Bools:
    """Whether each of the rows but the first is for the same interval and publish time as the one before."""
    same: Bools = np.diff(data.starts[rows]) == 0
    return same if data.publish is None else same & (np.diff(data.publish[rows]) == 0)


@dataclass(frozen=True)
class _Rivals:
    """Settles the intervals that have several values."""

    data: InputValues
    source: Ints
    posted: Ints
    is_new: Bools
    time_zone: str

    def winners(self, rows: Ints, replacing: bool) -> Ints:
        """One row for each interval, given its rows in time order."""
        data, source, posted, is_new = self.data, self.source, self.posted, self.is_new
        interval = np.cumsum(np.append(False, ~_repeats(data, rows)))
        # Within an interval: by source, the latest posting first, and what is held before what is new.
        rows = rows[np.lexsort([-posted[rows], source[rows], interval])]
        if replacing:
            rows = rows[is_new[rows] | ~np.isin(interval, interval[is_new[rows]])]
        opens = np.append(True, ~_repeats(data, rows) | (np.diff(source[rows]) != 0))
        latest = posted[rows][opens][np.cumsum(opens) - 1]
        rows = rows[(posted[rows] == latest) | (posted[rows] == 0)]
        ordered = data.where(rows)
        repeats = ordered.repeats()
        if (clashes := repeats & differ(ordered.values[:-1], ordered.values[1:])).any():
            at = int(np.argmax(clashes))
            raise DataError(
                f"{describe_clash(ordered, at, self.time_zone)} {_advice(rows[at : at + 2], source, is_new)}"
            )
        return np.asarray(rows[np.append(True, ~repeats)])


def _advice(pair: Ints, source: Ints, is_new: Bools) -> str:
    if not is_new[pair].all():
        return "Nothing was imported. Take the new values with --replace, or pick other inputs with --only."
    if source[pair[0]] != source[pair[1]]:
        return "Nothing was imported. Import one source at a time, and pick its inputs with --only."
    return "Nothing was imported."
