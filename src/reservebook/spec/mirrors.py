"""Mirror-image definitions, written once: `reg_<dir>` stands for one definition for each value of `dir`."""

import re

from reservebook.errors import suggest
from reservebook.spec.nodes import Items, Mapping, Node, Text, place_of, rewritten, text_at
from reservebook.spec.problems import Problem

_SLOT = re.compile(r"<([A-Za-z_]\w*)>")
# Each mirror's images: the words that fill the slots in one copy.
Mirrors = dict[str, list[dict[str, str]]]


def read_mirrors(node: Node | None, problems: list[Problem]) -> Mirrors:
    if not node:
        return {}
    example = "as in 'direction: [{dir: up}, {dir: down}]'"
    if not isinstance(node, Mapping):
        problems.append(Problem(node.place, f"'mirrors' takes named lists of words, {example}."))
        return {}
    mirrors = {}
    for name, images in node.items():
        rows = [row for row in images if isinstance(row, Mapping)] if isinstance(images, Items) else []
        if not rows or len(rows) != len(images) or not all(isinstance(w, Text) for r in rows for w in r.values()):
            problems.append(Problem(images.place, f"A mirror is a list with the words of each copy, {example}."))
        elif uneven := [row for row in rows if row.keys() != rows[0].keys()]:
            problems.append(Problem(uneven[0].place, f"Each copy needs the same words: {', '.join(rows[0])}."))
        else:
            mirrors[name] = [{key: str(word) for key, word in row.items()} for row in rows]
    return mirrors


def expand(name: Text, node: Node, mirrors: Mirrors, problems: list[Problem]) -> list[tuple[Text, Node]]:
    """One entry for each image if the name has a slot, and otherwise the entry itself."""
    slot = _SLOT.search(name)
    if not slot:
        return [(name, node)]
    images = next((images for images in mirrors.values() if slot[1] in images[0]), None)
    if images is None:
        known = [word for images in mirrors.values() for word in images[0]]
        problems.append(Problem(name.place, f"No entry of 'mirrors' defines '{slot[1]}'.{suggest(slot[1], known)}"))
        return []
    return [_image(name, node, words) for words in images]


def entries(node: Mapping, mirrors: Mirrors, problems: list[Problem]) -> list[tuple[Text, Node]]:
    names = [text_at(name, place_of(name, node.place)) for name in node]
    return [entry for name in names for entry in expand(name, node[name], mirrors, problems)]


def _image(name: Text, node: Node, words: dict[str, str]) -> tuple[Text, Node]:
    def fill(text: str) -> str:
        return _SLOT.sub(lambda slot: words.get(slot[1], slot[0]), text)

    return text_at(fill(name), name.place), rewritten(node, fill)
