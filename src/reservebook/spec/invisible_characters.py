"""No-break spaces and invisible characters, which text pasted from a document brings with it."""

import re
import unicodedata
from bisect import bisect_right
from typing import Any

import yaml

_SPACE = "[\u00a0\u2000-\u200a\u202f\u205f\u3000]"
_ODD = re.compile(f"{_SPACE}|[\u00ad\u200b-\u200f\u2060\ufeff]")
# The layout of a line: its indentation and dashes, and the spaces on either side of each key and its colon.
_LAYOUT = re.compile(r"(?:^[\s-]*|[{,]\s*)[\w<>]+\s*:(?:\s+(?=[{\[\"'#]|$)|\s)|^[\s-]+")
_LONGEST_LINE = 2_000


def odd_character(text: str, opening: str = "It holds") -> str:
    """A sentence that names the first such character in a text, if it has any."""
    found = _ODD.search(text)
    if not found:
        return ""
    advice = "Type an ordinary space in its place." if found[0].isspace() else "It is invisible: type the text again."
    return f"{opening} a {unicodedata.name(found[0]).lower()} (U+{ord(found[0]):04X}). {advice}"


def misplaced_spaces(lines: list[str], loader: Any) -> list[tuple[int, int]]:
    """The row and column of each odd space where YAML needs a plain one. Within a value, one is just text."""
    suspects = [
        (row, column)
        for row, line in enumerate(lines)
        if not line.isascii() and re.search(_SPACE, line) and len(line) <= _LONGEST_LINE
        for layout in _LAYOUT.finditer(line)
        for column in range(*layout.span())
        if re.match(_SPACE, line[column])
    ]
    if not suspects:
        return []
    mended = [list(line) for line in lines]
    for row, column in suspects:
        mended[row][column] = " "
    try:
        tokens = yaml.scan("\n".join(map("".join, mended)), Loader=loader)
        marks = [mark for own in tokens if isinstance(own, yaml.ScalarToken) for mark in (own.start_mark, own.end_mark)]
    except yaml.YAMLError:
        return []
    edges = [(mark.line, mark.column) for mark in marks]
    return [suspect for suspect in suspects if bisect_right(edges, suspect) % 2 == 0]
