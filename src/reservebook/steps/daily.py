"""A percentile over a window that moves with the day, and never holds that day itself."""

from collections.abc import Iterator
from typing import ClassVar, NamedTuple

import numpy as np
from pydantic import Field

from reservebook.errors import DataError
from reservebook.steps import Context, Formula, Point, Scope, Series, StepError, Type, Value
from reservebook.steps.arguments import Frozen, PartsOfDay, PeriodsSetting
from reservebook.steps.base import Facts, expect
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE, show_share
from reservebook.steps.days import Days
from reservebook.steps.statistics import PercentileStep
from reservebook.values.calendar import DAY, HOUR, day_number, day_of
from reservebook.values.ranks import percentile_of_rows
from reservebook.values.series import Bools, Floats, Ints, partial_share
from reservebook.values.spans import ALL_HOURS, EACH_HOUR, Periods, listing, show_date

# Thirty years, in which every kind of day comes round.
_SOME_YEARS = np.arange(11_000, 22_000)
# How many values are sorted at once, which bounds the memory that a long window takes.
_BATCH = 2_000_000


class DayWindow(Frozen):
    """A type of day, and how many earlier days of that type it is sized on."""

    days: Days | None = Field(None, description="Such as Mon-Fri except holidays. Leave it out for all other days.")
    last: Formula = Field(description="How many days of that type, such as 40 days.")


class _Pool(NamedTuple):
    """The days of one type that get a value, each with the days of its window."""

    days: Ints
    # A row for each day, oldest first. -1 is a day before the history begins.
    windows: Ints


