"""Turning YAML nodes into models. Pydantic's errors are reworded for a rule author, and given a line and column."""

from collections.abc import Collection
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from reservebook.errors import nearest, suggest
from reservebook.spec.definitions import SECTIONS, Header, Line, Provision, Remarks, Rule
from reservebook.spec.invisible_characters import odd_character
from reservebook.spec.problems import Place, Problem
from reservebook.spec.yaml_nodes import Items, Mapping, Node, Text, mapping_at, place_of
from reservebook.steps.arguments import fields_of
from reservebook.steps.registry import all_steps, built_in_steps, find_step
from reservebook.steps.starting import Start
from reservebook.steps.when import When

Model = TypeVar("Model", bound=BaseModel)
TOP_LEVEL_KEYS = (*Header.model_fields, *SECTIONS, "mirrors", "provisions", "remove")
# Stands in for a faulty step, so that the rest of its rule is checked in the same pass.
UNREADABLE = Line(Start.model_validate({"value": "0"}))
_PLAIN_WORDS = {
    "string_type": "This takes text, not a list or a mapping. Put quotes around text that holds ': ' or brackets.",
    "bool_parsing": "This takes true or false.",
    "bool_type": "This takes true or false.",
    "int_parsing": "This takes a whole number.",
    "int_type": "This takes a whole number.",
    "tuple_type": "This takes a list.",
    "dict_type": "This takes keys and values.",
    "model_type": "This takes keys and values.",
    "string_pattern_mismatch": "This may hold only letters, digits, '.', '-' and '_'.",
}


def validate(model: type[Model], node: Any, at: Place, problems: list[Problem]) -> Model | None:
    """A model from a node, or None with its mistakes added to `problems`. Those of the whole stand `at`."""
    try:
        return model.model_validate(node)
    except ValidationError as error:
        details = error.errors(include_url=False)
    # A key that is missing because it was misspelt is one mistake, not two.
    extra = [str(found["loc"][-1]) for found in details if found["type"] == "extra_forbidden"]
    meant = {nearest(key, fields_of(model)) for key in extra}
    for found in details:
        emptied = found["type"] == "too_short" and any(o["loc"][:-1] == found["loc"] for o in details)
        if not emptied and not (found["type"] == "missing" and found["loc"][-1] in meant):
            problems.append(_problem(found, model, node, at))
    return None


def validate_rule(node: Node, at: Place, problems: list[Problem]) -> Rule | None:
    steps = node.get("steps") if isinstance(node, Mapping) else None
    if not isinstance(node, Mapping) or not isinstance(steps, Items):
        return validate(Rule, node, at, problems)
    lines = [_line(item, problems) for item in steps]
    fields: dict[str, Any] = {**node, "steps": [line or UNREADABLE for line in lines]}
    rule = validate(Rule, mapping_at(fields, node.place), at, problems)
    return rule if all(lines) else None


def readable_steps(node: Node) -> tuple[Line, ...]:
    """A faulty rule's steps, with `UNREADABLE` in place of each that has a fault itself."""
    steps = node.get("steps") if isinstance(node, Mapping) else None
    return tuple(_line(item, []) or UNREADABLE for item in steps) if isinstance(steps, Items) else ()


def unknown_key(key: str, known: Collection[str], value: object = None) -> str:
    """What to say of a key that does not belong here."""
    if odd := odd_character(key):
        return f"'{key}' is not a key here. {odd}"
    homes = [home for home, keys in _homes().items() if key in keys]
    if homes:
        return f"'{key}' does not belong here. It belongs {' or '.join(homes[:3])}."
    if value == "" and not nearest(key, known):
        return f"'{key}' is not a key here. If it is part of the text before the comma, put quotes around that text."
    return f"'{key}' is not a key here.{suggest(key, known)}"


