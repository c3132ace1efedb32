import numpy as np
import pytest

from reservebook.errors import DataError
from reservebook.values.calendar import HOUR
from reservebook.values.series import Forecast
from tests.building import evaluate, hourly_series, instant, series

NAN = np.nan


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("[{start: 1390.5 MW}, {round: 1 MW}]", 1391),
        ("[{start: 2.5 MW}, {round: 1 MW}]", 3),
        ("[{start: 1.1 * 1500 MW}, {round: {to: 1 MW, direction: up}}]", 1650),
        ("[{start: 1649 MW}, {round: {to: 50 MW, direction: down}}]", 1600),
        ("[{start: 900 MWh / 4 h}, {floor: 0.3 GW}]", 300),
        ("[{largest_of: [1 GW, 900 MW]}, {cap: 950 MW}, {multiply: 100% + 10%}]", 1045),
        ("[{start: 2500 MW * 12 MW per 1000 MW}]", 30),
    ],
)
def test_numbers(tmp_path, steps, expected):
    assert evaluate(tmp_path, steps).value("result") == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("steps", "values", "expected"),
    [
        ("{change: 5 min}", [10, 13, NAN, 20, 18], [NAN, 3, NAN, NAN, -2]),
        ("{change: 10 min}", [10, NAN, 15, 20, 18], [NAN, NAN, NAN, NAN, 3]),
        ("{keep: negative}", [4, 0, -3], [NAN, NAN, 3]),
        ("{rolling_sum: 10 min}", [1, 2, NAN, 4, 8], [NAN, 3, NAN, NAN, 12]),
        ("{delay: 5 min}", [1, 2, 3], [NAN, 1, 2]),
        ("{otherwise: 7 MW}", [1, NAN], [1, 7]),
        ("{resample: 15 min}", [1, NAN, 5, NAN, NAN, NAN], [3, 3, 3, NAN, NAN, NAN]),
        ("{resample: {every: 15 min, take: sum}}", [1, 2, 5, 1, NAN, 1], [8, 8, 8, NAN, NAN, NAN]),
        ("{use: 0 MW, when: x > 2 MW}", [1, 3, NAN], [1, 0, NAN]),
    ],
)
def test_time_series(tmp_path, steps, values, expected):
    given = series("2023-01-01", 5, values)
    result = evaluate(tmp_path, f"[{{start: x}}, {steps}]", x=given).value("result")
    np.testing.assert_array_equal([result.at(start) for start in given.times], expected)


def test_a_total_since_midnight_counts_the_25_hours_of_an_autumn_day(tmp_path):
    result = evaluate(tmp_path, "[{start: x}, {accumulate: midnight}]", x=series("2023-11-05", 60, [1] * 26))
    assert result.value("result").values.tolist() == [*range(1, 26), 1]


def forecast_run(folder, as_of):
    start = instant("2023-07-01 12:00")
    leads = np.array([13, 7, 6, 5])
    forecast = Forecast(HOUR, np.full(4, start), start - leads * HOUR, leads * 100.0)
    inputs = {"f": {"kind": "forecast", "unit": "MW", "every": "1 h"}}
    return evaluate(folder, f"[{{forecast: {{of: f, as_of: {as_of}}}}}]", inputs=inputs, f=forecast)


@pytest.mark.parametrize(
    ("as_of", "expected"), [("6 h", [600]), ("361 min", [700]), ("midnight", [1300]), ("14 h", [])]
)
def test_a_forecast_is_the_latest_published_at_or_before_the_lead(tmp_path, as_of, expected):
    assert forecast_run(tmp_path, as_of).value("result").values.tolist() == expected


def test_postings_much_older_than_the_lead_are_reported(tmp_path):
    run = forecast_run(tmp_path, "30 min")
    run.value("result")
    assert "median lead is 5 hours" in run.notes(["result"])[0]


def statistic(folder, steps, value, years=(2021, 2022), **options):
    run = evaluate(folder, f"[{{start: x}}, {steps}]", x=hourly_series(*years, value=value), **options)
    return run.value("result").values


