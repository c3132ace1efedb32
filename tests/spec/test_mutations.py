"""However a spec is damaged, it gives a result or an error with a place, never a traceback."""

import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reservebook.analysis.sample_history import sample_history
from reservebook.engine.cache import Cache
from reservebook.engine.run_spec import run_spec
from reservebook.errors import DataError, InvariantError
from reservebook.shipped import METHODOLOGIES
from reservebook.spec.load import load_spec
from reservebook.spec.problems import SpecError
from reservebook.steps.registry import built_in_steps

TOKEN = re.compile(r"[\w<>.%·°-]+")
ODDITIES = [
    *(
        "",
        "0",
        "-1",
        "0.5",
        "1e14",
        "0 MW",
        "-5 h",
        "7 min",
        "200%",
        "null",
        "true",
        "~",
        ".inf",
        "é",
        "1,050",
        "24:00",
    ),
    *("[]", "{}", "[a, [b]]", "{a: b}", "*x", "&x", "<dir>", "'", ":", "- ", "2023-02-29", "1 / 0", "60 years"),
]
EDITS = st.tuples(st.sampled_from(["word", "value", "drop", "move", "indent"]), st.randoms(use_true_random=False))


def mutate(lines, kind, random):
    # Most lines are prose, which can hardly break anything.
    rows = [n for n, line in enumerate(lines) if ":" in line and not re.match(r" *(title|cite|section|assumed):", line)]
    row, other = random.choice(rows), lines[random.choice(rows)]
    line = lines[row]
    if kind == "word" and (found := list(TOKEN.finditer(line))):
        token = random.choice(found)
        word = random.choice(random.choice([ODDITIES, list(built_in_steps()), TOKEN.findall(other) or ODDITIES]))
        lines[row] = line[: token.start()] + word + line[token.end() :]
    elif kind == "value":
        value = random.choice([random.choice(ODDITIES), other.partition(":")[2]])
        lines[row] = f"{line.partition(':')[0]}: {value}"
    elif kind == "move":
        steps = [n for n in rows if lines[n].startswith("      - ")]
        lines.insert(random.choice(steps), lines[random.choice(steps)])
    else:
        lines[row] = "" if kind == "drop" else random.choice([f"  {line}", line.removeprefix("  ")])


@pytest.mark.parametrize("name", ["ercot-2011", "ercot-2023", "ercot-2026", "pnm-2025"])
def test_a_mutated_spec_runs_or_is_refused_with_a_place(tmp_path, name):
    path = shutil.copytree(METHODOLOGIES / name, tmp_path / name) / "methodology.yaml"
    original, cache = path.read_text(encoding="utf-8"), Cache()
    history = sample_history(load_spec(path), 2023)

    @settings(max_examples=40)
    @given(st.lists(EDITS, min_size=1, max_size=2))
    def check(edits):
        lines = original.splitlines()
        for edit in edits:
            mutate(lines, *edit)
        path.write_text("\n".join(lines), encoding="utf-8")
        try:
            spec = load_spec(path)
        except SpecError as error:
            assert all(problem.place.line and problem.place.column for problem in error.problems)
            return
        for state in spec.versions.values():
            assert all(state.sentence(line) for rule in state.rules.values() for line in rule.steps)
        try:
            result = run_spec(spec, history, 2023, cache=cache)
        except (DataError, InvariantError) as error:
            assert any(name in str(error) for state in spec.versions.values() for name in state.definitions)
        else:
            assert all(result.mean(service) == result.mean(service) for service in result.services)

    check()
