import json
import re

import pytest
import yaml
from click.testing import CliRunner
from jsonschema import Draft7Validator

from reservebook.api.schema import schema
from reservebook.cli import main
from reservebook.shipped import METHODOLOGIES
from reservebook.spec.catalog import beside, shipped_files
from reservebook.spec.json_schema import spec_schema
from reservebook.steps.registry import built_in_steps

SCHEMA = spec_schema(built_in_steps())
SPEC = """\
format: 1
id: grid
year: 2030
time_zone: UTC
inputs:
  load: {unit: MW, every: 5 min}
parameters:
  level: {value: 1,390 MW, cite: A test}
rules:
  reserve:
    service: true
    assumed: A test
    steps:
      - start: load
      - history: {same_month_of_previous: 2 years}
      - mean:
      - floor: level
        when: {hours: 15-22}
provisions:
  later: {effective: 2030-06-01, parameters: {level: {value: 1 GW, cite: A test}}}
"""


class EditorLoader(yaml.CSafeLoader):
    """YAML 1.2, as editors read it: `off` and dates are text."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


for tag, pattern in (("null", "~|null|"), ("bool", "true|false"), ("int", r"-?\d+"), ("float", r"-?\d*\.\d+(e-?\d+)?")):
    EditorLoader.add_implicit_resolver(f"tag:yaml.org,2002:{tag}", re.compile(f"(?:{pattern})$"), None)


def mistakes(text, against=SCHEMA, loader=EditorLoader):
    return [error.message for error in Draft7Validator(against).iter_errors(yaml.load(text, loader))]


@pytest.mark.parametrize(("name", "options"), [("schema.json", []), ("examples.schema.json", ["--examples"])])
def test_the_committed_schema_is_current(name, options):
    printed = CliRunner().invoke(main, ["schema", *options]).stdout
    Draft7Validator.check_schema(json.loads(printed))
    advice = f"Run: reservebook schema {' '.join(options)} --out methodologies/{name}"
    assert (METHODOLOGIES / name).read_text("utf-8") == printed, advice


@pytest.mark.parametrize("path", shipped_files().values(), ids=shipped_files())
def test_each_shipped_file_points_to_a_schema_that_accepts_it(path):
    for file in (path, beside(path, "examples.yaml")):
        text = file.read_text("utf-8")
        own = path.parent / re.match(r"# yaml-language-server: \$schema=(.+)", text)[1]
        assert mistakes(text, json.loads(own.read_text("utf-8"))) == []


@pytest.mark.parametrize("loader", [EditorLoader, yaml.SafeLoader])
def test_either_version_of_yaml_will_do(loader):
    assert mistakes(SPEC, loader=loader) == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("format: 1", "format: 2"),
        ("id: grid", "id: my grid"),
        ("year: 2030", "year: 30"),
        ("time_zone: UTC\n", ""),
        ("parameters:\n", "paramters:\n"),
        ("load: {unit: MW, ", "load: {"),
        ("load: {unit", "Load: {unit"),
        ("unit: MW", "kind: hourly, unit: MW"),
        ("{value: 1,390 MW, cite: A test}", "1390 MW"),
        ("1,390 MW, cite: A test", "1390 MW"),
        ("service: true", "service: maybe"),
        ("    assumed: A test\n", ""),
        ("- floor: level", "- flor: level"),
        ("- floor: level", "- floor:"),
        ("- floor: level", "- floor: [1, 2]"),
        ("- floor: level", "- floor: level\n        cap: level"),
        ("- floor: level", "- note: No step"),
        ("- start: load", "- largest_of: [load]"),
        ("- start: load", "- forecast: load"),
        ("- mean:", "- mean: {bye: hour}"),
        ("- mean:", "- percentile: {by: hour}"),
        ("same_month_of_previous:", "previous:"),
        ("{hours: 15-22}", "{hour: 15-22}"),
        ("effective: 2030-06-01, ", ""),
        ("effective: 2030-06-01", "effective: June"),
    ],
)
def test_a_typical_mistake_is_rejected(right, wrong):
    assert right in SPEC
    assert mistakes(SPEC.replace(right, wrong, 1))


def test_an_amendment_may_be_partial_but_not_misspelt():
    amendment = "format: 1\nid: a\nextends: grid\ninputs: {load: {every: 15 min}}\nremove: [later]\n"
    assert mistakes(amendment) == []
    assert mistakes(amendment.replace("every", "evry"))


def test_a_misspelt_example_is_rejected():
    assert mistakes("format: 1\nexamples: {a: {expct: {x: 1}}}", schema(examples=True))


def undescribed(node):
    if isinstance(node, dict):
        if node.get("additionalProperties") is False:
            yield from (key for key, own in node["properties"].items() if own.get("description", "").count(" ") < 2)
        node = list(node.values())
    for item in node if isinstance(node, list) else ():
        yield from undescribed(item)


def test_every_key_and_step_has_a_description():
    assert list(undescribed([SCHEMA, schema(examples=True)])) == []
    assert built_in_steps().keys() <= SCHEMA["definitions"]["step"]["properties"].keys()
