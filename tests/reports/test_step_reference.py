import json
import re
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from reservebook.api.check import check
from reservebook.api.steps import list_steps
from reservebook.cli import main
from reservebook.steps.registry import all_steps, built_in_steps
from tests.analysis.examples.small_spec import write

PAGE = Path(__file__).parents[2] / "docs" / "steps.md"
PLUG_IN = '''
from pydantic import Field
from reservebook.steps import Formula, Step

class Soften(Step):
    """Soften a schedule."""

    key = "soften"
    primary = "by"
    follows = ("schedule",)
    by: Formula = Field(description="How much to soften it.")
    passes: int = 1
'''


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.mark.parametrize("key", built_in_steps())
def test_each_steps_printed_example_uses_it_and_passes(key, tmp_path):
    _, *files = re.split(r"(?m)^# (try\S+)\n", run("steps", key).stdout)
    assert files, f"Add an example of '{key}' to step_examples.yaml."
    for name, text in zip(files[::2], files[1::2], strict=True):
        write(tmp_path / name, text)
        assert "".join(text.strip().splitlines(keepends=True)[4:]) in PAGE.read_text("utf-8")
    result = check(tmp_path / "try.yaml")
    assert key in {line.step.key for rule in result.spec.final.rules.values() for line in rule.steps}
    assert (result.problems, result.untested, [example.failures for example in result.examples]) == ((), (), [()])


def test_the_page_is_current(tmp_path):
    frame = list_steps(out=tmp_path / "steps.md")
    assert frame["step"].tolist() == list(built_in_steps())
    assert (tmp_path / "steps.md").read_bytes() == PAGE.read_bytes(), "Run: reservebook steps --out docs/steps.md"


def test_an_unknown_step_gets_the_nearest_name():
    outcome = run("steps", "precentile")
    assert (outcome.exit_code, "Did you mean 'percentile'?" in outcome.stderr) == (2, True)


@pytest.fixture
def plug_in(tmp_path, monkeypatch):
    write(tmp_path / "softening.py", PLUG_IN)
    write(tmp_path / "softening-1.dist-info" / "METADATA", "Name: softening\nVersion: 1\n")
    write(tmp_path / "softening-1.dist-info" / "entry_points.txt", "[reservebook.steps]\nsoften = softening:Soften\n")
    monkeypatch.syspath_prepend(tmp_path)
    all_steps.cache_clear()
    yield
    all_steps.cache_clear()
    sys.modules.pop("softening", None)


def test_a_step_from_another_package_is_listed_shown_and_in_the_schema(plug_in):
    assert re.search(r"From other packages\n.*\n.*\nsoften +Soften a schedule\.", run("steps").stdout)
    assert "How much to soften it." in run("steps", "soften").stdout
    step = json.loads(run("schema").stdout)["definitions"]["step"]["properties"]["soften"]
    assert step["description"] == "Soften a schedule."
    assert step["anyOf"][0]["properties"]["passes"]["type"] == "integer"


def test_each_built_in_step_is_listed_under_its_own_key():
    assert [step.key for step in built_in_steps().values()] == list(built_in_steps())
