"""YAML as authors type it."""

import pytest

from reservebook.spec.load import load_spec
from reservebook.spec.problems import SpecError
from reservebook.values.calendar import MONTH_NAMES
from tests.building import SMALL, write


@pytest.fixture
def edited(tmp_path, monkeypatch):
    """Loads the small spec with texts replaced, each followed by its replacement."""
    monkeypatch.chdir(tmp_path)

    def load(*texts):
        source = SMALL
        for old, new in zip(texts[::2], texts[1::2], strict=True):
            assert old in source
            source = source.replace(old, new)
        return load_spec(write(tmp_path / "spec.yaml", source))

    return load


def refusal(load, *arguments):
    with pytest.raises(SpecError) as caught:
        load(*arguments)
    return str(caught.value)


def with_table(entry):
    return "rules:", f"tables:\n  extra: {{{entry}, cite: Table 1}}\nrules:", "add: margin", "add: extra"


def test_the_same_key_twice_shows_both_lines(edited):
    assert refusal(edited, "  level:", "  margin: {value: 5 MW, cite: S}\n  level:") == (
        "spec.yaml:9:3: error: 'margin' is given twice, on lines 8 and 9.\n"
        "     9 |   margin: {value: 5 MW, cite: S}\n"
        "       |   ^\n"
        "spec.yaml:8:3: note: It is first given here.\n"
        "     8 |   margin: {value: 100 MW, cite: Section 1}\n"
        "       |   ^"
    )


def test_a_reference_to_nothing_points_at_the_name(edited):
    assert refusal(edited, "add: margin", "add: 2 * margni") == (
        "spec.yaml:18:18: error: Nothing is named 'margni'. Did you mean 'margin'?\n"
        "    18 |       - add: 2 * margni\n"
        "       |                  ^"
    )


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("service:", "servce:", "12:5", "Did you mean 'service'?"),
        ("parameters:", "paramters:", "7:1", "Did you mean 'parameters'?"),
        ("- add:", "- ad:", "18:9", "Did you mean 'add'?"),
        ("by: hour", "bye: hour", "17:33", "Did you mean 'by'?"),
        ("    service: true", "    service: true\n    floor: 0 MW", "13:5", "belongs in a rule's list of 'steps'"),
        ("by: hour}", "by: hour, when: {hours: 1}}", "17:43", "belongs beside a step"),
        ("{at: level, by: hour}", "level\n        by: hour", "18:9", "belongs inside the step"),
        ("add: margin", "add: margin\n        floor: 0 MW", "19:9", "two steps"),
        ("100 MW, cite: Section 1", "100 MW", "8:3", "needs 'cite'"),
        ("{value: 100 MW, cite: Section 1}", "100 MW", "8:11", "Give the value with its source"),
        ("add: margin", "add: margin\n        when: {dates: 2026-02-30}", "19:23", "not a day of the calendar"),
        ("rules:", "provisions:\n  later: {effective: 2026-02-30}\nrules:", "11:22", "not a day of the calendar"),
        ("value: 100 MW", "value: 2026-02-30", "8:19", "not a day of the calendar"),
        ("value: 90", "value: true", "9:18", "needs a number"),
        ("at: level", "at: true", "17:26", "not a number"),
        ("value: 90", "value: .nan", "9:18", "not a number"),
        ("value: 90", "value: 950", "9:18", "between 0 and 100"),
        ("value: 100 MW", "value: 95 °F", "18:14", "Cannot add MW and °F"),
        ("add: margin", "add: 100", "18:14", "Give the number its unit"),
        ("add: margin", "add: reserve", "11:3", "depends on itself: reserve -> reserve"),
        ("add: margin", "floor: margin\n      - cap: 50 MW", "19:9", "floor, 100 MW, is above the cap, 50 MW"),
        ("by: hour", "by: [1-12, 14-24]", "17:33", "miss HE13"),
        ("by: hour", "by: [1-12, 12-24]", "17:33", "repeat HE12"),
        ("      - history: {same_month_of_previous: 1 year}\n", "", "16:9", "Choose its window with 'history' first"),
        ("add: margin", "start: margin", "18:9", "throws away the steps above"),
        ("add: margin", "add: __import__('os').getcwd()", "18:14", "A formula holds"),
        ("add: margin", "add: margin.real", "18:14", "A formula holds"),
        ("  load:", "\tload:", "6:1", "Indent with spaces"),
        ("America/Chicago", "America/Chicgo", "4:12", "Did you mean 'America/Chicago'?"),
        ("format: 1", "format: 2", "1:1", "needs a later reservebook"),
    ],
)
def test_a_mistake_is_placed_and_explained(edited, old, new, place, words):
    found = [line for line in refusal(edited, old, new).splitlines() if line.startswith(f"spec.yaml:{place}: error")]
    assert any(words in line for line in found), refusal(edited, old, new)


