"""Which inputs a rule needs, and what can run on a given history."""

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field, replace

from reservebook.engine.applying_estimates import with_estimates
from reservebook.engine.inputs import need_of, read_by_name
from reservebook.errors import DataError, ReservebookError
from reservebook.history.store import History
from reservebook.spec.methodology import Methodology
from reservebook.values.calendar import show_step
from reservebook.values.spans import listing

_MOST_NAMED = 6


class MissingInputs(DataError):  # noqa: N818
    """The history lacks inputs. `estimates` names shipped estimates that would supply them all, if there are any."""

    def __init__(self, message: str, estimates: str | None = None) -> None:
        super().__init__(message)
        self.estimates = estimates


def inputs_for(methodology: Methodology, names: Iterable[str]) -> list[str]:
    needed = methodology.needed_for(names)
    return [name for name in methodology.inputs if name in needed]


def missing_inputs(methodology: Methodology, rule: str, columns: Set[str], absent: Set[str] = frozenset()) -> list[str]:
    """The inputs without which a rule cannot run. An input with a fallback is missing only if both are."""
    missing = []
    for name in inputs_for(methodology, [rule]):
        found = methodology.inputs[name]
        choices = [name, found.fallback.text] if found.fallback else [name]
        if not (found.if_absent or any(methodology.column(own) in columns and own not in absent for own in choices)):
            missing.append(choices[-1])
    return list(dict.fromkeys(missing))


def require_inputs(states: Sequence[Methodology], wanted: Sequence[str], history: History) -> None:
    """Read what the rules need, or say what is missing, which services can still run, and which estimates would do."""
    # One pass for all the year's states keeps every core busy. The survey finds which input an error is about.
    with suppress(DataError):
        history.read([need_of(state, name) for state in states for name in inputs_for(state, wanted)])
    survey = _Survey(states, history)
    if not (lacking := survey.lacking(wanted)):
        return
    estimates = estimates_that_serve(states, wanted, history)
    known = f" as of {history.as_of}" if history.as_of else ""
    helped = f" with the estimates {states[0].estimates.id}" if states[0].estimates else ""
    lines = [f"{states[0].header.id} cannot run on {history.label}{known}{helped}:"]
    if estimates:
        more = f" and {len(lacking) - _MOST_NAMED} more inputs" if lacking[_MOST_NAMED:] else ""
        declared = dict.fromkeys(name for state in states for name in state.inputs)
        names = [survey.label(name) for name in declared if name in lacking][:_MOST_NAMED]
        lines.append(f"  missing {', '.join(names) + more if more else listing(names)}")
    else:
        lines += survey.by_rule(wanted)

    services = list(dict.fromkeys(name for state in states for name in state.services))
    others = list(dict.fromkeys(name for state in states for name in state.other_outputs if inputs_for(state, [name])))
    runnable = [rule for rule in services if not survey.lacking([rule])]
    runnable = runnable or [rule for rule in others if not survey.lacking([rule])]
    if runnable:
        options = " ".join(f"--service {rule}" for rule in runnable)
        lines.append(f"These can still run: {listing(runnable)} ({options}).")
    elif not estimates:
        lines.append("No service can run on it.")
    if estimates:
        lines.append(f"It runs with --estimates {estimates}, which estimates what is missing and says so.")
    raise MissingInputs("\n".join(lines), estimates)


def estimates_that_serve(states: Sequence[Methodology], wanted: Sequence[str], history: History) -> str | None:
    """The shipped estimates with which these rules would have all their inputs."""
    from reservebook.spec.estimates import load_estimates, shipped_estimates

    for name in () if states[0].estimates else shipped_estimates():
        with suppress(ReservebookError):
            estimates = load_estimates(name)
            helped = [with_estimates(replace(state, estimates=estimates), history) for state in states]
            fits = estimates.header.time_zone in (None, states[0].header.time_zone)
            if fits and not _Survey(helped, history).lacking(wanted):
                return name
    return None


@dataclass
class _Survey:
    """Reads inputs as they are asked about, and remembers those that hold nothing or cannot be used."""

    states: Sequence[Methodology]
    history: History
    absent: set[str] = field(default_factory=set)
    unusable: dict[str, str] = field(default_factory=dict)

    def lacking(self, rules: Sequence[str]) -> list[str]:
        found = []
        for state in self.states:
            self._read(state, inputs_for(state, rules))
            for rule in rules:
                found += missing_inputs(state, rule, self.history.names, self.absent)
            for name in inputs_for(state, rules):
                fallback = state.inputs[name].fallback
                source = fallback.text if fallback and name in self.absent else name
                found += [source] if source in self.unusable else []
        return list(dict.fromkeys(found))

    def label(self, name: str) -> str:
        """An input's column, with the step asked for if the history has that column at another."""
        state = next(state for state in self.states if name in state.inputs)
        column, step = state.column(name), state.inputs[name].step
        too_coarse = step and column in self.history.names and (state.estimates or name in self.unusable)
        return f"{column} every {show_step(step)}" if too_coarse else column

    def by_rule(self, wanted: Sequence[str]) -> list[str]:
        lacking = {rule: self.lacking([rule]) for rule in wanted}
        groups: dict[tuple[str, ...], list[str]] = {}
        for name in dict.fromkeys(name for names in lacking.values() for name in names):
            groups.setdefault(tuple(rule for rule in wanted if name in lacking[rule]), []).append(name)
        lines = []
        for rules, names in groups.items():
            needed = f"needed for {listing(list(rules))}"
            if missing := [self.label(name) for name in names if name not in self.unusable]:
                lines.append(f"  missing {listing(missing)}, {needed}")
            lines += [
                f"  cannot use {name}, {needed}: {self.unusable[name]}" for name in names if name in self.unusable
            ]
        return lines

    def _read(self, state: Methodology, names: list[str]) -> None:
        names = [name for name in names if name not in self.unusable]
        try:
            self.absent.update(set(names) - read_by_name(state, names, self.history).keys())
        except DataError as error:
            if len(names) == 1:
                self.unusable[names[0]] = str(error)
            for name in names if len(names) > 1 else ():
                self._read(state, [name])
            return
        if fallbacks := [own.text for name in names if name in self.absent and (own := state.inputs[name].fallback)]:
            self._read(state, fallbacks)
