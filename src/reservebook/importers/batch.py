"""What one import collects as it reads: values with their sources, and notes for the user."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from reservebook.history.reading.clock_changes import utc_offsets
from reservebook.history.reading.input_values import InputValues, concatenated, without_repeats
from reservebook.history.reading.timestamps import DateOrder
from reservebook.history.reading.wandering_stamps import mean_of_each, ticks_of
from reservebook.history.stored_input import ERCOT_TIME, DataSource, SourcedValues
from reservebook.importers.readable_by_run import check_readable
from reservebook.values.calendar import show_step
from reservebook.values.series import Ints

ERCOT = "ERCOT"


class UnusableError(Exception):
    """A file that is sound but gives no input. The message completes a sentence that starts with its name."""


@dataclass
class ImportBatch:
    """The options of one import, and everything that it has read so far."""

    date_order: DateOrder | None = None
    time_zone: str = ERCOT_TIME
    authority: str | None = None
    only: frozenset[str] = frozenset()
    # Seconds before each interval at which a forecast with no publish time is taken as published.
    lead: int | None = None
    imported: dict[str, list[SourcedValues]] = field(default_factory=dict)
    # The values that an earlier revision of an importer gave for the same files. Stored ones equal to these go.
    superseded: list[SourcedValues] = field(default_factory=list)
    # Readings not yet placed in intervals, by their input, source and interval length.
    readings: dict[tuple[str, DataSource, int], list[InputValues]] = field(default_factory=dict)
    # Every input met, whether wanted or not.
    names: set[str] = field(default_factory=set)
    # Each remark with the files it applies to, so that thousands of reports give one line.
    remarks: dict[str, list[str]] = field(default_factory=dict)

    # Each file that gave nothing, with a sentence that names it and says why.
    left_out: dict[str, str] = field(default_factory=dict)

    @contextmanager
    def whole_or_nothing(self) -> Iterator["ImportBatch"]:
        """A batch with the same options, whose contents join this one only if they are all read and sound."""
        own = ImportBatch(self.date_order, self.time_zone, self.authority, self.only, self.lead)
        yield own
        for parts in own.imported.values():
            for sourced in parts:
                check_readable(sourced.data, sourced.source.time_zone)
        for name, parts in own.imported.items():
            self.imported.setdefault(name, []).extend(parts)
        for key, readings in own.readings.items():
            self.readings.setdefault(key, []).extend(readings)
        for text, files in own.remarks.items():
            self.remarks.setdefault(text, []).extend(files)
        self.superseded += own.superseded
        self.names |= own.names

    def wants(self, name: str) -> bool:
        self.names.add(name)
        return not self.only or name in self.only

    def add(self, data: InputValues, source: DataSource, posted: Ints | int = 0) -> None:
        if len(data.starts):
            sourced = SourcedValues(data, source, np.broadcast_to(posted, len(data.starts)))
            self.imported.setdefault(data.name, []).append(sourced)

    def add_restated(self, data: InputValues, source: DataSource, posted: int = 0) -> None:
        """Add actuals. Their publish times are not stored, and only decide which posting is the latest."""
        self.add(replace(data, publish=None), source, posted if data.publish is None else data.publish)

    def add_at_lead(self, data: InputValues, source: DataSource, lead: int, why: str = "") -> None:
        """Add a forecast that has no publish times, with a mark that every run on it repeats."""
        ahead = show_step(lead) if lead else "just"
        assumed = f"'{data.name}' is taken as published {ahead} before each interval."
        self.remark(f"{assumed} Assumed: {why}" if why else assumed)
        marked = source._replace(assumed=" ".join(f"{assumed} Its source gives no publish time. {why}".split()))
        self.add(replace(data, publish=data.starts - lead), marked)

    def add_readings(self, data: InputValues, source: DataSource, step: int) -> None:
        """Add values at their exact times, read with a step of 1. Each interval gets their mean over all files."""
        if len(data.starts):
            self.readings.setdefault((data.name, source, step), []).append(replace(data, publish=None))

    def place_readings(self) -> None:
        """Turn the readings into intervals, once every file is read."""
        for (_, source, step), parts in self.readings.items():
            exact = without_repeats(concatenated(parts).sorted(), source.time_zone)
            origin = -int(utc_offsets(exact.starts[:1], source.time_zone)[0])
            starts = ticks_of(exact.starts, step, False, "readings", origin)
            data, counts = mean_of_each(replace(exact, step=step, starts=starts))
            # Where two imports each hold part of an interval, the mean of more readings wins, and then the later.
            self.add(data, source, counts * step + exact.starts[np.cumsum(counts) - 1] - data.starts)
        self.readings.clear()

    def remark(self, text: str, file: str = "") -> None:
        self.remarks.setdefault(text, []).append(file)

    def remark_all(self, texts: list[str], file: str = "") -> None:
        for text in texts:
            self.remark(text, file)

    def notes(self) -> list[str]:
        return [f"{listed(files)}: {text}" if files[0] else text for text, files in self.remarks.items()]


def listed(files: list[str]) -> str:
    distinct = list(dict.fromkeys(files))
    return distinct[0] if len(distinct) == 1 else f"{distinct[0]} (and {len(distinct) - 1:,} more)"
