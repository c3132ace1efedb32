"""Steps that bring a time series to a longer or a shorter step."""

from dataclasses import replace
from datetime import timedelta
from itertools import chain

import numpy as np
from pydantic import Field

from reservebook.steps import Context, Formula, Point, Scope, Series, Step, StepError, Type, Value
from reservebook.steps.arguments import PartsOfDay, Word
from reservebook.steps.base import Facts, expect
from reservebook.steps.time_series import terms_of, zero_where_dropped
from reservebook.values.calendar import DAY, HOUR, Clock, day_of, show_step
from reservebook.values.series import Bools, Floats, Ints, partial_share
from reservebook.values.spans import ALL_HOURS, Hours


class Aggregation(Word):
    choices = ("mean", "maximum", "minimum", "sum")


class Resample(Step):
    """Bring a series to a longer step. A mean, maximum or minimum uses the intervals present; a sum needs all.

    Coverage is still counted in the intervals read: an hour made from half of its intervals is half present.

    Blocks and days follow the clock, and give an hourly series in which each hour holds the value of its block. An
    hour stays in its own day, so the block HE23-2 is the first two and last two hours of one day.
    """

    key = "resample"
    primary = "every"
    follows = ("series",)
    every: Formula | None = Field(None, description="The new step, which divides an hour or a day: 15 min, 4 h, 1 day.")
    take: Aggregation = Field(Aggregation("mean"), description="mean (the default), maximum, minimum or sum.")
    blocks: PartsOfDay | None = Field(None, description="In place of `every`: blocks such as [1-6, 7-22, 23-24].")

    def check(self, current: Type, scope: Scope) -> Type:
        if (self.every is None) == (self.blocks is None):
            raise StepError("'resample' needs either 'every', such as 1 h, or 'blocks'.")
        step = scope.seconds(self.every, current.step) if self.every else HOUR
        if HOUR % step and (step % HOUR or DAY % step):
            raise StepError("The new step must divide an hour, or be whole hours that divide a day.", self.every)
        return replace(current, step=min(step, HOUR))

    def run(self, current: Value, context: Context) -> Value:
        series, take = expect(current, Series), context.scope.setting(self.take)
        blocks, step = self._blocks(context.scope), self._step(context.scope)
        start = series.start - int(context.clock.local(np.array([series.start]))[0]) % step
        count = -((start - series.end) // step) if len(series.values) else 0
        whole, rows = series.between(start, start + count * step), np.arange(count)
        members: Ints | int = step // series.step
        if blocks and count:
            whole, members, rows = _in_blocks(series, blocks, context.clock)
            start = context.clock.midnight(context.clock.moment(series.start).date())
        values, kept, share = _summarised(whole, members, take)
        kept = None if kept is None else kept[rows]
        return Series(start, step, values[rows], kept, series.sources, partial_share(share[rows], values[rows]))

    def seconds_back(self, scope: Scope) -> int:
        return DAY if self._blocks(scope) else 0

    def describe(self, scope: Scope) -> str:
        blocks, step = self._blocks(scope), self._step(scope)
        each = f"block ({blocks}) of each day" if blocks else "hour" if step == HOUR else show_step(step)
        return f"Take its {scope.setting(self.take)} over each {'day' if blocks == ALL_HOURS else each}"

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        if at.instant is None:
            return {}
        return dict(chain(*(terms_of(current, *span, context).items() for span in self.spans(at.instant, context))))

    def spans(self, instant: int, context: Context) -> list[tuple[int, int]]:
        """The stretches of time behind the interval from an instant. A block at both ends of a day has two."""
        if not (blocks := self._blocks(context.scope)):
            return [(instant, instant + self._step(context.scope))]
        clock, moment = context.clock, context.clock.moment(instant)
        hours = np.arange(clock.midnight(moment.date()), clock.midnight(moment.date() + timedelta(days=1)), HOUR)
        own = hours[np.isin(clock.hours(hours) + 1, next(b for b in blocks.ranges if moment.hour + 1 in b))]
        return [(int(run[0]), int(run[-1]) + HOUR) for run in np.split(own, np.flatnonzero(np.diff(own) > HOUR) + 1)]

    def _step(self, scope: Scope) -> int:
        return min(scope.seconds(self.every), HOUR) if self.every else HOUR

    def _blocks(self, scope: Scope) -> Hours | None:
        if self.blocks:
            return scope.setting(self.blocks)
        size = scope.seconds(expect(self.every, Formula)) // HOUR
        return Hours(tuple(tuple(range(first, first + size)) for first in range(1, 25, size))) if size > 1 else None


def _in_blocks(series: Series, blocks: Hours, clock: Clock) -> tuple[Series, Ints, Ints]:
    """The series in whole days, a row of its intervals for each block of each day, and the row of each hour."""
    first, last = clock.days(series.times[[0, -1]]).tolist()
    start, end = clock.midnight(day_of(first)), clock.midnight(day_of(last + 1))
    block_of = np.array([next(n for n, own in enumerate(blocks.ranges) if hour in own) for hour in range(1, 25)])

    def rows_of(times: Ints) -> Ints:
        return np.asarray((clock.days(times) - first) * len(blocks.ranges) + block_of[clock.hours(times)])

    whole = series.between(start, end)
    order = np.argsort(rows := rows_of(whole.times), kind="stable")
    # A clock change makes some rows shorter than others. They are filled out with -1.
    members = np.full(((last - first + 1) * len(blocks.ranges), np.bincount(rows).max()), -1)
    members[rows[order], np.arange(len(rows)) - np.searchsorted(rows[order], rows[order])] = order
    return whole, members, rows_of(np.arange(start, end, HOUR))


def _summarised(whole: Series, members: Ints | int, take: str) -> tuple[Floats, Bools | None, Floats]:
    """For each row of intervals: its value, whether any was kept, and the share that was read.

    `members` holds each row's intervals, or is their number if every row is simply the next so many.
    """

    def in_rows(values: Floats, filler: float) -> Floats:
        return values.reshape(-1, members) if isinstance(members, int) else np.append(values, filler)[members]

    def count_in_rows(values: Floats) -> Ints:
        """How many values each row has. Gaps are few, so it is quicker to count those."""
        if not isinstance(members, int):
            return np.asarray((~np.isnan(in_rows(values, np.nan))).sum(axis=1))
        return members - np.bincount(np.flatnonzero(np.isnan(values)) // members, minlength=len(values) // members)

    lengths = members if isinstance(members, int) else np.maximum((members >= 0).sum(axis=1), 1)
    present = count_in_rows(whole.values)
    share = (present if whole.share is None else in_rows(whole.presence, 0.0).sum(axis=1)) / lengths
    if take == "sum":
        return in_rows(zero_where_dropped(whole).values, 0.0).sum(axis=1), None, share
    visible = whole.visible
    rows, used = in_rows(visible, np.nan), present if whole.kept is None else count_in_rows(visible)
    if take == "mean":
        # Gaps are few, so only the rows that have one are summed again without it.
        totals, short = rows.sum(axis=1), used < rows.shape[1]
        totals[short] = np.nansum(rows[short], axis=1)
        values = totals / np.where(used, used, np.nan)
    else:
        values = (np.fmax if take == "maximum" else np.fmin).reduce(rows, axis=1)
    if whole.kept is None:
        return values, None, share
    kept = (used > 0) | (share == 0)
    return np.where(kept, values, 0.0), kept, share


class Subdivide(Step):
    """Split each interval into shorter ones that keep its mean, and slope as it did from the interval before.

    After a gap the parts are level. No detail is added: the result is smoother than a measured series would be.
    """

    key = "subdivide"
    primary = "every"
    follows = ("series",)
    every: Formula = Field(description="The new step, which divides the old one: 5 min.")

    def check(self, current: Type, scope: Scope) -> Type:
        step = scope.seconds(self.every)
        if current.step % step:
            message = f"The new step must divide {show_step(current.step)}. For a longer step, use 'resample'."
            raise scope.mistake(self.every, message)
        return replace(current, step=step)

    def run(self, current: Value, context: Context) -> Value:
        series, step = expect(current, Series), context.scope.seconds(self.every)
        count = series.step // step
        rise = np.nan_to_num(np.diff(series.visible, prepend=np.nan))
        from_middle = (np.arange(count) - (count - 1) / 2) / count
        values = series.values[:, None] + rise[:, None] * from_middle
        kept = None if series.kept is None else np.repeat(series.kept, count)
        share = None if series.share is None else np.repeat(series.share, count)
        return Series(series.start, step, values.ravel(), kept, series.sources, share)

    def seconds_back(self, scope: Scope) -> int:
        # It reads the interval before, and no interval is longer than this.
        return HOUR

    def describe(self, scope: Scope) -> str:
        step = show_step(scope.seconds(self.every))
        return f"Split it into intervals of {step}, keeping each mean and the slope from the interval before"

    def explain(self, current: Value, context: Context, at: Point) -> Facts:
        if at.instant is None:
            return {}
        unit, before = expect(context.current, Type).unit, at.instant - expect(current, Series).step
        return {
            "the interval before": replace(at, instant=before).show(current, unit),
            "the interval split": at.show(current, unit),
        }
