"""Checking names, cycles, kinds and units, before any data is read."""

import re
from collections.abc import Iterator, Set
from contextlib import contextmanager, suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from reservebook.errors import suggest
from reservebook.spec.consistency import check_links, check_parameter, floor_above_cap
from reservebook.spec.contents import Contents, reachable
from reservebook.spec.definitions import Definition, Input, Line, LoadedTable, Parameter, Rule, Titled, references
from reservebook.spec.faulty_rules import StepsAfterMistake
from reservebook.spec.methodology import CheckedLine, Methodology
from reservebook.spec.missing_percent import step_warnings
from reservebook.spec.percentiles import MIXED_SCALES, Percentiles, on_one_scale
from reservebook.spec.problems import Place, Problem, SpecError, in_order
from reservebook.spec.validation import UNREADABLE
from reservebook.spec.yaml_nodes import place_of
from reservebook.steps.arguments import Argument, Formula, Setting, arguments_of
from reservebook.steps.scope import Scope, StepError
from reservebook.steps.when import blends
from reservebook.values.kinds import Type
from reservebook.values.units import PERCENT, PERCENTILE, PLAIN, Unit


def check(contents: Contents, broken: Set[str] = frozenset()) -> Methodology:
    """A runnable methodology, or a SpecError with every mistake. `broken` names entries already found faulty."""
    percentiles = on_one_scale(contents)
    checker = _checked(contents, broken, percentiles)
    if in_percent := {key for key, formula in percentiles.counted.items() if checker.unit_of(formula) == PERCENT}:
        checker = _checked(contents, broken, on_one_scale(contents, in_percent))
    return checker.methodology()


def _checked(contents: Contents, broken: Set[str], percentiles: Percentiles) -> "_Checker":
    contents = Contents(contents.header, percentiles.entries, contents.places, contents.provisions)
    scope = Scope(
        parameters={name: parameter.value.text for name, parameter in contents.parameters.items()},
        labels={name: _label(contents.title(name), entry) for name, entry in contents.definitions.items()},
    )
    checker = _Checker(contents, set(broken), scope, list(contents.entries))
    checker.from_0_to_100 = percentiles.from_0_to_100
    checker.run()
    checker.problems += percentiles.problems
    for formula in percentiles.must_be_percentages:
        if checker.unit_of(formula) == PLAIN:
            checker.problems.append(Problem(place_of(formula.source, contents.place("id")), MIXED_SCALES))
    return checker


def check_again(earlier: Methodology, parameters: dict[str, Parameter]) -> Methodology:
    """As `check`, for a methodology with new values of some parameters. Only what they lead to is checked."""
    contents = Contents(earlier.header, earlier.entries | parameters, earlier.places, earlier.provisions)
    touched = reachable(parameters, lambda key: earlier.users.get(key, ()))
    scope = Scope(
        {name: found for name, found in earlier.scope.types.items() if name not in touched},
        earlier.scope.parameters | {name: parameter.value.text for name, parameter in parameters.items()},
        earlier.scope.labels,
        {name: value for name, value in earlier.scope.settings.items() if name not in touched},
    )
    checker = _Checker(contents, set(), scope, [key for key in contents.entries if key in touched])
    checker.lines.update(earlier.lines)
    checker.from_0_to_100 = {name for name, found in earlier.scope.types.items() if found.unit.role == "percentile"}
    checker.run()
    return checker.methodology({key: text for key, text in earlier.texts.items() if key not in parameters})


