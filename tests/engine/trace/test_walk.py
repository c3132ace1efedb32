"""Traces whose every figure is worked out on paper."""

import pandas as pd
import pytest

from reservebook.api.explain import explain
from tests.building import HEADER, SMALL, ZONE, hourly_frame, write

# In any month of 2022, load is 10 MW times the day.
BY_DAY = hourly_frame(2022, load=lambda starts: 10 * starts.day)
# From 00:00 on 1 June 2023, every 15 minutes.
QUARTERS = pd.DataFrame(
    {
        "interval_start": pd.date_range("2023-06-01", periods=8, freq="15min", tz=ZONE),
        "load": [10, 20, 30, 60, 5, None, 15, 25],
    }
)


def spec_of(folder, steps, more="", every="1 h"):
    text = (
        f"{HEADER}inputs:\n  load: {{unit: MW, every: {every}}}\n{more}\n"
        f"rules:\n  reserve: {{service: true, cite: Test, steps: [{steps}]}}\n"
    )
    return write(folder / "spec.yaml", text)


def workings(explanation, rule=0):
    return [step.workings[0] for step in explanation.rules[rule].steps]


def cell(spec, data=BY_DAY, month=1, hour=17, **options):
    return explain(spec, "reserve", data, month=month, hour=hour, **options)


def test_a_percentile_is_traced_to_its_rank_and_to_the_input(tmp_path):
    found = cell(write(tmp_path / "spec.yaml", SMALL), parameters={"level": 92})
    start, window, percentile, margin = workings(found)
    # Rank 1 + 30 × 0.92 = 28.6 among 10, 20, ... 310.
    assert (found.value, margin.before.value, margin.after.value) == (386, 286, 386)
    assert percentile.facts["rank"] == "28.6 from the lowest, between 280 MW (rank 28) and 290 MW (rank 29)"
    assert percentile.facts["sample size"] == "31"
    assert percentile.facts["intervals present"] == "31 of 31"
    assert window.facts == {"window": "January 2022"}
    assert (start.at, start.uses[0].name, start.uses[0].figure.value) == ("2022-01-29 16:00 CST", "load", 290)
    assert [(leaf.name, leaf.text, leaf.source.cite) for leaf in found.parameters] == [
        ("margin", "100 MW", "Section 1"),
        ("level", "92", None),
    ]
    assert [(one.name, one.reason) for one in found.assumptions] == [("level", "Set for this run, in place of 90.")]
    assert found.inputs[0].text == "8,760 values for intervals of 1 hour, 2022-01-01 to 2022-12-31"
    assert found.rules[0].source.place == "spec.yaml:11"


def test_the_winner_and_the_limit_that_binds_are_named(tmp_path):
    steps = "{largest_of: [low, 2 * low]}, {floor: 150 MW}, {cap: 180 MW}, {otherwise: 1 MW}"
    found = cell(spec_of(tmp_path, steps, "parameters: {low: {value: 0.1 GW, cite: Test}}"))
    largest, floor, cap, otherwise = workings(found)
    assert largest.facts == {"low": "0.1 GW", "2 * low": "200 MW", "won": "2 * low"}
    assert floor.facts == {"floor": "150 MW, which does not bind"}
    assert cap.facts == {"cap": "180 MW, which binds"}
    assert otherwise.facts == {"otherwise": "1 MW, which is not needed"}
    assert (largest.after.text, found.value) == ("200 MW", 180)


@pytest.mark.parametrize(("hour", "when", "value"), [(17, "held", 500), (3, "did not hold", 100)])
def test_a_step_that_did_not_apply_is_not_traced_further(tmp_path, hour, when, value):
    steps = "{start: 100 MW}, {floor: peak, when: {hours: 15-22}}, {add: 5 MW, when: extra}"
    more = "parameters: {peak: {value: 500 MW, assumed: A guess.}, extra: {value: off, cite: Test}}"
    found = cell(spec_of(tmp_path, steps, more), hour=hour)
    assert [working.when for working in workings(found)] == ["always", when, "switched off"]
    assert found.value == value
    assert bool(workings(found)[1].facts) == bool(found.assumptions) == (when == "held")


def test_a_table_cell_comes_with_its_doubtful_mark(tmp_path):
    rows = [f"{month}," + ",".join(str(month * 100 + hour) for hour in range(1, 25)) for month in range(1, 13)]
    write(tmp_path / "t.csv", "\n".join(["month," + ",".join(map(str, range(1, 25))), *rows]))
    write(tmp_path / "marks.csv", "table,month,hours_ending,status,note\nadder,Mar,4-5,assumed,smudged\n")
    more = "tables: {adder: {file: t.csv, unit: MW, marks: marks.csv, cite: Table 1}}"
    spec = spec_of(tmp_path, "{start: adder}", more)
    marked, clear = (cell(spec, month="Mar", hour=hour) for hour in (5, 6))
    assert (marked.value, workings(marked)[0].uses[0].marks) == (305, ("assumed: smudged",))
    assert marked.tables[0].text == "305 MW in March HE5 (assumed: smudged)"
    assert (clear.value, workings(clear)[0].uses[0].marks) == (306, ())


def test_small_numbers_and_rates_keep_their_meaning(tmp_path):
    more = "parameters: {rate: {value: 200 MW per %, cite: Test}}"
    found = cell(spec_of(tmp_path, "{start: 1 / 87600}, {multiply: 87600 MW}, {add: rate * (1 - 0.99)}", more))
    chance, _, add = workings(found)
    assert (chance.after.text, chance.after.value) == ("0.0000114155", 1.14155e-05)
    assert add.facts == {"rate * (1 - 0.99)": "200 MW"}
    assert (add.uses[0].figure.value, add.uses[0].figure.unit) == (200, "MW per %")


