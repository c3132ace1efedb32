"""A computed year held against the plan that an operator posted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING

import numpy as np

from reservebook.engine.cache import digest, key_of
from reservebook.engine.result import Result
from reservebook.engine.run import run_spec, states_in
from reservebook.errors import DataError, ReservebookError, suggest
from reservebook.history.store import History
from reservebook.spec.load import Spec
from reservebook.values.calendar import HOUR, day_number, month_end
from reservebook.values.schedule import SHAPE, Schedule
from reservebook.values.series import Bools, Floats, Ints
from reservebook.values.spans import Periods, listing
from reservebook.values.units import MW

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("service", "cells", "computed_mw", "posted_mw", "bias_mw", "mae_mw", "mape_percent", "correlation")


@dataclass(frozen=True)
class Match:
    """One service by month and hour ending, in MW. Each cell is a mean over the days that both sides have."""

    service: str
    title: str
    computed: Floats
    posted: Floats

    @property
    def difference(self) -> Floats:
        return (self.computed - self.posted).round(6) + 0.0

    def figures(self) -> dict[str, float]:
        """The figures by column. Every cell weighs the same, and one that is undefined is NaN."""
        shared = ~np.isnan(self.posted)
        computed, posted = self.computed[shared], self.posted[shared]
        errors, divisible = computed - posted, posted != 0
        percentages = 100 * np.abs(errors[divisible] / posted[divisible])
        figures = (
            computed.mean(),
            posted.mean(),
            errors.mean(),
            np.abs(errors).mean(),
            percentages.mean() if divisible.any() else math.nan,
            np.corrcoef(computed, posted)[0, 1] if np.ptp(computed) and np.ptp(posted) else math.nan,
        )
        rounded = (round(float(figure), 6) + 0.0 for figure in figures)
        return {"cells": len(posted), **dict(zip(COLUMNS[2:], rounded, strict=True))}


@dataclass(frozen=True)
class Comparison:
    result: Result
    matches: tuple[Match, ...]
    posted: str
    # Of the values compared, so it does not depend on the file's layout.
    posted_fingerprint: str
    # What only one side has, and why a figure is missing. The run's own notes are in `result`.
    notes: tuple[str, ...]

    def rows(self) -> list[tuple[object, ...]]:
        return [(match.service, *match.figures().values()) for match in self.matches]

    def about(self) -> dict[str, object]:
        run = {key: value for key, value in self.result.about().items() if key != "means"}
        notes = [*self.notes, *self.result.notes]
        return run | {"posted": self.posted, "posted_fingerprint": self.posted_fingerprint, "notes": notes}

    def lines(self) -> list[tuple[str, str]]:
        """Labels and text, for the foot of a report."""
        *inputs, package = self.result.provenance.lines()
        return [*inputs, ("Posted", f"{self.posted} (fingerprint {self.posted_fingerprint})"), package]


def compare_with_posted(
    spec: Spec,
    history: History,
    year: int,
    posted: "pd.DataFrame",
    label: str,
    services: Sequence[str] | None,
    min_coverage: float,
) -> Comparison:
    """`posted` has a row for each service and operating hour. Only services that it holds are computed."""
    plans = _plans(posted, year, label)
    states = [state for _, _, state in states_in(spec, year)]
    own = list(dict.fromkeys(services or (name for state in states for name in state.services)))
    rules = {name for state in states for name in state.rules}
    if unknown := [name for name in own if name not in rules]:
        raise ReservebookError(f"{spec.label} has no '{unknown[0]}' in {year}.{suggest(unknown[0], rules)}")
    shared = [name for name in own if name in plans]
    if not shared:
        raise DataError(f"{label} has no {listing(own, 'or')} in {year}. It has {listing(list(plans))}.")
    notes = []
    if unposted := [name for name in own if name not in plans]:
        notes.append(f"Not compared: {label} has no {listing(unposted, 'or')} in {year}.")
    if not services and (uncomputed := [name for name in plans if name not in own]):
        notes.append(f"Not compared: {spec.label} has no service {listing(uncomputed, 'or')} in {year}.")
    result = run_spec(spec, history, year, shared, min_coverage=min_coverage, others=False)
    matches = [match for name in shared if (match := _match(result, name, plans[name], notes))]
    if not matches:
        raise DataError(f"{label} and {spec.label} have no hour in common. {' '.join(notes)}")
    fingerprint = key_of(*sorted((match.service, digest(Schedule(match.posted))) for match in matches))[:16]
    return Comparison(result, tuple(matches), label, fingerprint, tuple(notes))


def _plans(posted: "pd.DataFrame", year: int, label: str) -> dict[str, Floats]:
    """Each service's posted MW by day of the year and hour."""
    inside = np.array([day.year == year for day in posted["day"]])
    if not inside.any():
        raise DataError(
            f"{label} has nothing for {year}: it runs from {min(posted['day'])} to {max(posted['day'])}. "
            "Choose a year with --year."
        )
    days = np.array([day.toordinal() for day in posted["day"]]) - date(year, 1, 1).toordinal()
    names, hours, mw = (posted[column].to_numpy() for column in ("service", "hour_ending", "mw"))
    rows = {name: inside & (names == name) for name in dict.fromkeys(names[inside])}
    return {name: _means(days[own], hours[own] - 1, mw[own], len(_months(year))) for name, own in rows.items()}


