"""A spec as it stands on one day, checked and ready to run."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from reservebook.spec.contents import Contents, reachable
from reservebook.spec.definitions import Input, Line, LoadedTable, Note, Parameter, Rule, Titled, references
from reservebook.spec.problems import Problem
from reservebook.steps.arguments import Rename, meaning
from reservebook.steps.scope import Scope
from reservebook.values.curve import Curve
from reservebook.values.kinds import Type
from reservebook.values.spans import listing
from reservebook.values.units import MW

if TYPE_CHECKING:
    from reservebook.spec.estimates import Estimates

# Fields that cannot move a number.
WORDING = ("title", "note", "cite", "assumed", "section", "formerly")


class CheckedLine(NamedTuple):
    line: Line
    before: Type | None
    after: Type
    # False when a switch turns the step off.
    is_active: bool
    # Whether the result so far stands where the step's `when` does not hold.
    blends: bool


@dataclass(frozen=True)
class Assumption:
    name: str
    title: str
    # A parameter's value, or a step's sentence; otherwise empty.
    value: str
    reason: str


@dataclass(frozen=True, eq=False)
class Methodology(Contents):
    scope: Scope = field(default_factory=Scope)
    # Each rule's steps with their types. A rule comes after those it uses.
    lines: dict[str, tuple[CheckedLine, ...]] = field(default_factory=dict)
    warnings: tuple[Problem, ...] = ()
    # Entries of `texts` that are reused, unchanged, from the methodology that this one was derived from.
    known_texts: dict[str, str] = field(default_factory=dict)
    # What may stand in where a history falls short. It is no part of the methodology, nor of its fingerprint.
    estimates: "Estimates | None" = None

    def type_of(self, name: str) -> Type:
        return self.scope.types[name]

    @cached_property
    def uses(self) -> dict[str, list[str]]:
        """The names that each rule's value depends on directly. A step that is switched off needs only its switch."""
        return {
            rule: list(dict.fromkeys(name for checked in lines for name in _names_needed(checked)))
            for rule, lines in self.lines.items()
        }

    @cached_property
    def users(self) -> dict[str, list[str]]:
        """The entries that refer to each name."""
        found: dict[str, list[str]] = {}
        for key, entry in self.entries.items():
            for name in references(entry):
                found.setdefault(name, []).append(key)
        return found

    def needed_for(self, names: Iterable[str]) -> set[str]:
        """These names, and every definition that their values depend on."""
        return reachable(names, lambda name: self.uses.get(name, ()))

    def sentence(self, line: Line) -> str:
        """A step as the methodology document words it."""
        text = line.step.describe(self.scope)
        if line.when:
            text = f"{line.when.describe(self.scope)}, {text[0].lower()}{text[1:]}"
        return f"{text[0].upper()}{text[1:]}."

    def note_text(self, note: Note) -> str:
        return re.sub(r"\{(\w+)\}", lambda name: self.scope.shown(name[1]), note.text)

    def assumed_in(self, part: Line | Note) -> str | None:
        """What a step or a note assumes: its own reason, and the assumed parameters and tables that it reads."""
        names = part.names if isinstance(part, Line) else dict.fromkeys(part.parameters)
        read = [name for name in names if name in self.parameters or name in self.tables]
        labels = [self.scope.labels[name] for name in read if self.entries[name].assumed]
        if not labels:
            return part.assumed
        inherited = f"This rests on {'assumptions' if labels[1:] else 'an assumption'} about {listing(labels)}."
        return f"{part.assumed} {inherited}" if part.assumed else inherited

    def assumptions(self, keys: Iterable[str] | None = None) -> list[Assumption]:
        """The choices that the source document leaves open, in these entries or in all."""
        wanted = self.entries.keys() if keys is None else set(keys)
        found = []
        for key, entry in self.entries.items():
            if key not in wanted:
                continue
            title = self.title(key)
            if entry.assumed:
                value = self.scope.shown(key) if isinstance(entry, Parameter) else ""
                found.append(Assumption(key, title, value, entry.assumed))
            if isinstance(entry, Rule):
                lines = [c.line for c in self.lines[key] if c.is_active or keys is None]
                found += [Assumption(key, title, self.sentence(line), line.assumed) for line in lines if line.assumed]
            if isinstance(entry, LoadedTable) and entry.marked:
                cells = {(mark.month, hour) for mark in entry.marked for hour in mark.hours.members}
                reason = f"{len(cells)} of its cells are uncertain or filled in; the methodology document marks them."
                found.append(Assumption(key, title, "", reason))
        return found

    def meaning(self, key: str, rename: Rename = str) -> str:
        """The same text for entries that compute alike, whatever their wording, spelling or layout."""
        entry = self.entries[key]
        if isinstance(entry, Parameter):
            return str(self.scope.settings.get(key) or entry.value.meaning(rename))
        if isinstance(entry, Rule):
            return "; ".join(line.meaning(rename) for line in entry.steps)
        if isinstance(entry, LoadedTable):
            columns = entry.data.columns if isinstance(entry.data, Curve) else {"": entry.data.values}
            numbers = [(name, (values.round(12) + 0.0).ravel().tolist()) for name, values in columns.items()]
            found = self.type_of(key)
            return f"{numbers} {[unit.signature for unit in (found.unit, *dict(found.columns).values())]}"
        fields = {name: value for name, value in entry if name not in WORDING and value is not None}
        if isinstance(entry, Input):
            fields["if_absent"] = bool(entry.if_absent)
        return "; ".join(f"{name}: {meaning(value, rename)}" for name, value in sorted(fields.items()))

    @cached_property
    def texts(self) -> dict[str, str]:
        """Each entry as one canonical text, with its wording, for the fingerprint."""
        return {
            key: self.known_texts.get(key) or f"{key} {self.meaning(key)} {_wording(self.entries[key])}"
            for key in sorted(self.entries)
        }

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything that the spec says, but not with comments, layout or the order of keys."""
        parts = [
            repr(sorted(self.header.model_dump(exclude={"extends"}).items())),
            repr(sorted(self.provisions.items())),
        ]
        parts += self.texts.values()
        # An output that is not power is reported in its own unit, so 0.5 and 50% are different results.
        units = {name: self.type_of(name).unit for name in sorted(self.other_outputs)}
        parts += [f"{name} {unit.symbol}" for name, unit in units.items() if unit.symbol and not unit.matches(MW)]
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def _names_needed(checked: CheckedLine) -> list[str]:
    line = checked.line
    if not checked.is_active and line.when and line.when.condition:
        return list(line.when.condition.names)
    return line.names


def _wording(entry: Titled) -> str:
    fields = vars(entry)
    extras = ("service", "reported_with", "derived_by", "marked", "min", "max", "if_absent")
    words = ["None" if own is None else meaning(own) for own in map(fields.get, (*WORDING, *extras))]
    lines = entry.steps if isinstance(entry, Rule) else ()
    text = repr([words, [(line.note, line.cite, line.assumed) for line in lines]])
    # Added only where there are some, so that a spec without alternatives keeps its fingerprint.
    others = [meaning(own) for own in fields.get("alternatives", ())]
    others += [own.meaning() if isinstance(own, Line) else own for line in lines for own in line.alternatives]
    return f"{text} {others}" if others else text
