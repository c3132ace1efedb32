import numpy as np
import pytest

from reservebook.errors import DataError
from reservebook.spec.problems import SpecError
from reservebook.steps.base import Point
from tests.building import evaluate, series

WINDOW = "same_month_of_previous: 1 year"


def fit(folder, arguments, x, y, window=WINDOW, start="2022-03-01"):
    steps = f"[start: y, history: {{{window}, coverage: best_effort}}, fit_ramp: {{{arguments}}}]"
    return evaluate(folder, steps, x=series(start, 60, x), y=series(start, 60, y))


def corner(evaluation):
    curve = evaluation.value("result").columns
    assert (curve["x"][0], curve["y"][0]) == (0, 0)
    return curve["x"][1], curve["y"][1]


def test_surpluses_count_toward_the_share_and_gaps_do_not(tmp_path):
    x, y = [10, 100, 200, 400, 50, np.nan, 50], [10, 20, 40, 45, -5, 99, np.nan]
    assert corner(fit(tmp_path, "against: x, share: 80%", x, y)) == (225, 45)
    assert corner(fit(tmp_path, "against: x, share: 81%", x, y)) == (45, 45)


def test_the_default_share_allows_one_miss_in_1000(tmp_path):
    assert corner(fit(tmp_path, "against: x", [100] * 1000, [50] + [10] * 999)) == (100, 10)
    fewer = fit(tmp_path, "against: x", [100] * 999, [50] + [10] * 998)
    assert corner(fewer) == (100, 50)
    assert "only 999 values, too few to leave one out at 99.9%" in fewer.notes(["result"])[-1]


def test_the_curve_and_the_filter_are_read_at_the_lead(tmp_path):
    x, y = [100, 20, 300, 1], [999, 50, 80, 60]
    assert corner(fit(tmp_path, "against: x, lead: 1 h, where: x > 50 MW", x, y)) == (120, 60)


def test_an_interval_in_several_months_windows_counts_once(tmp_path):
    window = "last: 12 months, before: start of the month"
    evaluation = fit(tmp_path, "against: x, share: 75%", [10, 100, 200, 400], [10, 20, 40, 45], window)
    last = evaluation.records("result")[-1]
    facts = last.checked.line.step.explain(last.before, evaluation.context("result", last.checked), Point(1, 1))
    assert facts == {
        "window": "January 2022 to November 2023",
        "values": "4",
        "not covered": "1",
        "cap": "45 MW from 225 MW",
        "mean": "26.75 MW",
    }


def test_it_describes_itself(tmp_path):
    rules = fit(tmp_path, "against: x", [100], [50]).methodology
    assert rules.type_of("result").kind == "curve"
    assert rules.sentence(rules.rules["result"].steps[-1]) == (
        "Fit a curve of the x that rises straight from zero to a cap, covers 99.9% of those values, "
        "and has the least mean."
    )


def test_nothing_to_cover_gives_no_reserve(tmp_path):
    assert corner(fit(tmp_path, "against: x", [5, 6], [0, -1]))[1] == 0


@pytest.mark.parametrize(
    ("arguments", "start", "message"),
    [
        ("against: x", "2022-03-01", "cannot cover 99.9% with a ramp from the origin: 1 of 2 values"),
        ("against: x", "2023-03-01", r"nothing to fit: its window \(January 2022 to December 2022\)"),
        ("against: x, where: x > 9 MW", "2022-03-01", "holds no interval of x in which x > 9 MW"),
    ],
)
def test_history_that_gives_no_curve(tmp_path, arguments, start, message):
    with pytest.raises(DataError, match=message):
        fit(tmp_path, arguments, [0, 5], [1, 1], start=start).value("result")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("against: x, share: 99.9", "at most 100%"),
        ("against: x, share: 0%", "above 0%"),
        ("against: 5 MW", "needs a time series"),
        ("against: x, lead: 5 min", "not a whole number of 60-minute intervals"),
        ("against: x, where: x", "not a comparison"),
    ],
)
def test_mistakes_are_found_before_data_is_read(tmp_path, arguments, message):
    with pytest.raises(SpecError, match=message):
        fit(tmp_path, arguments, [1], [1])