class _Checker:
    def __init__(self, contents: Contents, broken: set[str], scope: Scope, keys: list[str]) -> None:
        self.contents = contents
        self.scope = scope
        # The entries to check. The scope already holds what the others declare.
        self.entries = {key: contents.entries[key] for key in keys}
        # Whatever uses a faulty entry is passed over, so that one mistake is reported once.
        self.broken = broken
        self.problems: list[Problem] = []
        self.lines: dict[str, tuple[CheckedLine, ...]] = {}
        # The names that hold percentiles.
        self.from_0_to_100: set[str] = set()
        self.references = {key: references(entry) for key, entry in self.entries.items()}

    def methodology(self, known_texts: dict[str, str] | None = None) -> Methodology:
        if any(not problem.is_warning for problem in self.problems):
            raise SpecError(self.problems)
        own = self.contents
        checked = (self.scope, self.lines, in_order(self.problems), known_texts or {})
        return Methodology(own.header, own.entries, own.places, own.provisions, *checked)

    def run(self) -> None:
        contents = self.contents
        for key, entry in self.entries.items():
            self._check_names(key, entry)
        for name, entry in self.entries.items():
            if isinstance(entry, Input | Parameter | LoadedTable):
                with self._reporting(name, contents.place(name)):
                    self._declare(name, entry)
        for name in self._rule_order():
            self._check_rule(name, contents.rules[name])
        for key, entry in self.entries.items():
            for check_link in check_links(key, entry, contents, self.scope) if self._is_sound(key) else ():
                with self._reporting(key, contents.place(key)):
                    check_link()
        if not self.broken and not contents.services:
            self.problems.append(Problem(contents.place("id"), "No rule is a service. Give one 'service: true'."))

    def _is_sound(self, key: str) -> bool:
        return self.broken.isdisjoint([key, *self.references[key]])

    @contextmanager
    def _reporting(self, key: str, place: Place) -> Iterator[None]:
        try:
            yield
        except StepError as error:
            self.problems.append(self._problem(error, place))
            self.broken.add(key)
        self.problems += [replace(self._problem(warning, place), is_warning=True) for warning in self.scope.warnings]
        self.scope.warnings.clear()

    def _problem(self, error: StepError, place: Place) -> Problem:
        place = place_of(error.at.source, place) if error.at else place
        if error.parameter is None:
            return Problem(place, str(error))
        value = place_of(self.contents.parameters[error.parameter].value.source, self.contents.place(error.parameter))
        return Problem(value, str(error), also=(f"'{error.parameter}' is used here.", place))

    def _check_names(self, key: str, entry: Titled) -> None:
        known = self.contents.definitions.keys() | self.broken
        arguments = arguments_of(entry)
        unknown = [
            name for name in [*self.references[key], *(n for a in arguments for n in a.names)] if name not in known
        ]
        if isinstance(entry, Rule):
            arguments += [argument for line in entry.steps for argument in line.arguments]
        for name in dict.fromkeys(unknown):
            self.broken.add(key)
            users: list[Argument | None] = [argument for argument in arguments if name in argument.names]
            for argument in users or [None]:
                place = _place_of_name(name, argument, self.contents.place(key))
                self.problems.append(Problem(place, _unknown(name, argument, known)))

    def _declare(self, name: str, definition: Input | Parameter | LoadedTable) -> None:
        types = self.scope.types
        if isinstance(definition, Input):
            types[name] = Type(definition.kind, definition.unit.unit, definition.step)
        elif isinstance(definition, LoadedTable):
            unit = definition.unit
            self._set_type(name, Type("schedule", unit.unit) if unit else Type("curve", columns=definition.units))
        else:
            if quantity := definition.value.quantity:
                types[name] = Type("number", quantity.unit, constant=quantity.base)
            elif definition.value.switch is not None:
                types[name] = Type("number", constant=float(definition.value.switch), is_condition=True)
            check_parameter(name, definition, self.scope)

    def _rule_order(self) -> list[str]:
        rules = {name: rule for name, rule in self.contents.rules.items() if name in self.entries}
        graph = {name: [used for used in self.references[name] if used in rules] for name in rules}
        while True:
            try:
                return list(TopologicalSorter(graph).static_order())
            except CycleError as error:
                cycle = error.args[1][::-1]
                message = f"'{cycle[0]}' depends on itself: {' -> '.join(cycle)}."
                self.problems.append(Problem(self.contents.place(cycle[0]), message))
                self.broken.update(cycle)
                graph |= {name: [] for name in cycle}

    def _check_rule(self, name: str, rule: Rule) -> None:
        checked: list[CheckedLine] = []
        remainder: StepsAfterMistake | None = None
        for line in rule.steps:
            before, count = checked[-1].after if checked else None, len(checked)
            if self._can_check(line):
                with self._reporting(name, line.place):
                    if remainder:
                        remainder.check(line)
                    else:
                        checked.append(self._check_line(line, before))
                        self.scope.warnings += step_warnings(checked[-1], self.contents, self.scope)
            if len(checked) == count:
                remainder = remainder or StepsAfterMistake(self.scope, before.unit if before else None)
                remainder.pass_over(line)
        self.problems += floor_above_cap(checked, self.scope)
        if remainder or not self._is_sound(name):
            self.broken.add(name)
            return
        self.lines[name] = tuple(checked)
        self._set_type(name, checked[-1].after)

    def _can_check(self, line: Line) -> bool:
        known = self.contents.definitions
        return line is not UNREADABLE and all(name in known and name not in self.broken for name in line.names)

    def _set_type(self, name: str, found: Type) -> None:
        is_percentile = name in self.from_0_to_100 and found.unit == PLAIN
        self.scope.types[name] = replace(found, unit=PERCENTILE) if is_percentile else found

    def unit_of(self, formula: Formula) -> Unit | None:
        """None for a formula that is faulty, or that uses something faulty."""
        with suppress(StepError):
            return self.scope.type_of(formula).unit if self.broken.isdisjoint(formula.names) else None
        return None

    def _check_line(self, line: Line, before: Type | None) -> CheckedLine:
        step, when = line.step, line.when
        step.require_order(before)
        if before and not step.follows and not when:
            raise StepError(
                f"'{step.key}' starts afresh, which throws away the steps above. "
                "Move it to the top, give it a 'when', or use a step such as 'floor' or 'add'."
            )
        for argument in line.arguments:
            if isinstance(argument, Setting):
                self.scope.setting(argument)
        after = step.check(before or Type("number"), self.scope)
        if when is None:
            return CheckedLine(line, before, after, is_active=True, blends=False)
        step.check_limited(before, self.scope)
        limited = when.check(before, after, self.scope)
        return CheckedLine(line, before, limited, not when.is_never(self.scope), bool(before and blends(before, after)))


def _label(title: str, entry: Definition) -> str:
    """How a sentence names something: a service by its title, and the rest as 'the ...'."""
    if isinstance(entry, Rule) and entry.service:
        return title
    first, *others = words = title.split()
    if first.lower() == "the":
        return f"the{title[3:]}"
    if others and all(word[0].isupper() and not word.isupper() and "-" not in word for word in words):
        # A defined term, capitalised throughout.
        return f"the {title}"
    return f"the {title[0].lower()}{title[1:]}" if first[1:] == first[1:].lower() else f"the {title}"


def _place_of_name(name: str, argument: Argument | None, otherwise: Place) -> Place:
    place = place_of(argument.source, otherwise) if argument else otherwise
    found = re.compile(rf"\b{re.escape(name)}\b").search(place.text, place.column - 1) if argument else None
    return replace(place, column=found.start() + 1) if found else place


def _unknown(name: str, argument: Argument | None, known: Set[str]) -> str:
    if isinstance(argument, Setting) and argument.text == name:
        return argument.say_unknown(known)
    return f"Nothing is named '{name}'.{suggest(name, known)}"
