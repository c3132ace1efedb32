"""Loading a spec: its file, its amendments, and each of its dated states."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path

from reservebook.shipped import METHODOLOGIES
from reservebook.spec.catalog import locate
from reservebook.spec.checker import check, check_again
from reservebook.spec.contents import in_use
from reservebook.spec.definitions import Header, Provision
from reservebook.spec.layers import read_stack
from reservebook.spec.methodology import Methodology
from reservebook.spec.overrides import overridden, unknown_parameter
from reservebook.spec.problems import Problem, SpecError, in_order
from reservebook.spec.resolve import Resolver, unmatched
from reservebook.spec.validation import validate
from reservebook.steps.arguments import flatten


@dataclass(frozen=True, eq=False)
class Spec:
    """A checked methodology in each of its dated states."""

    path: Path
    # Each state by its first day, in order. The first holds from the beginning of time.
    versions: dict[date, Methodology]
    # The day given with @DATE.
    as_of: date | None = None
    overrides: dict[str, str] = field(default_factory=dict)
    warnings: tuple[Problem, ...] = ()

    @property
    def final(self) -> Methodology:
        """The state with every provision in force, which reports use."""
        return self.versions[max(self.versions)]

    @property
    def id(self) -> str:
        return self.final.header.id

    @property
    def label(self) -> str:
        return f"{self.id}@{self.as_of}" if self.as_of else self.id

    @property
    def title(self) -> str:
        return self.final.header.title or self.id

    @property
    def year(self) -> int:
        return self.final.header.year

    @property
    def provisions(self) -> dict[str, Provision]:
        return self.final.provisions

    @property
    def unused(self) -> tuple[Problem, ...]:
        """A warning for each definition that nothing uses on any date."""
        used = {name for state in self.versions.values() for name in in_use(state.entries)}
        return in_order(
            Problem(state.place(name), f"Nothing uses the {noun} '{name}'.", is_warning=True)
            for state in self.versions.values()
            for noun, names in (
                ("input", state.inputs),
                ("parameter", state.parameters),
                ("table", state.tables),
                ("rule", state.rules),
            )
            for name in names
            if name not in used
        )

    @property
    def fingerprint(self) -> str:
        states = "".join(f"{day}{version.fingerprint}" for day, version in self.versions.items())
        return hashlib.sha256(states.encode()).hexdigest()[:16]

    def on(self, day: date) -> Methodology:
        return self.versions[max(first for first in self.versions if first <= day)]

    def frozen(self) -> "Spec":
        """The final state, in force on every day."""
        return replace(self, versions={date.min: self.final})

    def with_parameters(self, values: Mapping[str, object]) -> "Spec":
        """A copy with parameters changed on every date, and checked again."""
        if not values:
            return self
        states = list(self.versions.values())
        problems = [
            unknown_parameter(name, value, states)
            for name, value in values.items()
            if not any(name in state.parameters for state in states)
        ]
        versions = {}
        for day, state in self.versions.items():
            changed = {}
            for name in filter(state.parameters.__contains__, values):
                try:
                    changed[name] = overridden(name, values[name], state, problems)
                except SpecError as error:
                    problems += error.problems
            if version := _checked(partial(check_again, state, changed), problems):
                versions[day] = version
        warnings = _settle([*problems, *self.warnings])
        overrides = self.overrides | {name: flatten(value) for name, value in values.items()}
        return replace(self, versions=versions, overrides=overrides, warnings=warnings)


def load_spec(reference: str | Path, library: Path = METHODOLOGIES) -> Spec:
    """Load and check a spec by id or path, with an optional @DATE. `library` holds the specs known by id."""
    found = locate(reference, library=library)
    problems: list[Problem] = []
    stack = read_stack(found.path, library, problems)
    header = validate(Header, stack.header, stack.header.place, problems)
    # A faulty header does not stop the rest from being checked.
    header = header or Header(format="1", id="spec", year=2000, time_zone="UTC")
    resolver = Resolver(stack, library, problems)
    days = {dated.provision.effective for dated in stack.provisions.values() if not dated.settled}
    versions: dict[date, Methodology] = {}
    used: set[str] = set()
    faulty: set[str] = set()
    for day in (date.min, *sorted(days)):
        contents, broken = resolver.contents(header, day)
        contents.places["id"] = stack.header.place
        used |= in_use(contents.entries) | resolver.once_used
        faulty |= broken
        if version := _checked(partial(check, contents, broken), problems):
            versions[day] = version
    problems += unmatched(resolver.additions(), used, faulty)
    spec = Spec(found.path, versions, warnings=_settle(problems))
    return replace(spec, versions={date.min: spec.on(found.as_of)}, as_of=found.as_of) if found.as_of else spec


def _checked(checking: Callable[[], Methodology], problems: list[Problem]) -> Methodology | None:
    try:
        version = checking()
    except SpecError as error:
        problems += error.problems
        return None
    problems += version.warnings
    return version


def _settle(problems: list[Problem]) -> tuple[Problem, ...]:
    """Raise if there is any error, and otherwise give the warnings."""
    if any(not problem.is_warning for problem in problems):
        raise SpecError(problems)
    return in_order(problems)
