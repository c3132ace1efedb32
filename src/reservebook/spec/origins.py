"""What each file behind a spec says for itself, so that a report can tell an amendment's words from inherited ones."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reservebook.spec.yaml_nodes import Mapping, Node, Text


class Origin(NamedTuple):
    """One file's own header, with nothing inherited. A key that the file leaves out is empty."""

    file: str
    id: str
    title: str
    source: str
    about: str
    # The key of each entry that the file gives a citation, with that citation.
    citations: frozenset[tuple[str, str]]

    @classmethod
    def of(cls, root: Mapping, edits: Iterable[tuple[str, Node]]) -> "Origin":
        citations = frozenset((key, _words(node, "cite")) for key, node in edits if _words(node, "cite"))
        name, title, source, about = (_words(root, key) for key in ("id", "title", "source", "about"))
        return cls(root.place.file, name, title, source, about, citations)


def citing(origins: Sequence[Origin], key: str, cite: str) -> Origin | None:
    """The file that wrote an entry's citation. `origins` begins with the spec's own."""
    return next((own for own in origins if (key, " ".join(cite.split())) in own.citations), None)


def sources_in_words(origins: Sequence[Origin]) -> str:
    """Each file's source, for a report on an amendment."""
    return " ".join(f"For {own.id}: {(own.source or 'none is named').rstrip('.')}." for own in origins)


def _words(node: Node, key: str) -> str:
    found = node.get(key) if isinstance(node, Mapping) else None
    return " ".join(found.split()) if isinstance(found, Text) else ""
