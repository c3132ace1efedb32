"""Work that is done once and shared must give each input or rule what it would have had alone."""

import hashlib
import struct

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reservebook as rb
from reservebook.engine.cache import digest
from reservebook.errors import DataError
from reservebook.files.small_tables import read_number_columns
from reservebook.values.calendar import Clock
from reservebook.values.schedule import Sample
from reservebook.values.series import Forecast, Series, series_of
from reservebook.values.spans import Periods
from tests.building import HEADER, ZONE, evaluate, hourly_frame, instant, series, write

HOUR = 3600
FORECAST = {"kind": "forecast", "unit": "MW", "every": "1 h"}


def test_forecasts_that_share_their_times_keep_the_fingerprints_that_users_stored():
    starts, published, later = np.array([3600, 7200]), np.array([0, 60]), np.array([0, 120])
    hashed_times = {}
    for posted, values in [(published, [1.0, 2.0]), (published, [3.0, 4.0]), (later, [1.0, 2.0]), (published, [5, 6])]:
        expected = hashlib.sha256(b"Forecast" + struct.pack("=4q2d", *starts, *posted, *values)).hexdigest()
        forecast = Forecast(HOUR, starts, posted, np.array(values, float))
        assert digest(forecast, hashed_times) == digest(forecast) == expected


@pytest.mark.parametrize(("formula", "expected"), [("a + b + c", 1 + 10 + 200), ("a + c - b", 1 + 200 - 10)])
def test_only_forecasts_with_the_same_times_share_their_choice_of_postings(tmp_path, formula, expected):
    """Two hours ahead, a and b have only their first posting, and c already has its second."""
    start = instant("2023-01-10 12:00")
    starts, usual, early = np.full(2, start), start - np.array([3, 1]) * HOUR, start - np.array([4, 2]) * HOUR
    forecasts = {
        name: Forecast(HOUR, starts, posted, np.array([size, 2.0 * size]))
        for name, posted, size in [("a", usual, 1), ("b", usual, 10), ("c", early, 100)]
    }
    steps = f"[{{forecast: {{of: {formula}, as_of: 2 h}}}}]"
    run = evaluate(tmp_path, steps, inputs=dict.fromkeys(forecasts, FORECAST), **forecasts)
    assert run.value("result").values.tolist() == [expected]


def test_a_gap_in_one_column_of_a_file_moves_only_that_forecast_to_its_earlier_posting(tmp_path):
    start = pd.Timestamp("2023-01-10 12:00", tz=ZONE)
    posted = [start - pd.Timedelta(hours=lead) for lead in (2, 3)]
    frame = pd.DataFrame(
        {"interval_start": start, "publish_time": posted, "a": [2, 1], "b": [None, 10], "c": [200, 100]}
    )
    inputs = "".join(f"  {name}: {{kind: forecast, unit: MW, every: 1 h}}\n" for name in "abc")
    rule = "r: {service: true, cite: Test, steps: [{forecast: {of: a + b + c, as_of: 2 h}}]}"
    spec = write(tmp_path / "spec.yaml", f"{HEADER}inputs:\n{inputs}rules:\n  {rule}\n")
    assert rb.run(spec, frame, 2023)["r"].tolist() == [2 + 10 + 200]


@given(
    day=st.sampled_from(["2022-03-13", "2022-11-06", "2022-07-01"]),
    zone=st.sampled_from([ZONE, "Asia/Kolkata", "Australia/Sydney"]),
    step=st.sampled_from([900, HOUR]),
    shift=st.integers(-30, 30),
    seed=st.integers(0, 99),
)
def test_series_gathered_over_one_window_each_get_their_own_values_by_local_hour(day, zone, step, shift, seed):
    clock, window, random = Clock(zone), Periods.parse(day), np.random.default_rng(seed)
    for gaps, dropped in [(0, 0), (0.3, 0), (0.3, 0.5)]:
        values = np.where(random.random(120) < gaps, np.nan, random.random(120))
        kept = random.random(120) >= dropped
        given = Series(clock.midnight(window.runs[0][0]) + shift * step, step, values, kept if dropped else None)
        sample = Sample.gather(given, (window,) * 12, clock, "required")
        local = pd.to_datetime(given.times, unit="s", utc=True).tz_convert(zone)
        for hour in range(24):
            found = (local.strftime("%Y-%m-%d") == day) & (local.hour == hour) & ~np.isnan(values)
            assert sample.present[0, hour] == found.sum()
            assert sample.values[0][hour].tolist() == values[found & kept].tolist()
            assert sample.times[0][hour].tolist() == given.times[found & kept].tolist()
        in_day = (local.strftime("%Y-%m-%d") == day) & ~np.isnan(values)
        assert sample.times_present[-1].tolist() == given.times[in_day].tolist()


def test_a_step_cannot_change_the_history_that_other_rules_share():
    day = (Periods.parse("2022-01-01"),) * 12
    sample = Sample.gather(series("2022-01-01", 30, range(48)), day, Clock(ZONE), "required")
    for array in (sample.values[0][0], sample.times[0][0], sample.times_present[0]):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


