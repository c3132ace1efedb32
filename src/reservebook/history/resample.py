"""The pieces of one input, brought to the step that a spec declares."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reservebook.errors import DataError
from reservebook.files import limits
from reservebook.history.need import Need
from reservebook.history.reading.clock_changes import utc_offsets
from reservebook.history.reading.piece import Piece, in_order, merged
from reservebook.values.calendar import DAY, HOUR, Clock, show_step
from reservebook.values.series import Series


def at_step(pieces: Sequence[Piece], need: Need, notes: list[str]) -> Piece:
    """One sorted piece at the declared step. What the user should know is added to the notes."""
    for piece in pieces:
        _check_step(piece, need)
    origin = _grid_origin(int(min(piece.starts[0] for piece in pieces)), need)
    for piece in pieces:
        _check_grid(piece, origin, need)
    steps = sorted({piece.step for piece in pieces})
    groups = [merged([piece for piece in pieces if piece.step == step], need.time_zone) for step in steps]
    if len(groups) > 1:
        sources = " and ".join(f"{show_step(group.step)} ({group.origin.name})" for group in groups)
        notes.append(f"'{need.name}' comes at different steps: {sources}. Each is brought to {show_step(need.step)}.")
    return merged([_combined(group, origin, need, notes) for group in groups], need.time_zone)


def to_series(piece: Piece, need: Need) -> Series:
    first = int(piece.starts[0])
    length = (int(piece.starts[-1]) - first) // need.step + 1
    values = piece.values
    if length > max(limits.GRID_INTERVALS, limits.GRID_INTERVALS_PER_VALUE * len(values)):
        leap = int(np.argmax(np.diff(piece.starts)))
        stray = leap + (2 * leap >= len(values) - 2)
        day = Clock(need.time_zone).moment(int(piece.starts[stray])).date()
        raise DataError(f"{piece.place(stray)}: {day} is years from the rest of '{need.name}'. Is the date mistyped?")
    if length != len(values):
        values, slots = np.full(length, np.nan), piece.starts - first
        slots //= need.step
        values[slots] = piece.values
    return Series(first, need.step, values, sources=frozenset({need.name}))


def _check_step(piece: Piece, need: Need) -> None:
    if need.step % piece.step:
        cause = "Coarser data cannot stand in" if piece.step > need.step else "One step must divide the other"
        raise DataError(
            f"{piece.origin.name}: '{need.name}' has a value every {show_step(piece.step)}, "
            f"but the spec needs one every {show_step(need.step)}. {cause}."
        )


def _grid_origin(instant: int, need: Need) -> int:
    """Intervals start on the local hour; longer ones start at midnight, standard time."""
    months = np.arange(instant, instant + 365 * DAY, 30 * DAY) if need.step > HOUR else np.array([instant])
    return -int(utc_offsets(months, need.time_zone).min())


def _check_grid(piece: Piece, origin: int, need: Need) -> None:
    """A piece's intervals are a whole number of steps apart, so the first speaks for all."""
    if (piece.starts[0] - origin) % piece.step:
        start = Clock(need.time_zone).moment(int(piece.starts[0])).isoformat(" ")
        raise DataError(
            f"{piece.place(0)}: the interval starts at {start}, but intervals of {show_step(piece.step)} "
            f"must line up with the hour in {need.time_zone}."
        )


def _combined(piece: Piece, origin: int, need: Need, notes: list[str]) -> Piece:
    if piece.step == need.step:
        return piece
    parts = need.step // piece.step
    piece = replace(piece, step=need.step, starts=piece.starts - (piece.starts - origin) % need.step)
    if (ordering := in_order(piece.starts, piece.publish)) is not None:
        piece = piece.where(ordering)
    firsts = np.flatnonzero(np.append(True, ~piece.repeats()))
    totals, counts = np.add.reduceat(piece.values, firsts), np.diff(firsts, append=len(piece.values))
    summed = need.combine == "sum"
    piece = replace(piece.where(firsts), values=totals if summed else totals / counts)
    if partial := int(np.sum(counts < parts)):
        outcome = "are left as gaps, since their sum is unknown" if summed else "are the mean of those present"
        notes.append(
            f"'{need.name}': {partial:,} intervals of {show_step(need.step)} lack some finer values and {outcome}."
        )
    return piece.where(counts == parts) if summed and partial else piece
