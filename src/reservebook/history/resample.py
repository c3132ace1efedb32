"""Join an input's values from several files, and bring them to the step that a spec declares."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reservebook.errors import DataError
from reservebook.files import limits
from reservebook.history.need import Need
from reservebook.history.reading.clock_changes import utc_offsets
from reservebook.history.reading.input_values import InputValues, concatenated, in_order, merged
from reservebook.history.source_choice import with_steps_inferred
from reservebook.values.calendar import DAY, HOUR, Clock, show_step
from reservebook.values.series import Dated, Floats, Forecast, Series, partial_share, series_of


def assembled(datasets: list[InputValues], need: Need, notes: list[str]) -> Series | Forecast | Dated | None:
    """An input at the declared step, or None if it has no value. What the user should know is added to the notes."""
    if not datasets:
        return None
    if need.kind == "dated":
        data = merged(datasets, "UTC")
        return Dated(data.starts // DAY, data.values)
    for data in (data for data in datasets if data.empty):
        cells = "1 empty or error cell is a gap" if data.empty == 1 else f"{data.empty:,} empty or error cells are gaps"
        notes.append(f"'{need.name}' in {data.origin.name}: {cells}.")
    groups, origin = _by_step(with_steps_inferred(datasets), need, notes)
    if groups[0].publish is not None:
        return _forecast(groups, need)
    made = [_combined(group, origin, need, notes) for group in groups]
    data = merged([data for data, _ in made], need.time_zone)
    if not len(data.starts):
        return None
    check_span(data, need.time_zone)
    series = series_of(need.name, data.starts, data.values, need.step)
    if all(group.step == need.step for group in groups):
        return series
    share = np.zeros(len(series.values))
    for part, shares in made:
        slots = (part.starts - series.start) // need.step
        share[slots] = np.maximum(share[slots], shares)
    return replace(series, share=partial_share(share, series.values))


def at_step(datasets: Sequence[InputValues], need: Need, notes: list[str]) -> InputValues:
    """The values in time order, at the declared step. What the user should know is added to the notes."""
    groups, origin = _by_step(datasets, need, notes)
    return merged([_combined(group, origin, need, notes)[0] for group in groups], need.time_zone)


def check_span(data: InputValues, time_zone: str) -> None:
    length = (int(data.starts[-1]) - int(data.starts[0])) // data.step + 1
    if length > max(limits.GRID_INTERVALS, limits.GRID_INTERVALS_PER_VALUE * len(data.values)):
        leap = int(np.argmax(np.diff(data.starts)))
        stray = leap + (2 * leap >= len(data.values) - 2)
        day = Clock(time_zone).moment(int(data.starts[stray])).date()
        raise DataError(f"{data.place(stray)}: {day} is years from the rest of '{data.name}'. Is the date mistyped?")


def _by_step(datasets: Sequence[InputValues], need: Need, notes: list[str]) -> tuple[list[InputValues], int]:
    """The values merged into one group per step, finest first, and an instant on the grid of intervals."""
    for data in datasets:
        _check_step(data, need)
    origin = grid_origin(int(min(data.starts[0] for data in datasets)), need.step, need.time_zone)
    for data in datasets:
        check_grid(data, data.step, origin, need.time_zone)
    steps = sorted({data.step for data in datasets})
    groups = [merged([data for data in datasets if data.step == step], need.time_zone) for step in steps]
    if len(groups) > 1:
        sources = " and ".join(f"{show_step(group.step)} ({group.origin.name})" for group in groups)
        notes.append(f"'{need.name}' comes at different steps: {sources}. Each is brought to {show_step(need.step)}.")
    return groups, origin


def _forecast(groups: list[InputValues], need: Need) -> Forecast:
    """Rows finer than the step are not combined yet, since which posting counts depends on the lead asked for."""
    data = groups[0]
    lengths = None if data.step == need.step else np.full(len(data.starts), data.step)
    if len(groups) > 1:
        data = concatenated(groups)
        lengths = np.concatenate([np.full(len(group.starts), group.step) for group in groups])
        if (ordering := in_order(data.starts, data.publish)) is not None:
            data, lengths = data.where(ordering), lengths[ordering]
    assert data.publish is not None
    return Forecast(need.step, data.starts, data.publish, data.values, lengths, need.combine == "sum")


def _check_step(data: InputValues, need: Need) -> None:
    if need.step % data.step:
        cause = "Coarser data cannot stand in" if data.step > need.step else "One step must divide the other"
        raise DataError(
            f"{data.origin.name}: '{need.name}' has a value every {show_step(data.step)}, "
            f"but the spec needs one every {show_step(need.step)}. {cause}."
        )


def grid_origin(instant: int, step: int, time_zone: str) -> int:
    """Intervals start on the local hour; longer ones start at midnight, standard time."""
    months = np.arange(instant, instant + 365 * DAY, 30 * DAY) if step > HOUR else np.array([instant])
    return -int(utc_offsets(months, time_zone).min())


def check_grid(data: InputValues, step: int, origin: int, time_zone: str) -> None:
    """The intervals are a whole number of steps apart, so it is enough to check the first."""
    if (data.starts[0] - origin) % step:
        start = Clock(time_zone).moment(int(data.starts[0])).isoformat(" ")
        raise DataError(
            f"{data.place(0)}: the interval starts at {start}, but intervals of {show_step(data.step)} "
            f"must line up with the hour in {time_zone}."
        )


def _combined(data: InputValues, origin: int, need: Need, notes: list[str]) -> tuple[InputValues, Floats]:
    """The values at the declared step, and for each the share of its finer intervals that had a value."""
    if data.step == need.step:
        return data, np.broadcast_to(1.0, len(data.starts))
    parts = need.step // data.step
    data = replace(data, step=need.step, starts=data.starts - (data.starts - origin) % need.step).sorted()
    firsts = np.flatnonzero(np.append(True, ~data.repeats()))
    totals, counts = np.add.reduceat(data.values, firsts), np.diff(firsts, append=len(data.values))
    summed = need.combine == "sum"
    data = replace(data.where(firsts), values=totals if summed else totals / counts)
    if partial := int(np.sum(counts < parts)):
        outcome = "are left as gaps, since their sum is unknown" if summed else "are the mean of those present"
        notes.append(
            f"'{need.name}': {partial:,} intervals of {show_step(need.step)} lack some finer values and {outcome}."
        )
    if summed and partial:
        data, counts = data.where(counts == parts), counts[counts == parts]
    return data, counts / parts
