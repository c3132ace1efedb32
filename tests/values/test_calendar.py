from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reservebook.values.calendar import HOUR, Clock
from reservebook.values.spans import Hours, Months, Periods, RelativeDay, Seasons

CENTRAL = Clock("America/Chicago")


def hours_ending(day):
    start, end = CENTRAL.midnight(day), CENTRAL.midnight(day.replace(day=day.day + 1))
    return (CENTRAL.hours(np.arange(start, end, HOUR)) + 1).tolist()


def test_both_repeated_autumn_hours_are_he2():
    assert hours_ending(date(2023, 11, 5)) == [1, 2, *range(2, 25)]


def test_the_spring_day_has_no_he3():
    assert hours_ending(date(2023, 3, 12)) == [1, 2, *range(4, 25)]


@given(
    st.sampled_from(["America/Chicago", "America/Phoenix", "Europe/London", "Australia/Lord_Howe", "Asia/Kolkata"]),
    st.integers(10**9, 2 * 10**9),
)
def test_cells_agree_with_pandas(zone, start):
    instants = np.arange(start, start + 400 * 24 * HOUR, 1799)
    local = pd.to_datetime(instants, unit="s", utc=True).tz_convert(zone)
    assert np.array_equal(Clock(zone).hours(instants), local.hour)
    assert np.array_equal(Clock(zone).months(instants) + 1, local.month)


@pytest.mark.parametrize(
    ("text", "members"), [("23-2", [23, 24, 1, 2]), ("HE7", [7]), ("07:00 to 09:00, 24", [7, 8, 9, 24])]
)
def test_hours(text, members):
    assert Hours.parse(text).members == members


def test_months_wrap_past_new_year():
    assert Months.parse("Dec-Feb").members == (1, 2, 12)
    assert str(Months.parse("Dec-Feb, 7")) == "July and December to February"


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (Hours.parse, "0-5", "from 1 to 24"),
        (Hours.parse_blocks, "1-12, 12-23", "miss HE24 and repeat HE12"),
        (Seasons.parse, "cold: Nov-Mar, warm: May-Oct", "miss April"),
        (Periods.parse, "2021-02-20 to 2021-02-10", "ends before it starts"),
        (RelativeDay.parse, "day 31 of the month", "does not exist in every"),
    ],
)
def test_a_faulty_span_is_refused(parse, text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text)


def test_a_period_less_another():
    left = Periods.parse("2021-02").without(Periods.parse("2021-02-14 to 2021-02-19"))
    assert left.runs == ((date(2021, 2, 1), date(2021, 2, 13)), (date(2021, 2, 20), date(2021, 2, 28)))


@pytest.mark.parametrize(
    ("text", "month", "day"),
    [
        ("day 20 of the previous month", 1, date(2024, 12, 20)),
        ("end of the same month of the previous year", 2, date(2024, 2, 29)),
        ("December 20 of the previous year", 7, date(2024, 12, 20)),
    ],
)
def test_a_day_fixed_by_the_month_computed(text, month, day):
    assert RelativeDay.parse(text).of(2025, month) == day