@pytest.mark.parametrize(
    ("step", "at", "value", "source", "facts"),
    [
        ("delay: 30 min", "00:45", 20, "00:15", {"at 2023-06-01 00:15 CDT": "20 MW"}),
        ("change: 15 min", "00:50", 30, "00:45", {"at 2023-06-01 00:30 CDT": "30 MW"}),
        ("rolling_sum: 30 min", "00:45", 90, "00:45", {"2 intervals from 2023-06-01 00:30 CDT": "30 MW; 60 MW"}),
        ("accumulate: hour", "00:15", 30, "00:15", {"2 intervals from 2023-06-01 00:00 CDT": "10 MW; 20 MW"}),
        ("keep: negative", "00:15", None, "00:15", {"dropped": "it is not negative"}),
        (
            "resample: 1 h",
            "01:59",
            15,
            "01:30",
            {
                "4 intervals from 2023-06-01 01:00 CDT": "5 MW; no value; 15 MW; 25 MW",
                "interval followed": "2023-06-01 01:30 CDT (15 MW, the value nearest the result)",
            },
        ),
    ],
)
def test_a_time_series_is_followed_to_the_interval_it_came_from(tmp_path, step, at, value, source, facts):
    spec = spec_of(tmp_path, f"{{start: load}}, {{{step}}}", every="15 min")
    found = explain(spec, "reserve", QUARTERS, at=f"2023-06-01 {at}")
    start, last = workings(found)
    assert (found.value, start.at, last.facts) == (value, f"2023-06-01 {source} CDT", facts)
    assert last.before == start.after


def test_a_forecast_names_the_posting_used(tmp_path):
    spec = spec_of(tmp_path, "{forecast: {of: load, as_of: 2 h}}", every="1 h, kind: forecast")
    postings = pd.DataFrame(
        {
            "interval_start": [f"2023-06-01 {hour}:00-05:00" for hour in (12, 12, 13, 14)],
            "publish_time": [f"2023-06-01 {hour}:00-05:00" for hour in (10, 11, 12, 12)],
            "load": [1, 2, 3, 4],
        }
    )
    noon, one = (workings(explain(spec, "reserve", postings, at=f"2023-06-01 {hour}:00"))[0] for hour in (12, 13))
    assert noon.uses[0].figure.text == "1 MW, published 2023-06-01 10:00 CDT"
    assert (one.after.value, one.uses[0].figure.text) == (None, "no posting is early enough")


def test_a_rule_used_twice_is_shown_once_with_each_interval_followed(tmp_path):
    text = SMALL.partition("rules:")[0] + (
        "rules:\n"
        "  doubled: {cite: Test, steps: [{start: 2 * load}]}\n"
        "  past: {cite: Test, steps: [{start: doubled}, {history: 1 year}]}\n"
        "  high: {cite: Test, steps: [{start: past}, {maximum: hour}]}\n"
        "  low: {cite: Test, steps: [{start: past}, {minimum: hour}]}\n"
        "  reserve: {service: true, cite: Test, steps: [{start: high - low}]}\n"
    )
    spec = write(tmp_path / "spec.yaml", text)
    found = cell(spec)
    assert [(rule.name, rule.depth) for rule in found.rules] == [
        ("reserve", 0), ("high", 1), ("past", 2), ("doubled", 3), ("low", 1),
    ]  # fmt: skip
    assert {at: figure.value for at, figure in found.rules[3].values.items()} == {
        "2022-01-31 16:00 CST": 620,
        "2022-01-01 16:00 CST": 20,
    }
    assert found.value == 600
    assert explain(spec, "past", BY_DAY, month=2, hour=1).text == "28 values for this cell"


def test_rules_that_branch_at_every_level_stay_small(tmp_path):
    rules = [
        f"  r{n}: {{cite: Test, steps: [{{start: r{n - 1} + d{n}}}]}}\n"
        f"  d{n}: {{cite: Test, steps: [{{start: r{n - 1}}}, {{delay: {2 ** (n % 7) + n} h}}]}}\n"
        for n in range(1, 21)
    ]
    spec = spec_of(tmp_path, "{start: r20}")
    write(spec, spec.read_text() + "  r0: {cite: Test, steps: [{start: load}]}\n" + "".join(rules))
    found = explain(spec, "reserve", hourly_frame(2023, load=1), at="2023-06-01 00:00")
    assert found.value == 2**20
    assert max(len(rule.values) for rule in found.rules) == 12


def test_a_cell_that_stops_a_run_can_still_be_traced(tmp_path):
    empty = cell(spec_of(tmp_path, "{start: load}, {history: 1 year, when: {months: Jun}}, {mean: hour}"))
    assert (empty.value, empty.text) == (None, "no value")
    assert workings(empty)[2].facts == {"sample size": "none, since a 'when' leaves this cell out"}
    more = "invariants: {enough: {holds: reserve >= 20 MW, cite: Test}}"
    short = cell(spec_of(tmp_path, "{start: load}, {history: 1 year}, {minimum: hour}", more))
    assert short.value == 10
    assert "the invariant 'enough' (reserve >= 20 MW) fails" in short.notes[0]


def test_the_frame_has_a_row_for_each_step(tmp_path):
    frame = cell(write(tmp_path / "spec.yaml", SMALL)).to_frame()
    assert frame["key"].tolist() == ["start", "history", "percentile", "add"]
    assert frame.iloc[-1][["before", "after", "unit"]].tolist() == [280, 380, "MW"]
