"""The plausible alternatives to what a spec assumes: listing them, checking them, and putting one in its place."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from reservebook.errors import suggest
from reservebook.spec.checker import check, check_again
from reservebook.spec.contents import Contents
from reservebook.spec.definitions import Line, LoadedTable, Parameter, Rule, Scaling, Titled
from reservebook.spec.literals import ParameterValue
from reservebook.spec.methodology import Methodology
from reservebook.spec.overrides import read_against
from reservebook.spec.problems import Place, Problem, SpecError
from reservebook.spec.resolve import with_defaults
from reservebook.spec.yaml_nodes import place_of
from reservebook.steps.arguments import arguments_of
from reservebook.values.curve import Curve
from reservebook.values.units import PERCENT, PLAIN

Alternative = ParameterValue | Scaling | Line | Literal["omit"]
# Each alternative is kept with its result, so that no other object can take its id.
_CHECKED: WeakKeyDictionary[Methodology, dict[tuple[str, int], tuple[Alternative, Methodology]]] = WeakKeyDictionary()


class Choice(NamedTuple):
    """An assumed entry, or an assumed step of a rule."""

    key: str
    # The step's position in its rule, from 0. None for the entry as a whole.
    step: int | None
    reason: str
    alternatives: tuple[Alternative, ...]

    @property
    def name(self) -> str:
        return self.key if self.step is None else f"{self.key}.step{self.step + 1}"


def choices_in(state: Methodology, keys: Iterable[str]) -> Iterator[Choice]:
    """What is assumed in these entries, in the order of the spec. A step that is switched off is left out."""
    wanted = set(keys)
    for key, entry in state.entries.items():
        if key not in wanted:
            continue
        steps = [(n, own.line) for n, own in enumerate(state.lines.get(key, ())) if own.is_active]
        # A step's alternatives may rest on its rule's reason, and then stand for the rule.
        if entry.assumed and not any(line.alternatives and not line.assumed for _, line in steps):
            yield Choice(key, None, entry.assumed, getattr(entry, "alternatives", ()))
        elif isinstance(entry, LoadedTable) and entry.marked:
            yield Choice(key, None, "Some of its cells are uncertain or filled in.", ())
        for number, line in steps:
            if reason := line.assumed or (line.alternatives and entry.assumed):
                yield Choice(key, number, reason, line.alternatives)


def changed_entry(state: Methodology, choice: Choice, alternative: Alternative, warnings: list[Problem]) -> Titled:
    """The entry with an alternative in place. It has yet to be checked with the rest of the spec."""
    entry = state.entries[choice.key]
    try:
        if isinstance(entry, Parameter) and isinstance(alternative, ParameterValue):
            place = _place(state, choice, alternative)
            value = read_against(choice.key, alternative, state, place, warnings, in_spec=True)
            return entry.model_copy(update={"value": value})
        if isinstance(entry, LoadedTable) and isinstance(alternative, Scaling):
            return _scaled(entry, alternative)
        if isinstance(entry, Rule) and choice.step is not None:
            return with_defaults(_with_step(entry, choice.step, alternative), frozenset(state.parameters))
        raise ValueError(f"This is no alternative to '{choice.key}'.")
    except ValueError as error:
        raise SpecError([Problem(_place(state, choice, alternative), str(error))]) from None


def with_entry(state: Methodology, key: str, entry: Titled) -> Methodology:
    """The methodology with one entry changed, and checked again as far as that is needed."""
    if isinstance(entry, Parameter):
        changed = check_again(state, {key: entry})
    elif isinstance(entry, LoadedTable):
        changed = replace(state, entries=state.entries | {key: entry}, known_texts={})
    else:
        changed = check(Contents(state.header, state.entries | {key: entry}, state.places, state.provisions))
    return replace(changed, estimates=state.estimates)


def with_alternative(state: Methodology, choice: Choice, alternative: Alternative) -> Methodology:
    """The methodology with an alternative in place. A report asks several times for each, to word it and to run it."""
    # Alternatives that are equal, as 0.5 and 50% are, may still be worded apart.
    known, key = _CHECKED.setdefault(state, {}), (choice.name, id(alternative))
    if key not in known:
        known[key] = alternative, with_entry(state, choice.key, changed_entry(state, choice, alternative, []))
    return known[key][1]


def in_words(state: Methodology, choice: Choice, alternative: Alternative) -> str:
    """An alternative for a reader: a value with its unit, a table's scale, or a step's sentence."""
    if isinstance(alternative, Scaling):
        column = f"{alternative.column.replace('_', ' ')} at " if alternative.column else ""
        return f"{column}{PERCENT.show(alternative.scale.quantity.base)} of the table"
    if isinstance(alternative, str):
        return "Leave this step out."
    try:
        changed = with_alternative(state, choice, alternative)
    except SpecError:
        return alternative.text if isinstance(alternative, ParameterValue) else alternative.place.text.strip(" -")
    if isinstance(entry := changed.entries[choice.key], Rule) and choice.step is not None:
        return changed.sentence(entry.steps[choice.step])
    return changed.scope.shown(choice.key)


def as_typed(entry: Titled) -> str:
    """An entry's alternatives, or those of a rule's steps, without the rest of the spec. For comparing two specs."""
    found = []
    for part in entry.steps if isinstance(entry, Rule) else (entry,):
        for own in getattr(part, "alternatives", ()):
            about = own.step if isinstance(own, Line) else own
            words = ", ".join(argument.text for argument in arguments_of(about)) or str(own)
            words += f" of {own.column}" if isinstance(own, Scaling) and own.column else ""
            found.append(f"{own.step.key}: {words}" if isinstance(own, Line) else words)
    return "; ".join(found)


def faulty_alternatives(states: Iterable[Methodology], file: Path) -> list[Problem]:
    """Try each alternative that a file writes. One that is inherited may no longer fit, which is no mistake."""
    problems: list[Problem] = []
    tried: set[Place] = set()
    for state in filter(_is_whole, states):
        for choice in _with_alternatives(state):
            own = [each for each in choice.alternatives if _place(state, choice, each).file == str(file)]
            if own and not choice.reason:
                message = "Only what is assumed has alternatives. Add 'assumed', and say there why they are plausible."
                problems.append(Problem(_place(state, choice, own[0]), message))
            elif places := {_place(state, choice, each) for each in own} - tried:
                tried |= places
                problems += [problem for each in own for problem in _faults(state, choice, each)]
    return problems


def _is_whole(state: Methodology) -> bool:
    """False if a faulty entry was left out. Every alternative would then fail for that mistake, and not its own."""
    return state.rules.keys() <= state.lines.keys() and state.users.keys() <= state.definitions.keys()


def _with_alternatives(state: Methodology) -> Iterator[Choice]:
    for key, entry in state.entries.items():
        if isinstance(entry, Parameter | LoadedTable):
            yield Choice(key, None, entry.assumed or "", entry.alternatives)
        for number, line in enumerate(entry.steps if isinstance(entry, Rule) else ()):
            yield Choice(key, number, line.assumed or entry.assumed or "", line.alternatives)


def _faults(state: Methodology, choice: Choice, alternative: Alternative) -> list[Problem]:
    place, problems = _place(state, choice, alternative), list[Problem]()
    try:
        changed = with_entry(state, choice.key, changed_entry(state, choice, alternative, problems))
    except SpecError as error:
        errors = [problem for problem in error.problems if not problem.is_warning]
        opening = "This alternative cannot be used."
        return [
            own
            if replace(own.place, column=place.column) == place
            else Problem(place, opening, also=(own.message, own.place))
            for own in errors
        ]
    if changed.meaning(choice.key) == state.meaning(choice.key):
        problems.append(Problem(place, "This alternative is the same as what is assumed.", is_warning=True))
    return problems + [warning for warning in changed.warnings if warning.place == place]


def _place(state: Methodology, choice: Choice, alternative: Alternative) -> Place:
    entry, otherwise = state.entries[choice.key], state.place(choice.key)
    if isinstance(alternative, str):
        return entry.steps[choice.step or 0].place if isinstance(entry, Rule) else otherwise
    if isinstance(alternative, Line):
        return alternative.place
    return place_of((alternative.scale if isinstance(alternative, Scaling) else alternative).source, otherwise)


def _with_step(rule: Rule, number: int, alternative: Alternative) -> Rule:
    old, steps = rule.steps[number], list(rule.steps)
    if isinstance(alternative, Line):
        steps[number] = replace(old, step=alternative.step, when=alternative.when or old.when, place=alternative.place)
    elif len(steps) == 1:
        raise ValueError("A rule's only step cannot be left out.")
    else:
        del steps[number]
    return rule.model_copy(update={"steps": tuple(steps)})


def _scaled(table: LoadedTable, scaling: Scaling) -> LoadedTable:
    quantity, data, column = scaling.scale.quantity, table.data, scaling.column
    if quantity.unit != PERCENT and not (quantity.unit == PLAIN and quantity.number <= 5):
        raise ValueError(f"A scale is a percentage of the table, such as 150%, not {quantity}.")
    if quantity.base < 0:
        raise ValueError("A scale cannot be below 0%.")
    if not isinstance(data, Curve):
        if column:
            raise ValueError("A month-by-hour table has no columns, so leave 'column' out.")
        return table.model_copy(update={"data": data.mapped(lambda grid: grid * quantity.base)})
    first, *others = data.columns
    if column is None and len(others) > 1:
        raise ValueError(f"Say which 'column' to scale: {', '.join(data.columns)}.")
    column = column or others[0]
    if column not in data.columns:
        raise ValueError(f"This table has no column '{column}'.{suggest(column, data.columns)}")
    if column == first and not quantity.base:
        raise ValueError("The first column must rise from row to row, so it cannot be scaled to 0%.")
    return table.model_copy(update={"data": Curve(data.columns | {column: data.columns[column] * quantity.base})})
