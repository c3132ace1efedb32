import pytest

import reservebook as rb
from reservebook.spec.alternatives import choices_in, faulty_alternatives, in_words
from reservebook.spec.catalog import shipped_ids
from reservebook.spec.joining_estimates import join
from tests.analysis.diff.drafts import Draft

WHY = "It is not given."


def with_alternatives(section, name, alternatives, **fields):
    draft = Draft()
    about = draft.rules[name]["steps"][-1] if section == "rules" else draft.spec[section][name]
    about.update({"assumed": WHY, "alternatives": alternatives} | fields)
    return draft


def amended(tmp_path, change):
    with_alternatives("parameters", "total", ["400 MW", "700 MW"]).write(tmp_path / "small")
    (tmp_path / "new.yaml").write_text(f"format: 1\nid: new\nextends: small\nparameters:\n  total: {change}\n")
    return rb.load(tmp_path / "new.yaml")


@pytest.mark.parametrize(
    ("section", "name", "alternatives", "message"),
    [
        ("parameters", "total", ["3 h"], "must be in MW"),
        ("parameters", "total", [600], "must be in MW"),
        ("parameters", "total", ["often"], "takes a value like 500 MW"),
        ("parameters", "total", "600 MW", "This takes a list"),
        ("parameters", "share", [20], "write 20%"),
        ("parameters", "window", ["-1 year"], "error"),
        ("tables", "shape", [{"scale": "5 MW"}], "A scale is a percentage"),
        ("tables", "shape", [{"scale": 150}], "A scale is a percentage"),
        ("tables", "shape", [{"scale": "-5%"}], "below 0%"),
        ("tables", "shape", [{"scale": "50%", "column": "need"}], "has no columns"),
        ("tables", "taper", [{"scale": "50%", "column": "ned"}], "Did you mean 'need'"),
        ("rules", "fast", [{"add": "shap"}], "Did you mean 'shape'"),
        ("rules", "fast", [{"add": "window"}], "error"),
        ("rules", "fast", [{"add": "slow"}], "depends on itself"),
        ("rules", "fast", ["skip"], "or the word omit"),
    ],
)
def test_a_faulty_alternative_is_an_error(section, name, alternatives, message):
    with pytest.raises(rb.SpecError, match=message):
        with_alternatives(section, name, alternatives).load()


def test_an_alternative_must_keep_to_the_limits():
    with pytest.raises(rb.SpecError, match="at most 600 MW, not 700 MW") as caught:
        with_alternatives("parameters", "total", ["550 MW", "700 MW"], max="600 MW").load()
    assert [problem.place.text.strip() for problem in caught.value.problems] == ["- 700 MW"]


def test_a_cited_value_has_no_alternatives():
    draft = Draft()
    draft.parameters["total"]["alternatives"] = ["700 MW"]
    with pytest.raises(rb.SpecError, match="Only what is assumed has alternatives"):
        draft.load()


def test_an_alternative_that_changes_nothing_is_a_warning():
    [warning] = with_alternatives("parameters", "total", ["0.5 GW"]).load().warnings
    assert "the same as what is assumed" in warning.message


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("{value: 600 MW, cite: Order 1}", []),
        ("{value: 700 MW, assumed: A guess.}", ["500 MW", "400 MW"]),
        ("{value: 600 MW, assumed: A guess., alternatives: [650 MW]}", ["650 MW"]),
        ("{alternatives: []}", []),
        # An amendment that was written before its parent had alternatives must still open.
        ("{max: 600 MW}", ["400 MW", "700 MW"]),
    ],
)
def test_an_amendment_keeps_or_drops_the_alternatives(tmp_path, change, expected):
    assert [own.text for own in amended(tmp_path, change).final.parameters["total"].alternatives] == expected


def test_alternatives_are_part_of_the_fingerprint():
    specs = [with_alternatives("parameters", "total", own).load() for own in ([], ["400 MW"], ["450 MW"])]
    assert len({spec.fingerprint for spec in specs}) == 3


@pytest.mark.parametrize("name", shipped_ids())
def test_every_shipped_alternative_fits_even_where_it_is_inherited(name):
    spec = rb.load(name)
    assert [str(own) for file in spec.files for own in faulty_alternatives(spec.versions.values(), file)] == []


def test_the_alternatives_of_the_shipped_estimates_fit():
    for name in ("ercot-2023", "ercot-2026"):
        spec = rb.load(name, estimates="ercot-public")
        assert faulty_alternatives([join(spec.final, spec.estimates).methodology], spec.estimates.path) == []


def test_a_mistake_elsewhere_is_not_blamed_on_an_alternative():
    draft = with_alternatives("parameters", "total", ["700 MW"])
    draft.parameters["share"]["valu"] = draft.parameters["share"].pop("value")
    with pytest.raises(rb.SpecError) as caught:
        draft.load()
    assert [problem.message for problem in caught.value.problems] == ["'valu' is not a key here. Did you mean 'value'?"]


def test_alternatives_of_one_size_keep_their_own_words_when_asked_for_again(tmp_path):
    with_alternatives("parameters", "total", ["700 MW", "0.7 GW", "400 MW"]).write(tmp_path / "small")
    state = rb.load(tmp_path / "small").final
    (choice,) = choices_in(state, ["total"])
    for _ in range(2):
        assert [in_words(state, choice, own) for own in choice.alternatives] == ["700 MW", "0.7 GW", "400 MW"]
