"""YAML as typed. Every scalar stays text, so `07`, `22:00` and `no` are never reinterpreted, and knows its place."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from reservebook.files.text import decode, read_bytes
from reservebook.spec.invisible_characters import misplaced_spaces, odd_character
from reservebook.spec.problems import Place, Problem, SpecError

MAX_BYTES = 2_000_000
MAX_DEPTH = 20
MAX_NODES = 100_000
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Text(str):
    place: Place


class Items(list["Node"]):
    place: Place


class Mapping(dict[str, "Node"]):
    """Its keys are Text."""

    place: Place

    def key_place(self, key: str) -> Place:
        return next((place_of(own, self.place) for own in self if own == key), self.place)


Node = Text | Items | Mapping


def text_at(value: str, place: Place) -> Text:
    text = Text(value)
    text.place = place
    return text


def mapping_at(pairs: dict[str, Node], place: Place) -> Mapping:
    mapping = Mapping(pairs)
    mapping.place = place
    return mapping


def place_of(value: object, otherwise: Place) -> Place:
    return value.place if isinstance(value, Text | Items | Mapping) else otherwise


def rewritten(node: Node, rewrite: Callable[[str], str]) -> Node:
    """A copy of a tree with every key and scalar passed through `rewrite`."""
    if isinstance(node, Text):
        return text_at(rewrite(node), node.place)
    if isinstance(node, Mapping):
        pairs: dict[str, Node] = {
            text_at(rewrite(key), place_of(key, node.place)): rewritten(value, rewrite) for key, value in node.items()
        }
        return mapping_at(pairs, node.place)
    items = Items(rewritten(item, rewrite) for item in node)
    items.place = node.place
    return items


def read_yaml(path: Path, problems: list[Problem]) -> Mapping:
    """A file's top-level mapping. Mistakes that still leave it readable are added to `problems`."""
    return parse_yaml(decode(read_bytes(path, MAX_BYTES), str(path)), str(path), problems)


def encoding_warnings(path: Path) -> list[Problem]:
    """A warning if a file's encoding had to be guessed, since its words go into reports."""
    notes: list[str] = []
    decode(read_bytes(path, MAX_BYTES), str(path), notes)
    return [Problem(Place(str(path), 1, 1), f"{note[0].upper()}{note[1:]}", is_warning=True) for note in notes]


def parse_yaml(source: str, file: str, problems: list[Problem]) -> Mapping:
    reader = _Reader(source, file, problems)
    try:
        root = reader.document()
    except yaml.MarkedYAMLError as error:
        raise SpecError([*problems, reader.syntax_problem(error)]) from None
    if not isinstance(root, Mapping):
        place = place_of(root, Place(file, 1, 1))
        raise SpecError([Problem(place, "This file must hold keys and values, beginning with 'format: 1'.")])
    return root