def _computed(result: Result, name: str) -> Floats:
    """A service's MW by day of the year and hour. A time series gives each hour's mean."""
    first, length = date(result.year, 1, 1), len(_months(result.year))
    daily = np.full((length, 24), np.nan)
    for row in result.rows(name):
        daily[(row.first_day - first).days : (row.last_day - first).days + 1] = row.values
    if not result.is_series(name):
        return daily
    times, columns = result.timeline([name])
    hourly = _means(result.clock.days(times) - day_number(first), result.clock.hours(times), columns[name], length)
    # A timeline holds 0 where the service is not in force.
    return np.where(np.isnan(daily), np.nan, hourly)


def _match(result: Result, name: str, posted: Floats, notes: list[str]) -> Match | None:
    if not result.unit(name).matches(MW):
        raise ReservebookError(f"'{name}' is not in MW, so it cannot be held against a posted plan.")
    computed, months = _computed(result, name), _months(result.year)
    has_computed, has_posted = ~np.isnan(computed), ~np.isnan(posted)
    notes += _one_sided(name, has_computed, has_posted, "computed but not posted", result)
    notes += _one_sided(name, has_posted, has_computed, "posted but not computed", result)
    days, hours = np.nonzero(has_computed & has_posted)
    if not len(days):
        return None
    cells = [_means(months[days], hours, side[days, hours], SHAPE[0]).round(6) for side in (computed, posted)]
    match = Match(name, result.title(name), *cells)
    departs = np.abs(posted[days, hours] - match.posted[months[days], hours]) > 1e-5
    if varying := len(set(zip(months[days][departs], hours[departs], strict=True))):
        notes.append(f"{name}: in {_count(varying, 'cell')} the posted MW changes within the month. Its mean is used.")
    if zeros := int((match.posted == 0).sum()):
        notes.append(f"{name}: the percentage error leaves out {_count(zeros, 'cell')} posted as 0 MW.")
    if math.isnan(match.figures()["correlation"]):
        side = "posted" if np.nanmin(match.posted) == np.nanmax(match.posted) else "computed"
        notes.append(f"{name} has no correlation, since the {side} MW is the same in every cell.")
    return match


def _one_sided(name: str, own: Bools, other: Bools, words: str, result: Result) -> list[str]:
    """Notes on the whole days, and then the single hours, that only one side has."""
    whole_days = own.any(axis=1) & ~other.any(axis=1)
    dates = [date(result.year, 1, 1) + timedelta(days=day) for day in np.flatnonzero(whole_days).tolist()]
    runs = Periods.of([(day, day) for day in dates]).runs
    notes = []
    if runs:
        more = f", and {_count(len(runs) - 3, 'later period')}" if len(runs) > 3 else ""
        notes.append(f"Not compared: {name} is {words} for {Periods(runs[:3])}{more}.")
    if hours := int((own & ~other & _hours_that_exist(result))[~whole_days].sum()):
        notes.append(f"Not compared: {name} is {words} in {_count(hours, 'hour')} of the days that both have.")
    return notes


def _hours_that_exist(result: Result) -> Bools:
    """By day and hour: all but the hour that the clocks skip in spring."""
    clock, first = result.clock, date(result.year, 1, 1)
    times = np.arange(clock.midnight(first), clock.midnight(date(result.year + 1, 1, 1)), HOUR)
    exists = np.zeros((len(_months(result.year)), 24), bool)
    exists[clock.days(times) - day_number(first), clock.hours(times)] = True
    return exists


def _months(year: int) -> Ints:
    """The month, minus one, of each day of a year."""
    return np.repeat(np.arange(12), [month_end(date(year, month, 1)).day for month in range(1, 13)])


def _means(rows: Ints, hours: Ints, values: Floats, length: int) -> Floats:
    """The mean of the values present in each row and hour of a grid."""
    present = ~np.isnan(values)
    cells = (rows * 24 + hours)[present]
    counts = np.bincount(cells, minlength=length * 24)
    sums = np.bincount(cells, values[present], minlength=length * 24)
    return (sums / np.where(counts, counts, np.nan)).reshape(length, 24)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
