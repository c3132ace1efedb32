"""Refusing a rule that would size one month on data from another month's later window.

Most steps keep each month to itself. Three things carry values between months: a schedule spread over a past series,
a statistic across seasons, and a step that takes in the whole year. Which days each month then rests on follows from
the rules alone, with no data.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from reservebook.errors import DataError
from reservebook.spec.definitions import Line
from reservebook.spec.methodology import CheckedLine
from reservebook.steps.base import Context
from reservebook.steps.schedules import Rescale
from reservebook.steps.statistics import Statistic
from reservebook.steps.window import HistoryWindow
from reservebook.values.calendar import DAY, EPOCH, MONTH_NAMES, month_start
from reservebook.values.spans import Periods, show_date

_NOTHING = (EPOCH,) * 12


class _LastDays(NamedTuple):
    """For each month, the last day of history behind a value. In a time series, by the month of the interval."""

    days: tuple[date, ...] = _NOTHING
    # For a sample, the part of that which came in with the series, and so cannot be cut off at a window's end.
    spread: tuple[date, ...] = _NOTHING
    # How far before its own interval a series reads a schedule, in seconds.
    back: int = 0

    def joined(self, other: "_LastDays") -> "_LastDays":
        days, spread = tuple(map(max, self.days, other.days)), tuple(map(max, self.spread, other.spread))
        return _LastDays(days, spread, max(self.back, other.back))


def refuse_look_ahead(lines: Mapping[str, Sequence[CheckedLine]], line: Line, context: Context) -> None:
    """Before a step runs, raise a DataError if its rule would size a month on data from after its own window.

    `lines` holds every rule's steps, each rule after those that it uses.
    """
    if not _mixes_months(line, context):
        return
    needed = {context.rule}
    for name in reversed(list(lines)):
        if name in needed:
            needed.update(used for own in lines[name] if own.is_active for used in own.line.names)
    steps = [own.line.step for name in needed & lines.keys() for own in lines[name] if own.is_active]
    windows = [step for step in steps if isinstance(step, HistoryWindow)]
    # Windows of the same month of earlier years all end before the year, and pair each month with itself.
    if not any(window.before for window in windows):
        return
    known: dict[str, _LastDays] = {}
    for name in (name for name in lines if name in needed):
        reach, own_context = _LastDays(), replace(context, rule=name)
        for own in lines[name]:
            if own.is_active:
                reach = _after(own.line, reach, known, own_context)
        known[name] = reach


def _mixes_months(line: Line, context: Context) -> bool:
    is_pooled = isinstance(line.step, Statistic) and line.step.across is not None
    return (
        is_pooled
        or isinstance(line.step, HistoryWindow | Rescale)
        or any(_is_curve(name, context) for name in line.names)
    )


def _is_curve(name: str, context: Context) -> bool:
    return name in context.scope.types and context.scope.types[name].kind == "curve"


def _after(line: Line, reach: _LastDays, known: Mapping[str, _LastDays], context: Context) -> _LastDays:
    step = line.step
    if isinstance(step, HistoryWindow):
        reach = _gathered(reach, step.windows(context), context)
    elif isinstance(step, Rescale):
        reach = _LastDays(_pooled(reach.days, reach.days, range(1, 13), "'rescale' compares the whole year", context))
    elif isinstance(step, Statistic) and step.across:
        for _, months in context.scope.setting(step.across).named:
            reach = reach._replace(days=_pooled(reach.days, reach.spread, months.members, "'across' pools", context))
    elif reach.days != _NOTHING:
        reach = reach._replace(back=reach.back + step.seconds_back(context.scope))
    for name in filter(known.__contains__, line.names):
        used = known[name]
        if _is_curve(name, context):
            used = _LastDays(_pooled(used.days, used.days, range(1, 13), f"{name} is one curve for the year", context))
        reach = reach.joined(used)
    return reach


def _pooled(
    own: tuple[date, ...], shared: tuple[date, ...], months: Sequence[int], cause: str, context: Context
) -> tuple[date, ...]:
    """Months may share what was known before the year began, but not what a later month learns during it."""
    latest, year_before = max(shared[month - 1] for month in months), date(context.year - 1, 12, 31)
    for month in months:
        if own[month - 1] > EPOCH and latest > max(own[month - 1], year_before):
            raise DataError(
                f"{_say_leak(month, latest, own[month - 1], context)}: {cause}, and later months have later windows. "
                "Give those months a window that ends before the year, such as 'before: start of the year'."
            )
    return tuple(max(day, latest) if month in months else day for month, day in enumerate(own, 1))


def _gathered(series: _LastDays, windows: tuple[Periods, ...], context: Context) -> _LastDays:
    days, spread, year_before = [], [], date(context.year - 1, 12, 31)
    for month, window in enumerate(windows, 1):
        own = max(window.runs[-1][1] if window.runs else EPOCH, series.days[month - 1])
        inside, just_before = _months_in(window, 0), _months_in(window, series.back)
        for other in sorted(just_before, key=lambda other: series.days[other - 1], reverse=True):
            if series.days[other - 1] > (own if other in inside else max(own, year_before)):
                raise DataError(
                    f"{_say_leak(month, series.days[other - 1], own, context)}: its past values were worked out with "
                    f"a schedule, whose {MONTH_NAMES[other - 1]} rests on that later data. Apply the schedule after "
                    "the statistic, or give it a window that ends earlier, such as 'before: start of the year'."
                )
        days.append(own)
        spread.append(max((series.days[other - 1] for other in inside), default=EPOCH))
    return _LastDays(tuple(days), tuple(spread))


@lru_cache(maxsize=256)
def _months_in(window: Periods, seconds_before: int) -> tuple[int, ...]:
    months = set()
    for first, last in window.runs:
        start = first - timedelta(days=-(-seconds_before // DAY))
        months |= {day.month for n in range(12) if (day := month_start(start.year, start.month + n)) <= last}
    return tuple(months)


def _say_leak(month: int, seen: date, own: date, context: Context) -> str:
    return (
        f"{context.rule} would size {MONTH_NAMES[month - 1]} on data up to {show_date(seen)}, "
        f"though its own window ends on {show_date(own)}"
    )
