"""Writing YAML as an author would: short entries on one line, and no quotes that are not needed."""

from typing import Any

import yaml

_WIDTH = 116
_TEXT, _LIST, _MAP = (f"tag:yaml.org,2002:{kind}" for kind in ("str", "seq", "map"))


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        # Every scalar is read back as text, so 95 and `off` need no quotes.
        return {yaml.ScalarNode: _TEXT, yaml.SequenceNode: _LIST, yaml.MappingNode: _MAP}[kind]


def schema_line(schema: str) -> str:
    return f"# yaml-language-server: $schema={schema}"


def inline(value: object) -> str:
    """A value on one line."""
    return _dump(_node([value], None), 10**9).strip()[1:-1]


def document(content: dict[str, Any]) -> str:
    """A file's text, with a blank line before each top-level key that takes more than a line."""
    parts = [_dump(yaml.MappingNode(_MAP, [_pair(key, value, 0)], flow_style=False)) for key, value in content.items()]
    return "".join(f"\n{part}" if part.partition("\n")[0].endswith(":") else part for part in parts)


def _dump(node: yaml.Node, width: int = _WIDTH) -> str:
    text: str = yaml.serialize(node, Dumper=_Dumper, width=width, allow_unicode=True)
    return text


def _node(value: object, depth: int | None, lead: int = 0) -> yaml.Node:
    """`depth` is None inside brackets. `lead` is the length of the key before the value."""
    if isinstance(value, dict | list):
        # Sections, and a rule's steps, always take a line each.
        tall = depth is not None and (
            depth < 2 or _holds_steps(value) or 2 * depth + lead + len(inline(value)) > _WIDTH
        )
        inner = depth + 1 if tall and depth is not None else None
        if isinstance(value, dict):
            return yaml.MappingNode(_MAP, [_pair(k, v, inner, depth) for k, v in value.items()], flow_style=not tall)
        return yaml.SequenceNode(_LIST, [_node(item, inner) for item in value], flow_style=not tall)
    text = str(value).lower() if isinstance(value, bool) else str(value)
    is_long = depth is not None and " " in text and 2 * depth + lead + len(text) > _WIDTH
    return yaml.ScalarNode(_TEXT, text, style=">" if is_long else None)


def _pair(key: str, value: object, depth: int | None, outer: int | None = None) -> tuple[yaml.Node, yaml.Node]:
    if key == "steps" and isinstance(value, list) and depth is not None:
        lines = [yaml.MappingNode(_MAP, [_pair(k, v, depth + 2) for k, v in line.items()], False) for line in value]
        return _node(key, None), yaml.SequenceNode(_LIST, lines, flow_style=False)
    return _node(key, None), _node(value, None if depth is None else depth + (outer is None and depth == 0), len(key))


def _holds_steps(value: object) -> bool:
    return isinstance(value, dict) and ("steps" in value or any(map(_holds_steps, value.values())))
