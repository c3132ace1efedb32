"""Laws about time, over generated rules. None of them knows how a step computes its result."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from reservebook.engine.evaluation import Evaluation
from reservebook.errors import DataError
from reservebook.history.store import History
from reservebook.steps.registry import built_in_steps
from reservebook.values.series import Forecast, Series
from tests.properties import naive
from tests.properties.generated_rules import (
    COVERED,
    DAILY_STEPS,
    LIMITS,
    LOOK_BACK_DAYS,
    SCHEDULE_STEPS,
    SERIES_STEPS,
    STARTS,
    VALUE_STEPS,
    YEAR,
    YEARLY_RULES,
    disturbed,
    drawn,
    inputs_in,
)

DAY = timedelta(days=1)
NEW_YEAR = date(YEAR, 1, 1)
# A seed cannot be made simpler, so a failure is reported as found.
unshrunk = settings(phases=[Phase.generate], report_multiple_bugs=False)
for_each_step = settings(unshrunk, max_examples=settings().max_examples // 12)
fewer = settings(unshrunk, max_examples=settings().max_examples // 2)
months = st.integers(1, 12)


def outcome(rules, inputs, other_rules=None, **options):
    """The numbers of `result`, or None if the rules are refused for seeing ahead."""
    try:
        value = rules.evaluation(inputs, other_rules, **options).value("result")
    except DataError as error:
        if "would size" not in str(error):
            raise
        return None
    if isinstance(value, Series):
        whole = inputs["hourly"]
        value = value.between(whole.start, whole.end)
        return np.array([value.visible, value.presence])
    return value.values


def days_behind(rules, month):
    """The days that a reader of the rules would say inform a month."""
    days = set()
    for window, seasons in rules.windows:
        own = naive.window(window, YEAR, month)
        pool = next(season for season in seasons if month in season) if seasons else [month]
        pooled = set().union(*(naive.window(window, YEAR, other) for other in pool))
        days |= {day for day in pooled if "last" not in window or day <= max(own)}
    return days


def test_every_step_is_under_these_laws():
    assert built_in_steps().keys() <= COVERED


@pytest.mark.parametrize("key", sorted(COVERED - YEARLY_RULES.keys()))
@for_each_step
@given(st.data(), months)
def test_data_outside_a_cells_window_never_changes_it(key, data, month):
    rules = data.draw(drawn(key))
    rules.rules["result"] = rules.schedule(key)
    days = days_behind(rules, month)
    before, since = min(days) - LOOK_BACK_DAYS * DAY, max(days) + DAY
    if key == "rescale":
        # It compares the months, which may share what was known before the year.
        before, since = None, max(since, NEW_YEAR)
    usual = outcome(rules, inputs_in(rules.zone))
    if usual is None:
        assert key == "rescale"
        return
    changed = outcome(rules, disturbed(rules.zone, before=before, since=since))
    np.testing.assert_allclose(changed[month - 1], usual[month - 1])


@fewer
@given(drawn(), months)
def test_a_schedule_spread_over_the_past_brings_in_nothing_from_a_cells_future(rules, month):
    rules.rules["result"] = rules.schedule(spread=True)
    usual = outcome(rules, inputs_in(rules.zone))
    if usual is not None:
        changed = outcome(rules, disturbed(rules.zone, since=max(max(days_behind(rules, month)) + DAY, NEW_YEAR)))
        np.testing.assert_allclose(changed[month - 1], usual[month - 1])


@pytest.mark.parametrize("key", sorted({*STARTS, *SERIES_STEPS, *DAILY_STEPS, *VALUE_STEPS}))
@for_each_step
@given(st.data(), st.dates(date(2020, 1, 1), date(YEAR, 12, 1)))
def test_later_data_never_changes_an_interval(key, data, day):
    rules = data.draw(drawn(key))
    rules.rules["result"] = rules.series(key)
    usual, changed = (outcome(rules, own) for own in (inputs_in(rules.zone), disturbed(rules.zone, since=day)))
    earlier = inputs_in(rules.zone)["hourly"].times < pd.Timestamp(day, tz=rules.zone).timestamp()
    np.testing.assert_allclose(changed[:, earlier], usual[:, earlier])


@for_each_step
@given(drawn(), st.sampled_from([date(YEAR, 3, 12), date(YEAR, 3, 26), date(YEAR, 10, 29), date(YEAR, 11, 5)]))
def test_a_daily_window_never_holds_its_own_day_nor_any_from_the_as_of_day_on(rules, day):
    rules.rules["result"] = rules.series("daily_percentile")
    inputs, changed = inputs_in(rules.zone), disturbed(rules.zone, since=day)
    until_its_end = inputs["hourly"].times < pd.Timestamp(day + DAY, tz=rules.zone).timestamp()
    np.testing.assert_allclose(outcome(rules, changed)[:, until_its_end], outcome(rules, inputs)[:, until_its_end])
    known = outcome(rules, inputs, as_of=day)
    np.testing.assert_allclose(outcome(rules, changed, as_of=day), known)
    np.testing.assert_allclose(known[:, until_its_end], outcome(rules, inputs)[:, until_its_end])


@pytest.mark.parametrize("key", sorted(built_in_steps().keys() & YEARLY_RULES.keys()))
@settings(unshrunk, max_examples=1)
@given(drawn())
def test_a_value_for_the_whole_year_reads_nothing_from_that_year(key, rules):
    rules.rules = YEARLY_RULES[key]
    usual, changed = (outcome(rules, own) for own in (inputs_in(rules.zone), disturbed(rules.zone, since=NEW_YEAR)))
    assert np.isfinite(usual).all()
    np.testing.assert_allclose(changed, usual)


@fewer
@given(drawn(), st.dates(date(YEAR - 1, 1, 1), date(YEAR, 12, 31)), st.booleans())
def test_data_from_the_as_of_day_on_never_changes_a_cell(rules, day, spread):
    rules.rules["result"] = rules.schedule(rules.pick(*SCHEDULE_STEPS), spread=spread)
    for window, _ in rules.windows:
        # An optional window may be emptied, and a required one built on it could then not run.
        window["coverage"] = "required" if spread else window["coverage"]
    usual = outcome(rules, inputs_in(rules.zone), as_of=day)
    changed = outcome(rules, disturbed(rules.zone, since=day), as_of=day)
    np.testing.assert_equal(changed, usual)


@fewer
@given(drawn())
def test_an_as_of_day_after_every_window_changes_nothing(rules):
    rules.rules["result"] = rules.schedule()
    late, plain = (rules.evaluation(inputs_in(rules.zone), as_of=day) for day in (date(YEAR, 12, 1), None))
    np.testing.assert_equal(late.value("result").values, plain.value("result").values)
    assert late.notes(["result"]) == plain.notes(["result"])


@fewer
@given(drawn(), st.booleans())
def test_splitting_a_rule_in_two_changes_nothing(rules, is_series):
    steps = rules.rules["result"] = rules.series() if is_series else rules.schedule(rules.pick(*SCHEDULE_STEPS))
    cut = rules.chance.randint(1, len(steps))
    split = {"first": steps[:cut], "result": [{"start": "first"}, *steps[cut:]]}
    np.testing.assert_equal(outcome(rules, inputs_in(rules.zone), split), outcome(rules, inputs_in(rules.zone)))


@fewer
@given(drawn(), st.booleans())
def test_inlining_a_rule_changes_nothing(rules, is_series):
    steps = rules.series()
    rest = [] if is_series else [{"history": rules.window()}, {"mean": "month"}]
    additions = [{"add": f"{size} MW", "when": rules.pick(*LIMITS)} for size in (500, 70)]
    # A day is one block whatever the dates, so this must not move them to other years.
    blocks = rules.pick([], [{"block_mean": "hour"}])
    apart = {"extra": [{"start": "0 MW"}, *additions, *blocks], "result": [*steps, {"add": "extra"}, *rest]}
    inline = {"result": [*steps, *additions, *rest]}
    found, expected = (outcome(rules, inputs_in(rules.zone), own) for own in (apart, inline))
    np.testing.assert_allclose(found, expected, atol=1e-7)


def coverage_of(rules, inputs, history=None):
    sample = Evaluation(rules.methodology(), history, YEAR, min_coverage=0.1, given=inputs).value("result")
    return (sample.present if sample.read is None else sample.read) / sample.expected


def thinned(value, share, seed):
    gone = np.random.default_rng(seed).random(len(value.values)) < share
    if isinstance(value, Forecast):
        return value.where(~gone)
    return replace(value, values=np.where(gone, np.nan, value.values)) if isinstance(value, Series) else value


@pytest.mark.parametrize("key", sorted({*STARTS, *SERIES_STEPS} - {"otherwise"}))
@for_each_step
@given(st.data(), st.sampled_from([0.02, 0.3, 0.7]))
def test_removing_rows_never_raises_coverage(key, data, share):
    rules = data.draw(drawn(key))
    # `otherwise` is the one step whose purpose is to declare a gap filled.
    steps = [step for step in rules.series(key) if "otherwise" not in step]
    rules.rules["result"] = [*steps, {"history": rules.window()}]
    inputs = inputs_in(rules.zone)
    fewer_rows = {name: thinned(value, share, seed) for seed, (name, value) in enumerate(inputs.items())}
    assert (coverage_of(rules, fewer_rows) <= coverage_of(rules, inputs) + 1e-9).all()


@pytest.mark.parametrize("key", sorted({*SERIES_STEPS, *DAILY_STEPS, *VALUE_STEPS} - {"use", "otherwise"}))
@settings(unshrunk, max_examples=1)
@given(drawn())
def test_no_step_hides_that_half_the_rows_are_missing(key, rules):
    fine = inputs_in(rules.zone)["fine"]
    halved = replace(fine, values=np.where(np.arange(len(fine.values)) % 2, np.nan, fine.values))
    step = (SERIES_STEPS | DAILY_STEPS | VALUE_STEPS)[key](rules.pick)
    rules.rules["result"] = [{"start": "fine"}, {"resample": "1 h"}, *step, {"history": "1 year"}]
    assert coverage_of(rules, inputs_in(rules.zone) | {"fine": halved}).max() <= 0.5 + 1e-9


@settings(unshrunk, max_examples=5)
@given(drawn(), st.sampled_from([0, 0.3]))
def test_finer_rows_in_a_file_give_what_resampling_them_gives(rules, share):
    inputs = inputs_in(rules.zone)
    fine = thinned(inputs["fine"], share, 0)
    frame = pd.DataFrame({"interval_start": pd.to_datetime(fine.times, unit="s", utc=True), "hourly": fine.values})
    history, rest = History([frame.dropna()]), [*rules.some(SERIES_STEPS, 1), {"history": rules.window()}]
    rest = [step for step in rest if "hourly" not in str(step)]
    others = {name: value for name, value in inputs.items() if name != "hourly"}
    rules.rules["result"] = [{"start": "hourly"}, *rest]
    from_file = coverage_of(rules, others, history)
    rules.rules["result"] = [{"start": "fine"}, {"resample": "1 h"}, *rest]
    np.testing.assert_allclose(from_file, coverage_of(rules, inputs | {"fine": fine}))
