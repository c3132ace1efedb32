"""The requirements computed for a year, and what they rest on."""

from dataclasses import asdict, dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from reservebook.engine.evaluation import Evaluation
from reservebook.errors import ReservebookError
from reservebook.spec.load import Spec
from reservebook.spec.methodology import Assumption, Methodology
from reservebook.steps.arguments import Formula
from reservebook.steps.base import expect
from reservebook.values.calendar import HOUR, MONTH_NAMES, Clock, month_end, show_step
from reservebook.values.kinds import Type, Value
from reservebook.values.schedule import SHAPE, Schedule
from reservebook.values.series import Floats, Ints, Series
from reservebook.values.units import MW, Unit

if TYPE_CHECKING:
    import pandas as pd

    from reservebook.engine.estimates_used import Estimated

CSV_COLUMNS = ("service", "month", "first_day", "last_day", "hour_ending", "mw")


@dataclass(frozen=True)
class Provenance:
    package_version: str
    spec: str
    spec_fingerprint: str
    data: str
    # Of the values read, so it does not depend on how they are split into files.
    data_fingerprint: str
    synthetic: bool
    # None for time series computed over the whole history.
    year: int | None
    min_coverage: float
    overrides: dict[str, str] = field(default_factory=dict)
    # The spec's file, and each that it extends.
    spec_file: str = ""
    # Nothing from this day on was used.
    as_of: str | None = None
    # The history's columns that were read, and the inputs and rules that estimates supplied.
    measured: tuple[str, ...] = ()
    estimated: tuple[str, ...] = ()
    estimates: tuple["Estimated", ...] = ()
    # The estimates file with its fingerprint, if any of it was used.
    estimates_file: str = ""

    def lines(self) -> list[tuple[str, str]]:
        """Labels and text, for the foot of a report."""
        data = f"{self.data} ({'SYNTHETIC, ' if self.synthetic else ''}fingerprint {self.data_fingerprint})"
        changed = ", ".join(f"{name}={value}" for name, value in self.overrides.items())
        return [
            ("Spec", f"{self.spec} (fingerprint {self.spec_fingerprint})"),
            *([("Read from", self.spec_file)] if self.spec_file else []),
            *([("Set for this run", changed)] if changed else []),
            ("Data", data),
            *([("As of", f"{self.as_of}: nothing from that day on is used")] if self.as_of else []),
            *([("Estimates", self.estimates_file)] if self.estimates_file else []),
            ("Package", f"reservebook {self.package_version}"),
        ]


class Period(NamedTuple):
    """Days on which one state of the spec is in force."""

    first_day: date
    last_day: date
    evaluation: Evaluation
    # The outputs that it has.
    outputs: tuple[str, ...]

    def months(self) -> list[tuple[date, date]]:
        """Its first and last day in each month."""
        firsts = [self.first_day.replace(month=m, day=1) for m in range(self.first_day.month, self.last_day.month + 1)]
        return [(max(first, self.first_day), min(month_end(first), self.last_day)) for first in firsts]


@dataclass(frozen=True)
class MonthRow:
    """The 24 hourly values of a month, or of the part of it in one period."""

    first_day: date
    last_day: date
    values: Floats

    @property
    def label(self) -> str:
        whole = self.first_day.day == 1 and self.last_day == month_end(self.first_day)
        month = MONTH_NAMES[self.first_day.month - 1][:3]
        return month if whole else f"{month} {self.first_day.day}-{self.last_day.day}"