class DailyPercentile(PercentileStep):
    """For each day, take a percentile of the same hour on the latest days before it. The result is hourly.

    Give `last`, or `windows` to size each type of day on earlier days of its own type. A day gets no value if too much
    of its window lies before the history, or if any lies after it. Too many gaps within the history are an error.
    """

    key = "daily_percentile"
    follows = ("series",)
    defaults: ClassVar[dict[str, str]] = PercentileStep.defaults | {"exclude": "excluded_periods"}
    last: Formula | None = Field(None, description="A number of days, such as 30 days.")
    windows: tuple[DayWindow, ...] | None = Field(
        None,
        min_length=1,
        description="A list, each with `days` and `last`. A day takes the first that fits it. The final one has no "
        "`days`, and takes all other days.",
    )
    by: PartsOfDay = Field(PartsOfDay("hour"), description="hour (the default), day, or blocks of hours.")
    skip: Formula | None = Field(
        None, description="Days just before that are not yet known, such as 1 day for a reserve set the day ahead."
    )
    exclude: PeriodsSetting | None = Field(
        None, description="Periods that windows pass over. The default is the parameter `excluded_periods`, if any."
    )

    def check(self, current: Type, scope: Scope) -> Type:
        self.check_at(scope, "number")
        if (self.last is None) == (self.windows is None):
            raise StepError("'daily_percentile' needs either 'last', such as 30 days, or 'windows' by type of day.")
        *typed, other = self._windows
        if other.days or not all(window.days for window in typed):
            message = "End the windows with one, and only one, that has no 'days'. It takes all other days."
            raise StepError(message, other.days or other.last)
        for window in self._windows:
            _whole_days(window.last, scope)
            if window.days:
                window.days.say(scope)
        self._skipped(scope)
        for window, own in self._types(_SOME_YEARS[-4 * 365 :], scope):
            if not own.any():
                raise StepError("The windows above leave this one no day.", window.days or window.last)
        return Type("series", current.unit, HOUR)

    def run(self, current: Value, context: Context) -> Value:
        series, clock = self._known(current, context), context.clock
        if not len(series.values):
            return Series(0, HOUR, np.empty(0), None, series.sources)
        first, days, hours = clock.days(series.times[:1])[0], clock.days(series.times), clock.hours(series.times)
        pools = self._pools(series, context)
        last = max(int(pool.days.max(initial=days[-1])) for pool in pools)
        # Days by hours: the percentile, and the share of its window that was present.
        levels, shares = np.full((2, last - first + 1, 24), np.nan)
        percent, method = float(self.percents(context)[0, 0]), context.scope.setting(self.method)
        for block in context.scope.setting(self.by).ranges:
            columns = np.array(block) - 1
            inside = np.isin(hours, columns)
            values, read, expected = _by_day(series, inside, days[inside] - first, days[-1] - first + 1)
            for pool in pools:
                rows = np.where(pool.windows < 0, -1, pool.windows - first)
                batches = np.array_split(rows, 1 + rows.size * values.shape[1] // _BATCH)
                pooled = (values[own].reshape(len(own), own.shape[1] * values.shape[1]) for own in batches)
                cells = (pool.days - first)[:, None], columns
                levels[cells] = np.concatenate([percentile_of_rows(own, percent, method) for own in pooled])[:, None]
                # A window of one day may lack an hour altogether, when the clocks went forward.
                wanted = expected[rows].sum(axis=1)
                shares[cells] = (read[rows].sum(axis=1) / np.where(wanted, wanted, np.nan))[:, None]
        usable = (shares > 0) & (shares >= context.min_coverage - 1e-9)
        self._report(pools, shares, usable, np.isnan(levels), series, context)
        grid = Series(series.start, HOUR, np.empty(0)).between(series.start, clock.midnight(day_of(last + 1)))
        at = clock.days(grid.times) - first, clock.hours(grid.times)
        found = np.where(usable, np.nan_to_num(levels), np.nan)[at]
        return Series(grid.start, HOUR, found, None, series.sources, partial_share(np.nan_to_num(shares[at]), found))

    def seconds_back(self, scope: Scope) -> int:
        longest = 0
        for window, own in self._types(_SOME_YEARS, scope):
            days, count = _SOME_YEARS[own], _whole_days(window.last, scope)
            longest = max(longest, int((days[count:] - days[:-count]).max(initial=0)))
        return (longest + self._skipped(scope) + 1) * DAY

    def describe(self, scope: Scope) -> str:
        hours, skipped = scope.setting(self.by), self._skipped(scope)
        part = {EACH_HOUR: "the same hour ending", ALL_HOURS: "all hours"}.get(hours, f"the same block ({hours})")
        *typed, other = (_say_days(_whole_days(own.last, scope)) for own in self._windows)
        spans = [
            f"{count} for {own.days.say(scope)}" for count, own in zip(typed, self._windows, strict=False) if own.days
        ]
        window = f"the latest {other} before it"
        if typed:
            window = f"the latest earlier days of its own type: {'; '.join(spans)}; and {other} for all other days"
        left_out = [f"the {_say_days(skipped)} just before"] if skipped else []
        left_out += [scope.say(self.exclude)] if self.exclude and scope.setting(self.exclude).runs else []
        text = f"For each day, take {self.say_percentile(scope)} of {part} over {window}"
        return text + (f", passing over {listing(left_out)}" if left_out else "") + self.say_method(scope)

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        window, times, values = self.points(current, context, at)
        if not len(window):
            return {}
        known = window[window >= 0].tolist()
        span = f", from {show_date(day_of(known[0]))} to {show_date(day_of(known[-1]))}" if known else ""
        early = f", of which {len(window) - len(known)} come before the history" if len(known) < len(window) else ""
        facts = {"window": f"{_say_days(len(window))}{early}{span}", "sample size": f"{len(times):,}"}
        return facts | self.say_rank(np.sort(values), float(self.percents(context)[0, 0]), context, at)

    def points(self, current: Value, context: Context, at: Point) -> tuple[Ints, Ints, Floats]:
        """The days of one hour's window, and the instants and values that it pools."""
        series, clock, window = self._known(current, context), context.clock, np.empty(0, np.int64)
        if at.instant is not None and len(series.values):
            day = clock.days(np.array([at.instant]))[0]
            window = np.concatenate([pool.windows[pool.days == day].ravel() for pool in self._pools(series, context)])
        block = next(hours for hours in context.scope.setting(self.by).ranges if at.hour_ending in hours)
        used = np.isin(clock.days(series.times), window) & np.isin(clock.hours(series.times) + 1, block)
        used &= ~np.isnan(series.visible)
        return window, series.times[used], series.values[used]

    @property
    def _windows(self) -> tuple[DayWindow, ...]:
        return self.windows or (DayWindow(last=expect(self.last, Formula)),)

    def _skipped(self, scope: Scope) -> int:
        return _whole_days(self.skip, scope, allow_zero=True) if self.skip else 0

    def _types(self, days: Ints, scope: Scope) -> Iterator[tuple[DayWindow, Bools]]:
        left = np.ones(len(days), bool)
        for window in self._windows:
            own = left & window.days.holds(days, scope) if window.days else left
            left = left & ~own
            yield window, own

    def _known(self, current: Value, context: Context) -> Series:
        """The whole days from the first with a value to the last, and none from `as_of` on."""
        series, clock = expect(current, Series), context.clock
        days = clock.days(series.times[~np.isnan(series.values)])
        days = days[days < day_number(context.as_of)] if context.as_of else days
        start, end = (clock.midnight(day_of(int(day))) for day in (days[0], days[-1] + 1)) if len(days) else (0, 0)
        return series.between(start, end)

    def _pools(self, series: Series, context: Context) -> list[_Pool]:
        scope, skipped, pools = context.scope, self._skipped(context.scope), []
        first, last = context.clock.days(series.times[[0, -1]])
        # A day just after the history has a window within it, if no day of its type comes between.
        days = np.arange(first, last + skipped + 8)
        counted = np.ones(len(days), bool)
        for start, end in scope.setting(self.exclude).runs if self.exclude else ():
            counted &= (days < day_number(start)) | (days > day_number(end))
        for window, own in self._types(days, scope):
            count, earlier = _whole_days(window.last, scope), days[own & counted]
            ends = np.searchsorted(earlier, days[own] - skipped)
            windows = np.concatenate([np.full(count, -1), earlier])[ends[:, None] + np.arange(count)]
            pools.append(_Pool(days[own][windows[:, -1] <= last], windows[windows[:, -1] <= last]))
        return pools

    def _report(
        self, pools: list[_Pool], shares: Floats, usable: Bools, none_kept: Bools, series: Series, context: Context
    ) -> None:
        """Apply the coverage rule to the days of the year computed."""
        first, names = int(context.clock.days(series.times[:1])[0]), listing(sorted(series.sources))
        days = np.arange(first, first + len(shares))
        in_year = days.astype("datetime64[D]").astype("datetime64[Y]").astype(int) + 1970 == context.year
        short = in_year & (~usable & ~np.isnan(shares)).any(axis=1)
        holes = [(day, w) for pool in pools for day, w in zip(pool.days, pool.windows, strict=True) if w[0] >= 0]
        holes = [(int(day), window) for day, window in holes if short[day - first]]
        if holes and context.min_coverage:
            day, window = min(holes, key=lambda pair: pair[0])
            hour, period = (
                int(np.nanargmin(shares[day - first])),
                Periods(((day_of(int(window[0])), day_of(int(window[-1]))),)),
            )
            raise DataError(
                f"{context.rule} has too little history for {show_date(day_of(day))}, HE{hour + 1}: "
                f"{show_share(shares[day - first, hour])} of its window of {names} is present "
                f"({_say_days(len(window))} in {period}), "
                f"and {show_share(context.min_coverage)} is needed. "
                f"In all, {_say_days(len(holes))} of the year fall short.\n"
                "Add the missing history, lower --min-coverage, or name the gap in 'exclude'."
            )
        if holes:
            context.notes.append(
                f"{context.rule} lacks hours on {_say_days(len(holes))}, whose windows hold no {names}."
            )
            short[[day - first for day, _ in holes]] = False
        if early := days[short].tolist():
            context.notes.append(
                f"{context.rule} has no value on {_say_days(len(early))}, up to {show_date(day_of(early[-1]))}: "
                f"too much of their windows lies before {show_date(day_of(first))}, when {names} begins."
            )
        if in_year[-1] and day_of(int(days[-1]) + 1).year == context.year:
            context.notes.append(
                f"{context.rule} ends on {show_date(day_of(int(days[-1])))}: later {names} is not known."
            )
        if (thin := shares[usable & in_year[:, None]].min(initial=1)) < DEFAULT_MIN_COVERAGE - 1e-9:
            context.notes.append(f"{context.rule} rests on as little as {show_share(thin)} of its window of {names}.")
        if count := int((usable & none_kept & in_year[:, None]).sum()):
            context.notes.append(f"{context.rule} gives 0 in {count:,} hours, which have history but no value kept.")


def _by_day(series: Series, inside: Bools, days: Ints, count: int) -> tuple[Floats, Floats, Floats]:
    """For some intervals, each day's values, and how many were read and expected. Row -1 is a day before them all."""
    expected = np.bincount(days, minlength=count + 1).astype(np.float64)
    expected[-1] = np.median(expected[:-1])
    values = np.full((count + 1, max(1, int(expected.max()))), np.nan)
    values[days, np.arange(len(days)) - np.searchsorted(days, days)] = series.visible[inside]
    return values, np.asarray(np.bincount(days, series.presence[inside], count + 1), np.float64), expected


def _whole_days(formula: Formula, scope: Scope, *, allow_zero: bool = False) -> int:
    seconds = scope.seconds(formula, allow_zero=allow_zero)
    if seconds % DAY:
        raise scope.mistake(formula, "This needs a whole number of days.")
    return seconds // DAY


def _say_days(count: int) -> str:
    return f"{count:,} day{'' if count == 1 else 's'}"
