from datetime import date

import pytest

from reservebook.errors import ReservebookError
from reservebook.spec.load import load_spec
from tests.building import SMALL, write

LATER = """\
provisions:
  later:
    effective: 2023-06-10
    parameters:
      margin: {value: 300 MW, cite: Order 2}
"""


@pytest.fixture
def amended(tmp_path):
    def load(changes, base=SMALL, extends="base.yaml"):
        write(tmp_path / "base.yaml", base)
        return load_spec(write(tmp_path / "new.yaml", f"format: 1\nid: new\nextends: {extends}\n{changes}"))

    return load


def margin(methodology):
    return methodology.type_of("margin").constant


def test_an_amendment_replaces_only_what_it_names(amended):
    spec = amended("parameters:\n  margin: {value: 0.2 GW, assumed: A trial.}")
    assert (margin(spec.final), spec.final.type_of("level").constant, spec.year) == (200, 90, 2023)
    assert spec.final.parameters["margin"].cite is None


def test_what_only_a_replaced_rule_used_goes_with_it(amended):
    spec = amended("rules:\n  reserve: {cite: Order 1, steps: [{start: margin}]}")
    assert list(spec.final.definitions) == ["margin", "reserve"]


def test_what_an_unused_draft_still_refers_to_stays(amended):
    draft = "  draft: {cite: S, steps: [{start: level}]}\n"
    spec = amended("rules:\n  reserve: {cite: Order 1, steps: [{start: margin}]}", SMALL + draft)
    assert list(spec.final.definitions) == ["margin", "level", "reserve", "draft"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ("parameters:\n  margn: {value: 1 MW, cite: S}", "new.yaml:5:3: .*matches nothing.*Did you mean 'margin'"),
        ("parameters:\n  margin: {value: 1 MW}", "needs 'cite'"),
        ("parameters:\n  margin: {value: 1 h, cite: S}", "must be in MW"),
        ("remove: [levle]", "no 'levle' to remove. Did you mean 'level'"),
        ("remove: [level]", "base.yaml:17:26: .*Nothing is named 'level'"),
        ("rules:\n  margin: {cite: S, steps: [{start: 1 MW}]}", "is in 'parameters'"),
    ],
)
def test_a_faulty_amendment_is_refused(amended, changes, words):
    with pytest.raises(ReservebookError, match=words):
        amended(changes)


def test_a_spec_cannot_extend_itself(amended):
    with pytest.raises(ReservebookError, match="goes in a circle"):
        amended("", extends="new.yaml")


def test_a_provision_applies_from_its_day(tmp_path):
    path = write(tmp_path / "base.yaml", SMALL + LATER)
    spec = load_spec(path)
    assert [margin(spec.on(date(2023, 6, day))) for day in (9, 10)] == [100, 300]
    assert [margin(load_spec(f"{path}@2023-06-{day}").on(date(2020, 1, 1))) for day in ("09", "10")] == [100, 300]


def test_an_amendment_can_move_drop_or_settle_a_provision(amended):
    assert list(amended("provisions:\n  later: {effective: 2023-09-01}", SMALL + LATER).versions)[1] == date(2023, 9, 1)
    assert [margin(state) for state in amended("remove: [later]", SMALL + LATER).versions.values()] == [100]
    settled = amended("", SMALL + LATER, extends="base.yaml@2023-07-01")
    assert [margin(state) for state in settled.versions.values()] == [300]


def test_an_amended_parameter_outlasts_an_inherited_provision(amended):
    spec = amended("parameters:\n  margin: {value: 7 MW, cite: S}", SMALL + LATER)
    assert {margin(state) for state in spec.versions.values()} == {7}


@pytest.mark.parametrize(
    ("spec", "name", "value", "expected"),
    [
        ("ercot-2026", "look_ahead", "3h", 3),
        ("ercot-2026", "day_credit", "50%", 0.5),
        ("ercot-2026", "day_credit", 50, 0.5),
        ("ercot-2026", "ecrs_look_ahead", 15, 0.25),
        ("ercot-2023", "rrs_peak_floor", "3000", 3000),
        ("ercot-2023", "non_spin_look_ahead", "4 h", 4),
    ],
)
def test_set_applies_on_every_date_in_the_parameters_unit(spec, name, value, expected):
    for state in load_spec(spec).with_parameters({name: value}).versions.values():
        assert state.type_of(name).constant == pytest.approx(expected)
        assert "Set for this run" in state.parameters[name].assumed


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("look_ahed", "3h", "Did you mean 'look_ahead'"),
        ("look_ahead", "3 MW", "takes a value like 6 h"),
        ("look_ahead", "90 min", "not a whole number of 60-minute intervals"),
        ("operator_addition", "1001", "at most 1,000 MW"),
        ("solver", "montecarlo", "Did you mean 'monte_carlo'"),
        ("count_ace", "2", "on or off"),
        ("rrs", "3000", "not a parameter"),
    ],
)
def test_a_faulty_set_is_refused(name, value, words):
    with pytest.raises(ReservebookError, match=f"--set {name}={value}: error: .*{words}"):
        load_spec("ercot-2026").with_parameters({name: value})


def test_the_fingerprint_ignores_layout_but_not_content(tmp_path):
    def fingerprint(text):
        return load_spec(write(tmp_path / "spec.yaml", text)).fingerprint

    same = SMALL.replace("{value: 90, cite: Section 2}", "{cite: Section 2, value: 90.0}  # reordered")
    assert fingerprint(SMALL) == fingerprint(same)
    assert (
        len({fingerprint(text) for text in (SMALL, SMALL.replace("90", "91"), SMALL.replace("Section", "Part"))}) == 3
    )
