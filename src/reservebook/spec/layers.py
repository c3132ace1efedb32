"""A spec's file and those it extends, each read as a set of changes."""

from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

from reservebook.errors import ReservebookError, nearest, suggest
from reservebook.spec.catalog import locate
from reservebook.spec.definitions import NAMED_SECTIONS, SECTIONS, Header, Provision
from reservebook.spec.invisible_characters import odd_character
from reservebook.spec.mirrors import Mirrors, entries, expand, read_mirrors
from reservebook.spec.origins import Origin
from reservebook.spec.problems import Problem, SpecError
from reservebook.spec.validation import TOP_LEVEL_KEYS, unknown_key, validate
from reservebook.spec.yaml_nodes import Items, Mapping, Node, Text, encoding_warnings, mapping_at, parse_yaml, read_yaml
from reservebook.steps.formula import is_name

FORMAT = "1"
MAX_CHAIN = 20
_INHERITED = ("year", "time_zone", "source", "about")
_CHANGE_KEYS = (*SECTIONS, "remove")


@dataclass(frozen=True, eq=False)
class EntryEdit:
    section: str
    name: Text
    node: Node

    @property
    def key(self) -> str:
        """Unique in a spec. The sections that formulas refer to share their names."""
        return str(self.name) if self.section in NAMED_SECTIONS else f"{self.section}.{self.name}"

    @property
    def is_complete(self) -> bool:
        """Whether it could stand with no earlier entry to build on."""
        if not isinstance(node := self.node, Mapping):
            return False
        required = _required_keys(self.section)
        return required <= node.keys() and (self.section != "tables" or "unit" in node or "columns" in node)


@cache
def _required_keys(section: str) -> frozenset[str]:
    return frozenset(key for key, field in SECTIONS[section].model_fields.items() if field.is_required())


class Patch(NamedTuple):
    changes: tuple[EntryEdit, ...]
    removals: tuple[Text, ...]
    # The number of the layer whose file holds it.
    layer: int

    @property
    def names(self) -> set[str]:
        return {*self.removals, *(change.name for change in self.changes)}


class DatedPatch(NamedTuple):
    provision: Provision
    node: Mapping
    # What it changes, and then what each amendment adds to that.
    patches: tuple[Patch, ...]
    # Fixed in force by an `extends: spec@DATE`.
    settled: bool = False
    # The number of the layer that removed it, or whose `extends: spec@DATE` left it out.
    dropped_by: int | None = None

    @property
    def changes(self) -> list[EntryEdit]:
        return [change for patch in self.patches for change in patch.changes]

    @property
    def first_day(self) -> tuple[bool, date]:
        """Sorts provisions into the order in which they take effect."""
        return not self.settled, self.provision.effective

    def holds_on(self, day: date) -> bool:
        return self.dropped_by is None and (self.settled or self.provision.effective <= day)


@dataclass
class Layer:
    patch: Patch
    extends: str = ""
    provisions: dict[str, DatedPatch] = field(default_factory=dict)
    # Whether a later file freezes, edits or removes provisions, and so may overrule this one on every date.
    is_reworked: bool = False


@dataclass
class Stack:
    """The whole spec first, then each amendment."""

    header: Mapping
    layers: list[Layer] = field(default_factory=list)
    mirrors: Mirrors = field(default_factory=Mirrors)
    # The spec's own file, and then each that it extends.
    files: list[Path] = field(default_factory=list)
    # What each of those files says for itself.
    origins: list[Origin] = field(default_factory=list)
    # The last `extends` that has an @DATE, and the provisions that it left out.
    frozen_by: Text | None = None
    left_out: set[str] = field(default_factory=set)

    @property
    def provisions(self) -> dict[str, DatedPatch]:
        every = ((name, dated) for layer in self.layers for name, dated in layer.provisions.items())
        return {name: dated for name, dated in every if dated.dropped_by is None}

    def dated_patches(self) -> list[tuple[DatedPatch, Patch]]:
        return [(own, patch) for layer in self.layers for own in layer.provisions.values() for patch in own.patches]

    def dated_keys(self, number: int) -> dict[str, bool]:
        """The keys that a layer's inherited provisions define. One is False if later files drop its provisions."""
        keys: dict[str, bool] = {}
        for dated, patch in self._inherited(number):
            removed = {name for layer in self.layers[patch.layer + 1 : number + 1] for name in layer.patch.removals}
            for change in (change for change in patch.changes if change.name not in removed):
                keys[change.key] = keys.get(change.key, False) or dated.dropped_by is None
        return keys

    def names_before(self, number: int) -> set[str]:
        """Every name that a layer inherits, on any date."""
        patches = [*(layer.patch for layer in self.layers[:number]), *(patch for _, patch in self._inherited(number))]
        return {change.name for patch in patches for change in patch.changes}

    def _inherited(self, number: int) -> list[tuple[DatedPatch, Patch]]:
        return [
            (dated, patch)
            for dated, patch in self.dated_patches()
            if patch.layer < number and (dated.dropped_by is None or dated.dropped_by > number)
        ]

    def freeze(self, day: date, extends: Text) -> None:
        self.frozen_by = extends
        for name, dated in self.provisions.items():
            if dated.holds_on(day):
                self.rework(name, dated._replace(settled=True), len(self.layers))
            else:
                self.rework(name, dated._replace(dropped_by=len(self.layers)), len(self.layers))
                self.left_out.add(name)

    def rework(self, name: str, dated: DatedPatch, by_layer: int) -> None:
        """Replace an inherited provision."""
        next(layer for layer in reversed(self.layers) if name in layer.provisions).provisions[name] = dated
        for layer in self.layers[:by_layer]:
            layer.is_reworked = True

    def frozen_out(self, name: str) -> str:
        """What to say of a provision that an `extends: spec@DATE` has left out."""
        return f"The provision '{name}' comes after the date in 'extends: {self.frozen_by}', which leaves it out."


