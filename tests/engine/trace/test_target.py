from datetime import date

import pandas as pd
import pytest

from reservebook.api.explain import explain
from reservebook.errors import ReservebookError
from tests.building import HEADER, hourly_frame, write

SPLIT = f"""\
{HEADER}inputs:
  load: {{unit: MW, every: 1 h}}
parameters:
  margin: {{value: 100 MW, cite: Test}}
rules:
  reserve: {{service: true, cite: Test, steps: [{{start: margin}}]}}
  live: {{service: true, cite: Test, steps: [{{start: load + margin}}]}}
provisions:
  rise:
    title: The rise
    effective: 2023-06-10
    parameters:
      margin: {{value: 200 MW, cite: Test}}
    rules:
      extra: {{service: true, cite: Test, steps: [{{start: 7 MW}}]}}
"""
# Load is the number of hours since the year began.
COUNTING = hourly_frame(2023, load=lambda starts: range(len(starts)))


@pytest.fixture
def spec(tmp_path):
    return write(tmp_path / "split.yaml", SPLIT)


@pytest.mark.parametrize(
    ("day", "value", "days", "words"),
    [
        (None, 200, (10, 30), "This traces June 10 to 30; --day 1 traces the rest. In force since June 10, 2023"),
        (10, 200, (10, 30), "In force since June 10, 2023: The rise."),
        ("9", 100, (1, 9), "This traces June 1 to 9; --day 10 traces the rest. Not in force until June 10, 2023"),
        ("2023-06-02", 100, (1, 9), "June 1 to 9"),
        (date(2023, 6, 30), 200, (10, 30), "June 10 to 30"),
    ],
)
def test_a_split_month_says_which_period_is_traced(spec, day, value, days, words):
    found = explain(spec, "reserve", COUNTING, month=6, hour="HE17", day=day)
    assert (found.value, found.first_day.day, found.last_day.day) == (value, *days)
    assert words in found.period


def test_a_date_freezes_the_rules(spec):
    found = explain(f"{spec}@2023-01-01", "reserve", COUNTING, month=6, hour=17)
    assert (found.value, found.first_day.day, found.last_day.day) == (100, 1, 30)
    assert found.period == "The rules are frozen as on January 1, 2023."


def test_a_time_picks_the_cell_and_the_period_of_a_schedule(spec):
    found = explain(spec, "reserve", COUNTING, at="2023-06-09 23:30")
    assert (found.value, found.month, found.hour_ending, found.interval_start) == (100, 6, 24, None)


@pytest.mark.parametrize(
    ("at", "start", "hours"),
    [
        ("2023-01-02 03:59", "2023-01-02T03:00:00-06:00", 27),
        ("2023-01-02T09:00Z", "2023-01-02T03:00:00-06:00", 27),
        (pd.Timestamp("2023-01-02 10:00", tz="Europe/Paris"), "2023-01-02T03:00:00-06:00", 27),
        # 308 days have passed, one of them an hour short.
        ("2023-11-05T01:00-05:00", "2023-11-05T01:00:00-05:00", 308 * 24 + 100),
        ("2023-11-05T01:00-06:00", "2023-11-05T01:00:00-06:00", 308 * 24 + 101),
    ],
)
def test_a_time_is_on_the_specs_clock_unless_it_has_an_offset(spec, at, start, hours):
    found = explain(spec, "live", COUNTING, at=at)
    assert (found.interval_start, found.value) == (start, hours + 100)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("reserv", {"month": 1, "hour": 1}, "no service or rule 'reserv'. Did you mean 'reserve'?"),
        ("margin", {"month": 1, "hour": 1}, "'margin' is not a rule, so it has no steps to trace. It is used by"),
        ("extra", {"month": 5, "hour": 1}, "no 'extra' on 2023-05-31: it begins on 2023-06-10"),
        ("reserve", {}, "with --month and --hour"),
        ("reserve", {"month": 1}, "with --month and --hour"),
        ("reserve", {"month": 13, "hour": 1}, "'13' is not a month"),
        ("reserve", {"month": 1, "hour": 0}, "'0' is not an hour ending"),
        ("reserve", {"month": 1, "hour": 25}, "'25' is not an hour ending"),
        ("reserve", {"month": 1, "hour": 1.5}, "'1.5' is not an hour ending"),
        ("reserve", {"month": 2, "hour": 1, "day": 29}, "February 2023 has no day 29"),
        ("reserve", {"month": 2, "hour": 1, "day": "2023-03-01"}, "2023-03-01 is not in month 2"),
        ("reserve", {"month": 2, "hour": 1, "day": "soon"}, "'soon' is not a date"),
        ("reserve", {"month": 2, "hour": 1, "year": 0}, "The year must lie between"),
        ("reserve", {"month": 2, "hour": 1, "min_coverage": 80}, "a share from 0 to 1"),
        ("live", {"month": 1, "hour": 1}, "has a value for each interval. Name one with --at"),
        ("live", {"at": "2023-01-01 00:00", "hour": 1}, "not both"),
        ("live", {"at": "2023-01-01 00:00", "year": 2022}, "2023-01-01 is not in 2022"),
        ("live", {"at": "6/1/2023 13:00"}, "is not a time"),
        ("live", {"at": "2023-06-01"}, "has no time of day"),
        ("live", {"at": "2023-03-12 02:30"}, "the clocks skip it"),
        ("live", {"at": "2023-11-05 01:30"}, "Write 2023-11-05T01:30-05:00 or 2023-11-05T01:30-06:00"),
        ("live", {"at": "2024-01-01 00:00"}, "its history runs from 2023-01-01 00:00 to 2023-12-31 23:00"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(spec, name, options, words):
    with pytest.raises(ReservebookError) as raised:
        explain(spec, name, COUNTING, **options)
    assert words in str(raised.value)
