"""The JSON Schema of a spec, for editors. It comes from the models that check a spec, so the two cannot drift.

An editor sees one file, with YAML's own types and its mirrors unexpanded. So the schema finds wrong keys, types and
choices, and leaves names, units and whatever an amendment inherits to `check`.
"""

import inspect
from collections.abc import Mapping
from datetime import date
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter
from pydantic.errors import PydanticUserError
from pydantic.fields import FieldInfo

from reservebook.spec.definitions import SECTIONS, Header, Line, Provision, Remarks, Sourced
from reservebook.spec.step_edits import FORMS
from reservebook.steps.arguments import Argument, Word, fields_of
from reservebook.steps.base import Step
from reservebook.steps.registry import all_steps
from reservebook.steps.when import When

Schema = dict[str, Any]
DRAFT = "http://json-schema.org/draft-07/schema#"
_NAME = r"^([a-z]|<\w+>)([a-z0-9_]|<\w+>)*$"
FORMAT: Schema = {"description": Header.model_fields["format"].description, "enum": [1, "1"]}
# Some parsers give a date a type of its own, so this says what a date is not.
_DATE: Schema = {"not": {"type": ["number", "boolean", "array", "object", "null"]}, "pattern": r"^\d{4}-\d\d?-\d\d?$"}
# `title: 2030` is text to reservebook, and a number to an editor.
_TEXT: Schema = {"type": ["string", "number"]}
_BOUNDS = {"ge": "minimum", "le": "maximum", "pattern": "pattern"}
_REMOVALS: Schema = {
    "description": "Names of entries or provisions to take out. What only they use goes with them.",
    "type": ["array", "string", "null"],
    "items": {"type": "string"},
}
_SECTION_HELP = {
    "inputs": "The columns of history that the rules read, by name.",
    "parameters": "Named values, each with its source.",
    "tables": "Month-by-hour tables and curves, by name.",
    "rules": "The calculation: named rules, each a list of steps.",
    "totals": "Sums of services, which results show beside them.",
    "notes": "Provisions with nothing to compute, shown in documents and redlines.",
    "invariants": "What every result must satisfy. Each run enforces them.",
    "backtests": "What each requirement is meant to cover, for `reservebook backtest`.",
    "yardsticks": "What reserves, risk, headroom and thresholds mean, for `reservebook assess`.",
}


def spec_schema(steps: Mapping[str, type[Step]] | None = None) -> Schema:
    """The schema with these steps, or with every step that is installed."""
    changes = {section: _section(section) for section in SECTIONS} | {"remove": _REMOVALS}
    provision = model_schema(Provision, partial=True)
    provision["properties"] |= changes
    root = model_schema(Header, partial=True)
    root["properties"] |= {"format": FORMAT, "mirrors": _mirrors(), **changes}
    root["properties"]["provisions"] = _named("Changes that take effect on a date, by name.", provision)
    whole = {section: {"additionalProperties": _complete(model)} for section, model in SECTIONS.items()}
    whole["provisions"] = {"additionalProperties": {"required": ["effective"]}}
    entries = {section: model_schema(model, partial=True) for section, model in SECTIONS.items()}
    entries["rules"]["properties"]["edit"] = _step_edits()
    # To an editor, {value: 1,390 MW} is the value 1 and an empty key.
    entries["parameters"]["patternProperties"] = {r"^\d{3}": {"type": "null"}}
    return {
        "$schema": DRAFT,
        "title": "reservebook spec",
        "description": "A reserve methodology, or an amendment to one.",
        **root,
        "required": ["format", "id"],
        # An amendment may give only the keys that it changes.
        "if": {"required": ["extends"]},
        "else": {"required": ["year", "time_zone", "rules"], "properties": whole},
        "definitions": {
            **entries,
            "step": _line(all_steps() if steps is None else steps),
            "when": {"anyOf": [{"type": "string"}, {**model_schema(When), "minProperties": 1}]},
        },
    }


def summary_of(model: type[BaseModel]) -> str:
    """A model's docstring, with each paragraph on one line."""
    paragraphs = inspect.cleandoc(model.__doc__ or "").split("\n\n")
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)


def model_schema(model: type[BaseModel], *, partial: bool = False) -> Schema:
    """With `partial`, no key is required."""
    fields = fields_of(model)
    schema: Schema = {"description": summary} if (summary := summary_of(model)) else {}
    schema |= {"type": "object", "properties": {key: _field(key, field) for key, field in fields.items()}}
    required = [] if partial else [key for key, field in fields.items() if field.is_required()]
    return schema | ({"required": required} if required else {}) | {"additionalProperties": False}