def _line(node: Node, problems: list[Problem]) -> Line | None:
    if not isinstance(node, Mapping):
        problems.append(Problem(node.place, "A step is a name and its arguments, as in '- floor: 0 MW'."))
        return None
    remarks: dict[str, Any] = {key: value for key, value in node.items() if key in Remarks.model_fields}
    if isinstance(others := remarks.get("alternatives"), Items):
        remarks["alternatives"] = [own for item in others if (own := _alternative(item, problems))]
    extras = validate(Remarks, mapping_at(remarks, node.place), node.place, problems)
    keys = [key for key in node if key not in remarks]
    key = next((key for key in keys if find_step(key)), None)
    step_class = find_step(key) if key else None
    for other in keys:
        if other != key:
            problems.append(Problem(node.key_place(other), _stray_key(other, key)))
    if not keys:
        problems.append(Problem(node.place, "This names no step. 'when', 'cite' and the like go beside a step."))
    if key is None or step_class is None:
        return None
    arguments, place = node[key], node.key_place(key)
    if not isinstance(arguments, Mapping):
        arguments = mapping_at({} if arguments == "" else {step_class.primary: arguments}, arguments.place)
    step = validate(step_class, arguments, place, problems)
    if step is None or extras is None or len(keys) > 1:
        return None
    return Line(step, extras.when, extras.note, extras.cite, extras.assumed, place, extras.alternatives)


def _alternative(node: Node, problems: list[Problem]) -> Line | str | None:
    if node == "omit":
        return "omit"
    if isinstance(node, Mapping) and "alternatives" not in node:
        return _line(node, problems)
    problems.append(Problem(node.place, "An alternative to a step is one step, as in {floor: 0 MW}, or the word omit."))
    return None


def _stray_key(key: str, step: str | None) -> str:
    if odd := odd_character(key):
        return f"'{key}' is not a step. {odd}"
    if step is None:
        return f"'{key}' is not a step.{suggest(key, all_steps()) or ' `reservebook steps` lists them.'}"
    if find_step(key):
        return f"'{step}' and '{key}' are two steps. Begin each with its own '-'."
    if key in all_steps()[step].model_fields:
        return f"'{key}' belongs inside the step, as in '{step}: {{{key}: ...}}'."
    return unknown_key(key, Remarks.model_fields)


def _problem(found: ErrorDetails, model: type[BaseModel], node: Any, at: Place) -> Problem:
    kind, path = found["type"], found["loc"]
    key = str(path[-1]) if path else ""
    for part in path[:-1] if kind in ("extra_forbidden", "missing") else path:
        if isinstance(node, Mapping) and part in node:
            at = node.key_place(str(part))
            node = node[str(part)]
            model = _nested(model, str(part)) or model
        elif isinstance(node, Items) and isinstance(part, int) and part < len(node):
            node = node[part]
        at = node.place if isinstance(node, Text) and node else at
    if kind == "extra_forbidden":
        return Problem(node.key_place(key), unknown_key(key, fields_of(model), found["input"]))
    if kind == "missing":
        field = model.model_fields.get(key)
        return Problem(at, f"'{key}' is missing. {field.description if field else ''}".strip())
    if kind == "model_type" and not path and isinstance(node, Text) and "value" in model.model_fields:
        return Problem(place_of(node, at), f"Give the value with its source, as in {{value: {node}, assumed: why}}.")
    if kind == "too_short":
        return Problem(
            at, f"This needs at least {found['ctx']['min_length']}, but has {found['ctx']['actual_length']}."
        )
    message = found["msg"].removeprefix("Value error, ").replace("Input should be", "This must be")
    return Problem(at, _PLAIN_WORDS.get(kind, message if message.endswith((".", "?")) else f"{message}."))


def _nested(model: type[BaseModel], key: str) -> type[BaseModel] | None:
    """The model inside a field, through optionals, lists and mappings."""
    pending: list[Any] = [model.model_fields[key].annotation] if key in model.model_fields else []
    while pending:
        option = pending.pop()
        if isinstance(option, type) and issubclass(option, BaseModel):
            return option
        pending += get_args(option)
    return None


def _homes() -> dict[str, Collection[str]]:
    return {
        "in a rule's list of 'steps'": built_in_steps(),
        "at the top level": TOP_LEVEL_KEYS,
        "beside a step": Remarks.model_fields,
        "inside 'when'": fields_of(When),
        **{f"in an entry of '{section}'": fields_of(model) for section, model in SECTIONS.items()},
        "in an entry of 'provisions'": fields_of(Provision),
        **{f"inside a '{key}' step": fields_of(step) for key, step in built_in_steps().items()},
    }