def read_stack(
    path: Path, library: Path, problems: list[Problem], above: tuple[Path, ...] = (), text: str | None = None
) -> Stack:
    root = read_yaml(path, problems) if text is None else parse_yaml(text, str(path), problems)
    problems += encoding_warnings(path) if text is None else []
    require_format(root, problems)
    for key, value in root.items():
        if key not in TOP_LEVEL_KEYS:
            problems.append(Problem(root.key_place(key), unknown_key(key, list(TOP_LEVEL_KEYS), value)))
    stack = _parent(root, (*above, path), library, problems)
    stack.files.insert(0, path)
    inherited = {key: value for key, value in stack.header.items() if key in _INHERITED}
    stack.header = mapping_at(inherited | {k: v for k, v in root.items() if k in Header.model_fields}, root.place)
    own_mirrors, inherited_mirrors = root.get("mirrors"), stack.mirrors
    stack.mirrors = read_mirrors(own_mirrors, problems, inherited_mirrors)
    number = len(stack.layers)
    patch = read_patch(root, stack.mirrors, number, problems)
    provisions = stack.provisions
    for name in provisions.keys() & set(patch.removals):
        stack.rework(name, provisions[name]._replace(dropped_by=number), number)
    patch = patch._replace(removals=tuple(name for name in patch.removals if name not in provisions))
    stack.layers.append(Layer(patch, str(root.get("extends", ""))))
    for name, node in entries(_section(root, "provisions", problems), Mirrors(), problems):
        _add_provision(stack, name, node, problems)
    patches = [patch, *(own for _, own in stack.dated_patches() if own.layer == number)]
    edits = [(change.key, change.node) for own in patches for change in own.changes]
    edits += [(f"provisions.{name}", node) for name, node in _section(root, "provisions", []).items()]
    stack.origins.insert(0, Origin.of(root, edits))
    _move_partial_edits(stack)
    if isinstance(own_mirrors, Mapping):
        problems += stack.mirrors.without_effect(own_mirrors, inherited_mirrors)
    return stack


def _move_partial_edits(stack: Stack) -> None:
    """A partial top-level edit of a name that the same file adds to an inherited provision follows that addition."""
    layer, number = stack.layers[-1], len(stack.layers) - 1
    inherited, top = stack.names_before(number), layer.patch
    partial = [change for change in top.changes if not change.is_complete and change.name not in inherited]
    for name, dated in stack.provisions.items():
        added = {change.key for patch in dated.patches[1:] if patch.layer == number for change in patch.changes}
        if moved := tuple(change for change in partial if change.key in added):
            stack.rework(name, dated._replace(patches=(*dated.patches, Patch(moved, (), number))), number)
            layer.patch = top._replace(changes=tuple(own for own in layer.patch.changes if own not in moved))


def require_format(root: Mapping, problems: list[Problem]) -> None:
    found = root.get("format", FORMAT)
    if found != FORMAT:
        message = f"This release reads format {FORMAT}, not '{found}'. A later format needs a later reservebook."
        raise SpecError([*problems, Problem(root.key_place("format"), message)])