def _complete(model: type[BaseModel]) -> Schema:
    """What an entry needs when there is no earlier one for it to change."""
    required = [key for key, field in fields_of(model).items() if field.is_required()]
    sourced = {"anyOf": [{"required": ["cite"]}, {"required": ["assumed"]}]} if issubclass(model, Sourced) else {}
    return ({"required": required} if required else {}) | sourced


def _field(key: str, field: FieldInfo) -> Schema:
    schema = _type(field.annotation)
    for limit in field.metadata:
        bounds = _BOUNDS | {"min_length": "minItems" if schema.get("type") == "array" else "minProperties"}
        schema |= {word: value for name, word in bounds.items() if (value := getattr(limit, name, None)) is not None}
    # In this draft a description beside a reference would be ignored.
    schema = {"allOf": [schema]} if "$ref" in schema else schema
    return {"description": field.description or f"The {key.replace('_', ' ')}.", **schema}


def _type(annotation: Any) -> Schema:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _type(parts[0])
    if origin in (Union, UnionType):
        options = [_type(part) for part in parts if part is not NoneType]
        return options[0] if len(options) == 1 else {"anyOf": options}
    if annotation is date:
        return dict(_DATE)
    if origin is Literal:
        return {"enum": list(parts)}
    if origin in (tuple, list):
        return {"type": "array", "items": _type(parts[0])}
    if origin is dict:
        return {"type": "object", "additionalProperties": _type(parts[1])}
    if annotation in (Line, When):
        return {"$ref": f"#/definitions/{'step' if annotation is Line else 'when'}"}
    if isinstance(annotation, type):
        if issubclass(annotation, Word):
            return {"anyOf": [{"enum": list(annotation.choices)}, {"type": "string", "pattern": _NAME}]}
        if issubclass(annotation, Argument):
            return {"type": list(annotation.json_types)}
        if issubclass(annotation, BaseModel):
            return model_schema(annotation)
    try:
        found = dict(_TEXT) if annotation is str else TypeAdapter(annotation).json_schema()
    except PydanticUserError:
        return {}
    return {} if "$defs" in found else found


def _line(steps: Mapping[str, type[Step]]) -> Schema:
    line = model_schema(Remarks)
    line["description"] = "One step, with any of when, note, cite and assumed beside it."
    line["properties"] = {key: _step(step) for key, step in steps.items()} | line["properties"]
    return line | {"oneOf": [{"required": [key]} for key in steps]}


def _step(step: type[Step]) -> Schema:
    """A step takes its arguments by name, or its main one bare if the others may be left out."""
    by_name = model_schema(step)
    description = by_name.pop("description", f"The step {step.key}.")
    forms, required, primary = [by_name], set(by_name.get("required", ())), getattr(step, "primary", "")
    if primary in by_name["properties"] and required <= {primary}:
        bare = dict(by_name["properties"][primary])
        if isinstance(bare.get("type"), list):
            bare["type"] = [kind for kind in bare["type"] if kind != "object"]
        forms.append(bare)
    return {"description": description, "anyOf": forms if required else [*forms, {"type": "null"}]}


def _step_edits() -> Schema:
    step = {"$ref": "#/definitions/step"}
    steps = {"anyOf": [step, {"type": "array", "items": step}]}
    keys: Schema = {
        key: {"description": "A step's name, or its kind, such as floor.", "type": "string"} for key in FORMS
    }
    keys |= {key: {"description": "The new step, or a list of them.", **steps} for key in FORMS.values() if key}
    edit = {"type": "object", "properties": keys, "additionalProperties": False}
    return {
        "description": "Changes to single steps of an inherited rule: insert with before or after, replace, or remove.",
        "anyOf": [edit, {"type": "array", "items": edit}],
    }


def _section(section: str) -> Schema:
    return _named(_SECTION_HELP[section], {"$ref": f"#/definitions/{section}"}) | {"propertyNames": {"pattern": _NAME}}


def _named(description: str, entry: Schema) -> Schema:
    return {"description": description, "type": ["object", "null"], "additionalProperties": entry}


def _mirrors() -> Schema:
    words = {"type": "object", "additionalProperties": {"type": ["string", "number", "boolean"]}}
    return _named(
        "Words for definitions that are written once and stand for several, as in direction: [{dir: up}, {dir: down}]. "
        "A name with <dir> in it then gives one definition for each.",
        {"type": "array", "minItems": 1, "items": words},
    )
