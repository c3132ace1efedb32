"""The author's account of how a spec differs from its predecessor. It stands beside the spec, in changes.yaml."""

from dataclasses import dataclass
from typing import Literal, Self

from pydantic import Field, model_validator

from reservebook.errors import ReservebookError
from reservebook.files.text import decode
from reservebook.spec.catalog import ACCOUNT_FILE, beside, locate
from reservebook.spec.literals import Prose
from reservebook.spec.load import Spec, load_spec
from reservebook.spec.problems import Place, Problem, SpecError
from reservebook.spec.revisions import Revision, file_beside, in_same_revision
from reservebook.spec.unsaved import UnsavedSpec, load_unsaved
from reservebook.spec.validation import validate
from reservebook.spec.yaml_nodes import Items, Mapping, mapping_at, parse_yaml, place_of
from reservebook.spec.yaml_writing import inline
from reservebook.steps.arguments import Frozen


class StatedChange(Frozen):
    """One change, as its author states it."""

    says: Prose = Field(description="The change, in one plain sentence.")
    why: Prose | None = Field(None, description="The reason that the source gives.")
    cite: Prose | None = Field(None, description="Where the source says so.")
    assumed: Prose | None = Field(None, description="Why the change was made, if no source asks for it.")
    covers: tuple[Prose, ...] = Field((), description="The definitions that it changes, adds or removes.")
    services: tuple[Prose, ...] = Field((), description="The services to list it under.")
    not_modelled: Prose | None = Field(None, description="Why it has no MW.")
    only_before: Prose | None = Field(None, description="The provision that ends it.")
    only_with: Prose | None = Field(None, description="The provision that brings it.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not (self.cite or self.assumed):
            raise ValueError("A change needs 'cite' (where a document says so) or 'assumed' (why you made it).")
        if not (self.covers or self.not_modelled):
            raise ValueError("A change needs 'covers' (the definitions that it alters) or 'not_modelled' (why none).")
        if self.only_before and self.only_with:
            raise ValueError("A change takes 'only_before' or 'only_with', not both.")
        return self

    def holds_in(self, spec: Spec) -> bool:
        """Whether it is in force in the state that a redline compares."""
        in_force = spec.provisions
        return self.only_before not in in_force and (self.only_with is None or self.only_with in in_force)


class AccountHeader(Frozen):
    format: Literal["1"] = Field(description="The version of this file's format: 1.")
    since: Prose | None = Field(None, description="The predecessor. The default is the spec that this one extends.")
    summary: Prose | None = Field(None, description="What opens a redline against the predecessor.")
    caveat: Prose | None = Field(None, description="What every redline that uses this account must say.")
    short_titles: dict[str, Prose] = Field({}, description="What page 1 calls a service or an assumed value.")
    changes: tuple[object, ...] = Field((), description="The changes.")


@dataclass(frozen=True, eq=False)
class Account:
    header: AccountHeader
    changes: tuple[StatedChange, ...]
    # The file as typed, which knows where everything stands.
    root: Mapping

    def place(self, change: StatedChange, key: str, item: str | None = None) -> Place:
        """Where a key of a change stands, or one item of its list."""
        listed = self.root["changes"]
        node = listed[self.changes.index(change)] if isinstance(listed, Items) else listed
        value = node.get(key) if isinstance(node, Mapping) else None
        if isinstance(value, Items):
            value = next((own for own in value if own == item), value)
        return place_of(value, node.place)


def read_account(spec: Spec) -> Account | None:
    """The account beside a spec, as it stood in the spec's own git revision. None if there is none."""
    path = beside(spec.path, ACCOUNT_FILE)
    if (content := file_beside(spec, path)) is None:
        return None
    name = f"{spec.commit[:10]}:{path.name}" if isinstance(spec, Revision) else str(path)
    problems: list[Problem] = []
    root = parse_yaml(decode(content, name), name, problems)
    given = {key: node for key, node in root.items() if (key, node) != ("changes", "")}
    header = validate(AccountHeader, mapping_at(given, root.place), root.place, problems)
    listed = root.get("changes")
    nodes = listed if isinstance(listed, Items) else Items()
    changes = [validate(StatedChange, node, node.place, problems) for node in nodes]
    if header and not (header.since or spec.final.header.extends):
        problems.append(Problem(root.place, "'since' is missing. Name the spec that these are the changes from."))
    if problems or not header:
        raise SpecError(problems)
    return Account(header, tuple(filter(None, changes)), root)


def predecessor(spec: Spec, account: Account | None) -> Spec | None:
    """The spec that the account starts from, or else the one that the spec extends."""
    since = account.header.since if account else None
    if not (reference := since or spec.final.header.extends):
        return None
    try:
        found = locate(str(reference), spec.path.parent, skip=[spec.path])
        day = f"@{found.as_of}" if found.as_of else ""
        return in_same_revision(spec, found.path, day) or load_spec(f"{found.path}{day}")
    except SpecError:
        raise
    except ReservebookError as error:
        if account and account.changes and since:
            raise SpecError([Problem(account.root["since"].place, str(error))]) from None
        return None


def as_written(spec: Spec) -> Spec:
    """The spec without any parameter set for a run. An account speaks of that."""
    if not spec.overrides:
        return spec
    if isinstance(spec, UnsavedSpec):
        return load_unsaved(spec.path, spec.text)
    day = f"@{spec.as_of}" if spec.as_of else ""
    return in_same_revision(spec, spec.path, day) or load_spec(f"{spec.path}{day}")


def blank_account(name: str, since: str | None = None) -> bytes:
    """An account that states nothing yet, with lines to uncomment."""
    lines = [
        f"# What {name} changes, in your own words. A redline opens with this list and the MW of each entry.",
        "format: 1",
        *([f"since: {inline(since)}"] if since else []),
        "changes:",
        "#  - says: One plain sentence. {name} gives a parameter's value, and {old.name} its former value.",
        "#    why: The reason.",
        "#    cite: Where a document says so. If none does, give `assumed` and your reason.",
        "#    covers: [the_definitions, that_it_alters]",
    ]
    return "".join(f"{line}\n" for line in lines).encode()