def _parent(root: Mapping, chain: tuple[Path, ...], library: Path, problems: list[Problem]) -> Stack:
    extends = root.get("extends")
    if extends is None:
        return Stack(mapping_at({}, root.place))
    try:
        if not isinstance(extends, Text) or not extends:
            raise ReservebookError("'extends' takes the id or path of one spec.")
        parent = locate(extends, chain[-1].parent, library, skip=chain)
        if parent.path in chain or len(chain) >= MAX_CHAIN:
            raise ReservebookError(f"Following 'extends' from here goes in a circle, or past {MAX_CHAIN} files.")
    except ReservebookError as error:
        raise SpecError([*problems, Problem(extends.place, str(error))]) from None
    stack = read_stack(parent.path, library, problems, chain)
    if parent.as_of:
        stack.freeze(parent.as_of, extends)
    return stack


def _section(node: Mapping, key: str, problems: list[Problem]) -> Mapping:
    section = node.get(key)
    if isinstance(section, Mapping):
        return section
    if section:
        problems.append(Problem(section.place, f"'{key}' takes names, each with its definition, and no '-'."))
    return mapping_at({}, node.place)


def read_patch(node: Mapping, mirrors: Mirrors, layer: int, problems: list[Problem]) -> Patch:
    changes: dict[str, EntryEdit] = {}
    for section in SECTIONS:
        for name, entry in entries(_section(node, section, problems), mirrors, problems):
            change = EntryEdit(section, name, entry)
            if not is_name(name):
                advice = odd_character(name) or "Use lower-case letters, digits and '_', and no reserved word."
                problems.append(Problem(name.place, f"'{name}' cannot be a name. {advice}"))
            elif first := changes.get(change.key):
                also = ("It is first defined here.", first.name.place)
                problems.append(Problem(name.place, f"'{name}' is defined twice.", also=also))
            else:
                changes[change.key] = change
    removed = node.get("remove") or Items()
    removals = []
    for item in removed if isinstance(removed, Items) else [removed]:
        if isinstance(item, Text):
            removals += [name for name, _ in expand(item, item, mirrors, problems)]
        else:
            problems.append(Problem(item.place, "'remove' takes a list of names, as in [first, second]."))
    return Patch(tuple(changes.values()), tuple(removals), layer)


def _add_provision(stack: Stack, name: Text, node: Node, problems: list[Problem]) -> None:
    """Add a provision, or change the date or wording of an inherited one and add to its changes."""
    if not isinstance(node, Mapping):
        problems.append(Problem(node.place, "A provision takes 'effective' and the definitions it changes."))
        return
    number, old = len(stack.layers) - 1, stack.provisions.get(name)
    patch = read_patch(node, stack.mirrors, number, problems)
    own = {key: value for key, value in node.items() if key not in _CHANGE_KEYS}
    fields = mapping_at({**(old.node if old else {}), **own}, node.place)
    if not old and (fault := _fault_of_new_provision(stack, name, fields, patch)):
        problems.append(fault)
        if not fault.is_warning:
            return
    # With a stand-in for a faulty date, the provision's changes are still checked.
    provision = validate(Provision, fields, name.place, problems)
    if not old:
        stack.layers[-1].provisions[str(name)] = DatedPatch(
            provision or Provision(effective=date.max), fields, (patch,)
        )
        return
    provision = provision or old.provision
    if old.settled and provision.effective != old.provision.effective:
        message = (
            f"A new date has no effect, since 'extends: {stack.frozen_by}' puts '{name}' in force on every day. "
            "To move the provision, take the @DATE off."
        )
        also = ("It is frozen here.", stack.frozen_by.place) if stack.frozen_by else None
        problems.append(Problem(fields["effective"].place, message, also=also))
    stack.rework(name, old._replace(provision=provision, node=fields, patches=(*old.patches, patch)), number)


def _fault_of_new_provision(stack: Stack, name: Text, fields: Mapping, patch: Patch) -> Problem | None:
    """A new provision with no date or no changes was most likely a misspelt edit of an inherited one."""
    if "effective" in fields and patch.names:
        return None
    if name in stack.left_out:
        return Problem(name.place, f"{stack.frozen_out(name)} To change it, take the @DATE off.")
    if any(name in layer.provisions for layer in stack.layers):
        return Problem(name.place, f"The provision '{name}' has been removed, so it cannot be changed.")
    inherited = [own for own, dated in stack.provisions.items() if dated.patches[0].layer < patch.layer]
    # One with a title or a source of its own may be meant only to record a date.
    is_bare = not patch.names and fields.keys() <= {"effective"}
    if nearest(name, inherited) or (patch.layer and is_bare):
        return Problem(name.place, f"There is no provision '{name}' to change.{suggest(name, inherited)}")
    if patch.names:
        return None
    message = f"The provision '{name}' changes nothing. Indent its changes under it."
    return Problem(name.place, message, is_warning=True)
