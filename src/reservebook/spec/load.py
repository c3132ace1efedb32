"""Loading a spec: its file, its amendments, and each of its dated states."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reservebook.errors import suggest
from reservebook.shipped import METHODOLOGIES
from reservebook.spec.alternatives import faulty_alternatives
from reservebook.spec.catalog import Reference, is_installed, locate
from reservebook.spec.checker import check, check_again
from reservebook.spec.contents import in_use
from reservebook.spec.definitions import Header, Parameter, Provision
from reservebook.spec.layers import read_stack
from reservebook.spec.methodology import Methodology
from reservebook.spec.origins import Origin
from reservebook.spec.overrides import overridden, unknown_parameter
from reservebook.spec.problems import Problem, SpecError, in_order
from reservebook.spec.resolve import Resolver
from reservebook.spec.validation import validate
from reservebook.spec.yardstick_checks import own_yardstick_problems, used_by_yardsticks
from reservebook.steps.arguments import flatten

if TYPE_CHECKING:
    from reservebook.spec.estimates import Estimates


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
    # Its own file, and then each that it extends.
    files: tuple[Path, ...] = ()
    origins: tuple[Origin, ...] = ()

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
    def estimates(self) -> "Estimates | None":
        return self.final.estimates

    @property
    def unused(self) -> tuple[Problem, ...]:
        """A warning for each definition that nothing uses on any date."""
        used = {name for state in self.versions.values() for name in in_use(state.entries)}
        used |= used_by_yardsticks(self.versions.values())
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

    def with_estimates(self, estimates: "str | Path | Estimates | None") -> "Spec":
        """A copy that takes from an estimates file whatever a history cannot give. The methodology is unchanged."""
        if estimates is None:
            return self
        from reservebook.spec.estimates import Estimates, load_estimates
        from reservebook.spec.joining_estimates import join

        loaded = estimates if isinstance(estimates, Estimates) else load_estimates(estimates)
        versions = {day: replace(state, estimates=loaded) for day, state in self.versions.items()}
        joined = [join(state, loaded) for state in versions.values()]
        warnings = [warning for each in joined for warning in (*each.methodology.warnings, *each.warnings)]
        if loaded is not estimates and not is_installed(loaded.path):
            warnings += _settle(faulty_alternatives([each.methodology for each in joined], loaded.path))
        return replace(self, versions=versions, warnings=in_order([*self.warnings, *warnings]))

    def with_parameters(self, values: Mapping[str, object]) -> "Spec":
        """A copy with parameters changed on every date, and checked again. They may be those of its estimates."""
        if not values:
            return self
        states, estimates = list(self.versions.values()), self.estimates
        if estimates:
            from reservebook.spec.joining_estimates import join

            states = [join(state, estimates).methodology for state in states]
        problems = [
            unknown_parameter(name, value, states)
            for name, value in values.items()
            if not any(name in state.parameters for state in states)
        ]
        versions, of_estimates = {}, dict[str, Parameter]()
        for (day, own), state in zip(self.versions.items(), states, strict=True):
            changed: dict[str, Parameter] = {}
            for name in filter(state.parameters.__contains__, values):
                try:
                    home = changed if name in own.parameters else of_estimates
                    home[name] = overridden(name, values[name], state, problems)
                except SpecError as error:
                    problems += error.problems
            if version := _checked(partial(check_again, own, changed), problems):
                versions[day] = version
        warnings = _settle([*problems, *self.warnings])
        overrides = self.overrides | {name: flatten(value) for name, value in values.items()}
        spec = replace(self, versions=versions, overrides=overrides, warnings=warnings)
        return spec.with_estimates(estimates.with_parameters(of_estimates) if estimates else None)


def load_spec(reference: str | Path, library: Path = METHODOLOGIES, *, text: str | None = None) -> Spec:
    """Load and check a spec by id or path, with an optional @DATE. `library` holds the specs known by id.

    With `text`, the spec is loaded as if the file at the path `reference` held that.
    """
    found = locate(reference, library=library) if text is None else Reference(Path(reference).resolve(), None)
    problems: list[Problem] = []
    stack = read_stack(found.path, library, problems, text=text)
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
    used |= used_by_yardsticks(versions.values())
    # Whatever uses a faulty entry has no type, and would be reported again.
    problems += [] if faulty else own_yardstick_problems(list(versions.values()), stack.files[0])
    # Trying every alternative takes time, and the package's tests try those of the files that it ships.
    problems += [] if is_installed(found.path) else faulty_alternatives(versions.values(), found.path)
    problems += resolver.edits.problems(used, faulty)
    problems += _faulty_totals(list(versions.values()), used | faulty)
    spec = Spec(
        found.path, versions, warnings=_settle(problems), files=tuple(stack.files), origins=tuple(stack.origins)
    )
    return replace(spec, versions={date.min: spec.on(found.as_of)}, as_of=found.as_of) if found.as_of else spec


def _faulty_totals(states: list[Methodology], known: set[str]) -> list[Problem]:
    """A total may name a service that an amendment has removed, or that a provision has yet to add."""
    problems = []
    for state in states:
        for name, total in state.totals.items():
            for own in total.of:
                if total.of.count(own) > 1:
                    problems.append(Problem(state.place(f"totals.{name}"), f"This total counts '{own}' twice."))
                elif own not in state.services and (own in state.definitions or own not in known):
                    message = f"A total sums services, and '{own}' is not one.{suggest(own, states[-1].services)}"
                    problems.append(Problem(state.place(f"totals.{name}"), message))
    return problems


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