@dataclass(frozen=True, eq=False)
class Result:
    """Values are in each output's own unit, and power always in MW."""

    spec: Spec
    periods: tuple[Period, ...]
    # What was asked for: the services, unless others were named.
    services: tuple[str, ...]
    # Limits and other outputs reported beside them.
    others: tuple[str, ...]
    notes: tuple[str, ...]
    assumptions: tuple[Assumption, ...]
    provenance: Provenance

    @property
    def year(self) -> int:
        return self.periods[0].evaluation.year

    @property
    def clock(self) -> Clock:
        return self.periods[0].evaluation.clock

    @property
    def totals(self) -> tuple[str, ...]:
        """The spec's totals that sum two or more of these services. They are read by name, as a service is."""
        return tuple(name for name, services in self._totals.items() if len(services) > 1)

    def methodology_of(self, name: str) -> Methodology:
        """The last state of the spec that has an output."""
        return self._periods_of(name)[-1].evaluation.methodology

    def type_of(self, name: str) -> Type:
        if services := self._totals.get(name):
            return min(map(self.type_of, services), key=lambda found: found.step or 2 * HOUR)
        return self.methodology_of(name).type_of(name)

    def title(self, name: str) -> str:
        return self.methodology_of(name).title(f"totals.{name}" if name in self._totals else name)

    def unit(self, name: str) -> Unit:
        unit = self.type_of(name).unit
        return MW if unit.matches(MW) else unit

    def is_series(self, name: str) -> bool:
        if services := self._totals.get(name):
            return any(map(self.is_series, services))
        return any(period.evaluation.methodology.type_of(name).kind == "series" for period in self._periods_of(name))

    def series_by_step(self) -> list[list[str]]:
        """The outputs that are time series, in groups that share their intervals."""
        groups: dict[int, list[str]] = {}
        for name in filter(self.is_series, (*self.services, *self.others)):
            groups.setdefault(self.type_of(name).step, []).append(name)
        return list(groups.values())

    def rows(self, name: str) -> list[MonthRow]:
        """A row for each month, or part of a month, that has the output. A time series gives each cell's mean."""
        rows = []
        for period in self._periods_of(name):
            value = self._value(period, name)
            if isinstance(value, Series):
                grid = self._cell_means(value.between(*self._span(period, name)))
            else:
                grid = np.broadcast_to(value.values if isinstance(value, Schedule) else expect(value, float), SHAPE)
            grid = self._in_unit(grid, name)
            rows += [MonthRow(first, last, grid[first.month - 1]) for first, last in period.months()]
        return rows

    def grid(self, name: str) -> Floats:
        """Months by hours. A split month weighs its periods by days, and one without the output counts as 0."""
        grid = np.zeros(SHAPE)
        for row in self.rows(name):
            days = (row.last_day - row.first_day).days + 1
            grid[row.first_day.month - 1] += row.values * (days / month_end(row.first_day).day)
        return grid

    def mean(self, name: str) -> float:
        """The plain mean of the 288 cells, or of a time series' intervals."""
        values = self.timeline([name])[1][name] if self.is_series(name) else self.grid(name)
        return float(np.nanmean(values))

    def timeline(self, names: list[str] | None = None, *, hourly: bool = False) -> tuple[Ints, dict[str, Floats]]:
        """Interval starts, and each output's value in them, at the finest step among the outputs.

        A period without an output counts as 0. Time series alone are cut to where they have values.
        """
        names = list(self.services) if names is None else names
        step = min((self.type_of(name).step or HOUR for name in names), default=HOUR)
        if hourly and step != HOUR:
            raise ReservebookError(f"This gives a value every {show_step(step)}, so it has no hourly plan.")
        spans = [self._span(period, name) for name in names for period in (self.periods[0], self.periods[-1])]
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        frame = Series(start, step, np.zeros((end - start) // step))
        columns = {name: self._column(name, frame) for name in names}
        filled = np.flatnonzero(~np.isnan(list(columns.values())).all(axis=0))
        cut = slice(filled[0], filled[-1] + 1) if len(filled) and not hourly else slice(None)
        return frame.times[cut], {name: values[cut] for name, values in columns.items()}

    def records(self, names: list[str] | None = None) -> list[tuple[str, str, date, date, int, float]]:
        """One record a cell, in the columns of the CSV format."""
        records = []
        for name in sorted(self.services if names is None else names):
            for row in self.rows(name):
                period = (name, f"{row.first_day:%Y-%m}", row.first_day, row.last_day)
                records += [(*period, hour, value) for hour, value in enumerate(row.values.tolist(), 1)]
        return records

    def to_frame(self, *, hourly: bool = False) -> "pd.DataFrame":
        """The result in the columns of its CSV, with the provenance, notes and assumptions in `attrs`."""
        import pandas as pd

        if hourly or any(map(self.is_series, self.services)):
            times, columns = self.timeline(hourly=hourly)
            starts = pd.to_datetime(times, unit="s", utc=True).tz_convert(self.clock.time_zone)
            frame = pd.DataFrame({"interval_start": starts, **columns})
        else:
            frame = pd.DataFrame(self.records(), columns=list(CSV_COLUMNS))
        frame.attrs.update(self.about())
        return frame

    def about(self) -> dict[str, Any]:
        return {
            **asdict(self.provenance),
            "means": {name: round(self.mean(name), 6) for name in self.services},
            "totals": {name: round(self.mean(name), 6) for name in self.totals},
            "notes": list(self.notes),
            "assumptions": [asdict(assumption) for assumption in self.assumptions],
        }

    @cached_property
    def _totals(self) -> dict[str, list[str]]:
        """Each total's services. A total is left out unless all of those that the spec has were computed."""
        states = [period.evaluation.methodology for period in self.periods]
        known = {service for state in states for service in state.services}
        parts = {name: [own for own in total.of if own in known] for name, total in states[-1].totals.items()}
        return {name: own for name, own in parts.items() if own and set(own) <= set(self.services)}

    def _value(self, period: Period, name: str) -> Value:
        if services := self._totals.get(name):
            return period.evaluation.formula(Formula(" + ".join(own for own in services if own in period.outputs)))
        return period.evaluation.value(name)

    def _periods_of(self, name: str) -> list[Period]:
        names = set(self._totals.get(name, [name]))
        periods = [period for period in self.periods if names & set(period.outputs)]
        if not periods:
            raise ReservebookError(f"This result has no '{name}'. It has {', '.join(self.services + self.others)}.")
        return periods

    def _span(self, period: Period, name: str) -> tuple[int, int]:
        if self.provenance.year is None and isinstance(whole := self._value(period, name), Series):
            return whole.start, whole.end
        return self.clock.midnight(period.first_day), self.clock.midnight(period.last_day + timedelta(days=1))

    def _column(self, name: str, frame: Series) -> Floats:
        times, column = frame.times, frame.values.copy()
        for period in self._periods_of(name):
            value = self._value(period, name)
            if isinstance(value, Series):
                own = value.between(frame.start - value.step, frame.end)
                values = own.visible[(times - own.start) // own.step]
            else:
                values = (
                    value.over(frame, self.clock) if isinstance(value, Schedule) else np.array(expect(value, float))
                )
            start, end = (frame.start, frame.end) if self.provenance.year is None else self._span(period, name)
            column = np.where((times >= start) & (times < end), values, column)
        return self._in_unit(column, name)

    def _cell_means(self, series: Series) -> Floats:
        values = series.visible
        present = ~np.isnan(values)
        times = series.times[present]
        cells = self.clock.months(times) * 24 + self.clock.hours(times)
        counts = np.bincount(cells, minlength=288)
        return (np.bincount(cells, values[present], minlength=288) / np.where(counts, counts, np.nan)).reshape(SHAPE)

    def _in_unit(self, values: Floats, name: str) -> Floats:
        # Six decimals hide binary noise, so that the same inputs give the same text on any machine.
        return (values / self.unit(name).scale).round(6) + 0.0