@pytest.mark.parametrize(("by", "missing", "is_refused"), [("hour", 3, False), ("hour", 4, True), ("month", 4, False)])
def test_one_thin_cell_is_refused_unless_it_is_pooled_with_full_ones(tmp_path, by, missing, is_refused):
    """June has 30 of each hour. 27 is exactly the 90% needed, and 26 is too few."""
    frame = hourly_frame(2022, x=5)
    starts = frame["interval_start"].dt
    frame.loc[(starts.month == 6) & (starts.day <= missing) & (starts.hour == 9), "x"] = None
    run = evaluate(
        tmp_path, f"[{{start: x}}, {{history: 1 year}}, {{mean: {by}}}]", x=series("2022-01-01", 60, frame["x"])
    )
    if is_refused:
        with pytest.raises(DataError, match=r"too little history for .*HE10: 86\.6%"):
            run.value("result")
    else:
        assert (run.value("result").values == 5).all()


@given(
    runs=st.lists(st.tuples(st.integers(-200, 200), st.sampled_from([1, 2, 31, 32, 33, 64, 65, 100])), min_size=1),
    step=st.sampled_from([300, HOUR]),
)
def test_values_land_on_their_own_intervals_whatever_the_gaps_between_them(runs, step):
    slots = {slot for first, length in runs for slot in range(first, first + length)}
    given = np.array(sorted(slots))
    found = series_of("x", given * step, given * 1.5, step)
    expected = [slot * 1.5 if slot in slots else np.nan for slot in range(min(slots), max(slots) + 1)]
    assert found.start == min(slots) * step
    np.testing.assert_array_equal(found.values, expected)


@pytest.mark.parametrize(
    ("leads", "median"), [([9, 5, 5], 5), ([5, 9, 5], 5), ([5, 9, 7], 7), ([9, 9, 5, 5], 9), ([5, 9, 5, 5], 5)]
)
def test_the_median_lead_does_not_depend_on_which_lead_stands_in_the_middle(tmp_path, leads, median):
    starts = instant("2023-01-10 12:00") + HOUR * np.arange(len(leads))
    forecast = Forecast(HOUR, starts, starts - HOUR * np.array(leads), np.ones(len(leads)))
    run = evaluate(tmp_path, "[{forecast: {of: a, as_of: 1 h}}]", inputs={"a": FORECAST}, a=forecast)
    run.value("result")
    assert f"median lead is {median} hours" in run.notes(["result"])[0]


def test_a_table_edited_between_two_loads_is_read_again(tmp_path):
    for level in (100, 200):
        path = write(tmp_path / "curve.csv", f"x,y\n1,{level}\n")
        assert read_number_columns(path, ["y"])["y"].tolist() == [level]


@pytest.mark.parametrize(
    ("minutes", "is_reported"),
    [([150], False), ([151], True), ([60, 151], True), ([151, 60, 60], False), ([151, 60, 151], True)],
)
def test_postings_are_old_once_their_median_is_over_half_the_lead_and_a_step_late(tmp_path, minutes, is_reported):
    # A lead of 60 minutes allows 1.5 × 60 + 60 = 150. Of two leads in the middle, the longer is the median.
    starts = instant("2023-01-10 12:00") + HOUR * np.arange(len(minutes))
    forecast = Forecast(HOUR, starts, starts - 60 * np.array(minutes), np.ones(len(minutes)))
    run = evaluate(tmp_path, "[{forecast: {of: a, as_of: 1 h}}]", inputs={"a": FORECAST}, a=forecast)
    run.value("result")
    assert ["median lead is 2.52 hours" in note for note in run.notes(["result"])] == [True] * is_reported


def test_forecasts_that_share_their_times_each_keep_their_own_values_around_gaps(tmp_path):
    # Hour 1 has no posting that is early enough, and hours 3 and 4 have none at all.
    starts = instant("2023-01-10 12:00") + HOUR * np.array([0, 1, 2, 5])
    published = starts - HOUR * np.array([1, 0, 1, 1])
    a, b = (Forecast(HOUR, starts, published, scale * np.array([1.0, 2, 3, 4])) for scale in (10, 1))
    run = evaluate(tmp_path, "[{forecast: {of: a - b, as_of: 1 h}}]", inputs={"a": FORECAST, "b": FORECAST}, a=a, b=b)
    np.testing.assert_array_equal(run.value("result").values, [9, np.nan, 27, np.nan, np.nan, 36])
    assert a.values.tolist() == [10, 20, 30, 40]


@pytest.mark.parametrize("zero", [0.0, -0.0])
@pytest.mark.parametrize("gap", [0x7FF8000000000000, 0xFFF8000000000000, 0x7FF8000000000001])
def test_a_fingerprint_does_not_depend_on_how_zero_or_a_gap_is_stored(zero, gap):
    values = np.frombuffer(struct.pack("=dQd", zero, gap, -1.5))
    expected = hashlib.sha256(b"Series0 3600" + struct.pack("=dQd", 0.0, 0x7FF8000000000000, -1.5)).hexdigest()
    assert digest(Series(0, HOUR, values)) == expected