def test_mistakes_come_all_at_once(edited):
    other = "  other: {cite: S, steps: [{start: load + 5 h}]}\n  reserve:"
    message = refusal(edited, "year: 2023", "year: soon", "value: 90", "valeu: 90", "  reserve:", other, "add:", "ad:")
    assert [line.split(":")[1] for line in message.splitlines() if ": error:" in line] == ["3", "9", "11", "19"]


@pytest.mark.parametrize(
    ("typed", "number"), [("1,390 MW", 1390), ("'1,390 MW'", 1390), ("07 MW", 7), ("010 MW", 10), ("1e3 MW", 1000)]
)
def test_numbers_are_read_as_written(edited, typed, number):
    assert edited("100 MW", typed).final.type_of("margin").constant == number


@pytest.mark.parametrize(("typed", "number"), [("07", 7), ("010", 10), ("1e1", 10)])
def test_bare_numbers_are_never_octal_or_text(edited, typed, number):
    assert edited("value: 90", f"value: {typed}").final.type_of("level").constant == number


def test_thousands_commas_in_a_list_are_refused(edited):
    table = with_table("columns: {a: MW, b: MW}, points: [[1,050, 2,000]]")
    assert "write 1050" in refusal(edited, *table)


@pytest.mark.parametrize("typed", ["22:00", "no", "on", "2026.10"])
def test_text_stays_as_typed(edited, typed):
    spec = edited("cite: Section 3", f"cite: {typed}", "id: small", f"id: small\ntitle: {typed}")
    assert (spec.final.rules["reserve"].cite, spec.title) == (typed, typed)


def test_a_fraction_for_a_percentile_runs_with_a_warning(edited):
    [warning] = edited("at: level", "at: 0.95").warnings
    assert str(warning).startswith("spec.yaml:17:26: warning:")
    assert "Did you mean 95?" in warning.message


def test_a_table_row_with_23_values_is_refused(edited, tmp_path):
    rows = [",".join([name, *["1"] * (23 if name == "March" else 24)]) for name in MONTH_NAMES]
    write(tmp_path / "t.csv", "\n".join([",".join(["month", *map(str, range(1, 25))]), *rows]))
    message = refusal(edited, *with_table("file: t.csv, unit: MW"))
    assert message.startswith("spec.yaml:11:")
    assert "row 4" in message
    assert "23" in message


@pytest.mark.parametrize("path", ["../outside.csv", "link.csv"])
def test_a_table_outside_the_specs_folder_is_refused(tmp_path, path):
    outside = write(tmp_path / "outside.csv", "a,b\n1,2\n")
    spec = SMALL.replace("rules:", f"tables:\n  t: {{file: {path}, columns: {{a: MW, b: MW}}, cite: S}}\nrules:")
    file = write(tmp_path / "spec" / "methodology.yaml", spec)
    (file.parent / "link.csv").symlink_to(outside)
    assert "outside this spec's folder" in refusal(load_spec, file)


def test_python_tags_are_refused(edited):
    assert "not allowed" in refusal(edited, "id: small", "id: !!python/object/apply:builtins.len [[1]]")


def test_an_alias_bomb_is_refused(edited):
    layers = ["a0: &a0 [x, x]", *(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12))]
    assert "more than 100,000 values" in refusal(edited, "rules:", "\n".join([*layers, "rules:"]))


@pytest.mark.parametrize("depth", [21, 50_000])
def test_deep_nesting_is_refused(edited, depth):
    # At great depths, some builds of the YAML parser refuse first.
    message = refusal(edited, "id: small", f"id: {'[' * depth}{']' * depth}")
    assert "more than 20 levels" in message or (depth > 500 and "nesting depth" in message)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_spec_saved_by_a_windows_editor(tmp_path, encoding):
    text = SMALL.replace("Section 1", "§1").replace("\n", "\r\n")
    (tmp_path / "spec.yaml").write_bytes(text.encode(encoding))
    assert load_spec(tmp_path / "spec.yaml").final.parameters["margin"].cite == "§1"