class _Reader:
    """Builds the tree from the parser's events, so that limits apply before anything large is made."""

    def __init__(self, source: str, file: str, problems: list[Problem]) -> None:
        self.lines = re.split("\r\n|[\n\r\x85\u2028\u2029]", source)
        self.file = file
        self.problems = problems
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.count = 0
        for number, line in enumerate(self.lines, 1):
            if found := _CONTROL.search(line):
                place = Place(file, number, found.start() + 1, line)
                raise self._refusal(place, f"The control character U+{ord(found[0]):04X} cannot stand in YAML.")
        # Such spaces are named and then read as plain ones, so that they lead to no other error.
        for row, column in misplaced_spaces(self.lines, _LOADER):
            line = self.lines[row]
            problems.append(Problem(Place(file, row + 1, column + 1, line), odd_character(line[column], "This is")))
            self.lines[row] = f"{line[:column]} {line[column + 1 :]}"
            source = ""
        self.events: Iterator[Any] = yaml.parse(source or "\n".join(self.lines), Loader=_LOADER)

    def document(self) -> Node | None:
        root = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if root is not None:
                    raise self._refusal(self._place(event.start_mark), "A file holds one document. Remove this '---'.")
                root = self._node(next(self.events), 0)
        return root

    def syntax_problem(self, error: yaml.MarkedYAMLError) -> Problem:
        place = self._place(error.problem_mark)
        message = f"This is not valid YAML: {error.problem}."
        if "\t" in place.text[: place.column]:
            message += " Indent with spaces, not tabs."
        elif odd := odd_character(place.text, "This line holds"):
            message += f" {odd}"
        elif "mapping values" in message or "cannot start any token" in message:
            message += " Check the indentation, and put quotes around text that holds ': ' or begins with a symbol."
        start = self._place(error.context_mark) if error.context_mark else place
        return Problem(place, message, also=(f"{error.context}, from here.", start) if start != place else None)

    def _node(self, event: Any, depth: int) -> Node:
        place, before = self._place(event.start_mark), self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._refusal(place, f"The alias '*{event.anchor}' has no finished anchor above it.")
            node, size = self.anchors[str(event.anchor)]
            self._spend(size, depth + _height(node), place)
            return node
        self._spend(1, depth, place)
        if event.tag:
            raise self._refusal(place, "Tags such as '!!python/...' are not allowed. Put quotes around a leading '!'.")
        if isinstance(event, yaml.ScalarEvent):
            node = text_at(event.value, place)
        else:
            children = []
            while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
                children.append(self._node(child, depth + 1))
            node = self._items(children) if isinstance(event, yaml.SequenceStartEvent) else self._mapping(children)
            node.place = place
        if event.anchor:
            self.anchors[event.anchor] = (node, self.count - before)
        return node

    def _items(self, children: list[Node]) -> Items:
        for left, right in pairwise(children):
            if isinstance(left, Text) and isinstance(right, Text) and _split_number(left, right):
                message = (
                    f"In a list, '{left},{right}' is read as two items. If it is one number, write {left}{right}; "
                    "if two, put a space after the comma."
                )
                self.problems.append(Problem(left.place, message))
        return Items(children)

    def _mapping(self, children: list[Node]) -> Mapping:
        mapping, last = Mapping(), ""
        for key, value in zip(children[::2], children[1::2], strict=True):
            previous = mapping.get(last)
            if not isinstance(key, Text):
                self.problems.append(Problem(key.place, "A key must be plain text."))
            elif value == "" and isinstance(previous, Text) and _split_number(previous, key):
                # {value: 1,390 MW} parses as the value 1 and a key '390 MW' with no value.
                mapping[last] = text_at(f"{previous},{key}", previous.place)
            elif key in mapping:
                first = next(place_of(own, key.place) for own in mapping if own == key)
                message = f"'{key}' is given twice, on lines {first.line} and {key.place.line}."
                self.problems.append(Problem(key.place, message, also=("It is first given here.", first)))
            else:
                mapping[key], last = value, key
        return mapping

    def _spend(self, nodes: int, depth: int, place: Place) -> None:
        self.count += nodes
        if depth > MAX_DEPTH:
            raise self._refusal(place, f"This nests more than {MAX_DEPTH} levels deep.")
        if self.count > MAX_NODES:
            raise self._refusal(place, f"With its aliases written out, this file has more than {MAX_NODES:,} values.")

    def _place(self, mark: Any) -> Place:
        text = self.lines[mark.line] if mark.line < len(self.lines) else ""
        return Place(self.file, mark.line + 1, mark.column + 1, text)

    def _refusal(self, place: Place, message: str) -> SpecError:
        return SpecError([*self.problems, Problem(place, message)])


def _height(node: Node) -> int:
    if isinstance(node, Text):
        return 0
    return 1 + max(map(_height, node.values() if isinstance(node, Mapping) else node), default=0)


def _split_number(left: Text, right: Text) -> bool:
    """Whether two neighbours were typed as one number with a thousands comma."""
    touching = (right.place.line, right.place.column) == (left.place.line, left.place.column + len(left) + 1)
    return touching and bool(re.search(r"(?<![\w.])\d{1,3}$", left) and re.match(r"\d{3}(?!\d)", right))