def test_previous_years_are_pooled(tmp_path):
    grid = statistic(tmp_path, "{history: 2 years}, {mean: hour}", lambda t: (t.year - 2020) * 100, (2020, 2023))
    assert grid[6, 0] == 150


def test_an_hour_of_a_block_stays_in_its_own_month(tmp_path):
    grid = statistic(tmp_path, "{history: 1 year}, {maximum: {by: [23-2, 3-22]}}", lambda t: t.month * 100 + t.hour)
    assert grid[0, [22, 23, 0, 1, 2]].tolist() == [123, 123, 123, 123, 121]


def test_recent_days_end_before_the_study_day(tmp_path):
    window = "{history: {last: 30 days, before: day 20 of the previous month}}"
    low, high = (
        statistic(tmp_path, f"{window}, {{{end}: month}}", lambda t: t.month * 100 + t.day, (2022, 2023))[2, 0]
        for end in ("minimum", "maximum")
    )
    assert (low, high) == (121, 219)


def test_excluded_periods_are_neither_history_nor_gaps(tmp_path):
    parameters = {"excluded_periods": "2022-02-11 to 2022-02-28"}
    assert statistic(tmp_path, "{history: 1 year}, {maximum: hour}", lambda t: t.day, parameters=parameters)[1, 0] == 10


def test_a_cell_with_no_value_of_the_sign_gives_zero(tmp_path):
    assert not statistic(tmp_path, "{keep: negative}, {history: 1 year}, {percentile: 95}", 5).any()


def june_lacks(days):
    return lambda t: np.where((t.month == 6) & (t.day <= days), NAN, 1)


def test_ninety_percent_of_a_window_is_enough(tmp_path):
    assert statistic(tmp_path, "{history: 1 year}, {mean: hour}", june_lacks(3))[5, 0] == 1


def test_less_is_an_error_that_names_the_input_and_the_period(tmp_path):
    with pytest.raises(DataError, match=r"June, HE1: 86.6% .* 90% is needed.\n  x has 86.6% of June 2022\n.*--min-cov"):
        statistic(tmp_path, "{history: 1 year}, {mean: hour}", june_lacks(4))


def test_a_lower_bar_runs_and_says_so(tmp_path):
    steps, gappy = "[{start: x}, {history: 1 year}, {mean: hour}]", hourly_series(2022, value=june_lacks(15))
    run = evaluate(tmp_path, steps, x=gappy, min_coverage=0.5)
    assert run.value("result").values[5, 0] == 1
    assert run.notes(["result"]) == ["result rests on as little as 50% of its window of x, for June."]


@pytest.mark.parametrize(
    ("when", "cells"),
    [
        ("{hours: 23-2}", 12 * 4),
        ("{months: Jun-Aug, hours: 17}", 3),
        ("{seasons: cold}", 5 * 24),
        ("{dates: 2023-06 to 2023-07}", 2 * 24),
        ("{except_dates: 2023-01, if: switch}", 11 * 24),
        ("{hours: 1-24, if: not switch}", 0),
    ],
)
def test_when_limits_a_step(tmp_path, when, cells):
    parameters = {"seasons": {"cold": "Nov-Mar", "warm": "Apr-Oct"}, "switch": "on"}
    steps = f"[{{start: 0 MW}}, {{add: 1 MW, when: {when}}}]"
    result = evaluate(tmp_path, steps, parameters=parameters).value("result")
    assert np.sum(getattr(result, "values", result)) == cells


@pytest.mark.parametrize(("step", "expected"), [("look_up", [10, 10, 10, 30, 30]), ("curve", [10, 10, 25, 30, 30])])
def test_tables_are_flat_beyond_their_ends(tmp_path, step, expected):
    tables = {"t": {"columns": {"a": "MW", "b": "MW"}, "points": [[100, 10], [200, 30]], "cite": "Test"}}
    given = series("2023-01-01", 5, [0, 100, 175, 200, 900])
    result = evaluate(tmp_path, f"[{{start: x}}, {{{step}: t}}]", tables=tables, x=given).value("result")
    assert result.values.tolist() == expected
