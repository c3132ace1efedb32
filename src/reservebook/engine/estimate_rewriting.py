"""Rewriting a methodology for one history, so that estimates stand in for what that history cannot give."""

from contextlib import suppress
from dataclasses import replace
from graphlib import TopologicalSorter

from reservebook.engine.inputs import need_of
from reservebook.errors import DataError
from reservebook.history.store import History
from reservebook.spec.definitions import Line, Rule
from reservebook.spec.estimates import Estimates
from reservebook.spec.joining_estimates import join
from reservebook.spec.methodology import CheckedLine, Methodology
from reservebook.steps.arguments import Name
from reservebook.steps.base import Step
from reservebook.steps.estimate import AsRead, Estimate


class Rewritten(Methodology):
    """A methodology with its estimates already in place."""


class Rewriting:
    def __init__(self, state: Methodology, estimates: Estimates, history: History) -> None:
        joined = join(state, estimates)
        self.state, self.candidates = joined.methodology, joined.candidates
        self.present = _inputs_present(self.state, history)
        self.entries, self.lines = dict(self.state.entries), dict(self.state.lines)
        scope = self.state.scope
        self.scope = replace(scope, types=dict(scope.types), labels=dict(scope.labels))
        self._available: dict[str, bool] = {}

    def methodology(self) -> Methodology:
        state = self.state
        supplied = {
            target: usable
            for target, rules in self.candidates.items()
            if (usable := [rule for rule in rules if self._is_available(rule)])
        }
        for name, own in state.inputs.items():
            # An input that is estimated becomes a rule, which a fallback cannot name.
            if own.fallback and name in supplied:
                # An estimate comes nearer than a fallback, which then fills what the estimates leave.
                self.entries[name] = own.model_copy(update={"fallback": None})
                supplied[name] += [own.fallback.text] * self._is_available(own.fallback.text)
            elif own.fallback and own.fallback.text in supplied:
                self.entries[name] = own.model_copy(update={"fallback": None})
                if name not in self.present:
                    reason = f"The history has no {name}, so {own.fallback.text} stands in for it."
                    self.entries[name] = own.model_copy(update={"assumed": reason})
                    self._replace(name, [self._line(name, AsRead(value=own.fallback))])
        for target, rules in supplied.items():
            lines = self._own_lines(target)
            for rule in rules:
                lines.append(self._line(target, Estimate(rule=Name(rule), fills_gaps=bool(lines)), bool(lines)))
            self._replace(target, lines)
        uses = {rule: [name for own in lines for name in own.line.names] for rule, lines in self.lines.items()}
        ordered = {rule: self.lines[rule] for rule in TopologicalSorter(uses).static_order() if rule in self.lines}
        parts = (state.header, self.entries, state.places, state.provisions, self.scope, ordered)
        return Rewritten(*parts, state.warnings, estimates=state.estimates)

    def _is_available(self, name: str) -> bool:
        """Whether the history can give a name, by its own definition or by an estimate."""
        if name not in self._available:
            own = self.state.inputs.get(name)
            self._available[name] = (
                bool(own and own.if_absent)
                or self._can_be_computed(name)
                or any(map(self._is_available, self.candidates.get(name, ())))
            )
        return self._available[name]

    def _can_be_computed(self, name: str) -> bool:
        if own := self.state.inputs.get(name):
            return name in self.present or bool(own.fallback and self._is_available(own.fallback.text))
        return all(map(self._is_available, self.state.uses.get(name, ())))

    def _own_lines(self, target: str) -> list[CheckedLine]:
        """The steps that give the measured value, if the history can feed them."""
        if not (target in self.present if target in self.state.inputs else self._can_be_computed(target)):
            return []
        if target in self.lines:
            return list(self.lines[target])
        alias = f"{target}_as_measured"
        self.entries[alias] = self.entries[target].model_copy(update={"column": self.state.column(target)})
        self.scope.types[alias] = self.scope.types[target]
        self.scope.labels[alias] = f"{self.scope.labels[target]} as measured"
        return [self._line(target, AsRead(value=Name(alias)))]

    def _line(self, name: str, step: Step, follows: bool = False) -> CheckedLine:
        found = self.scope.types[name]
        place = self.state.place(step.rule.text if isinstance(step, Estimate) else name)
        return CheckedLine(Line(step, place=place), found if follows else None, found, is_active=True, blends=False)

    def _replace(self, name: str, lines: list[CheckedLine]) -> None:
        old, steps = self.entries[name], tuple(checked.line for checked in lines)
        rule = old if isinstance(old, Rule) else Rule.model_construct(title=old.title, steps=steps)
        # What the spec assumes of a rule's own steps does not hold of an estimate that takes their place.
        is_own = not isinstance(steps[0].step, Estimate)
        self.entries[name] = rule.model_copy(update={"steps": steps, "assumed": old.assumed if is_own else None})
        self.lines[name] = tuple(lines)


def _inputs_present(state: Methodology, history: History) -> set[str]:
    """An input that is there but cannot be read counts as present, so that no estimate hides the fault."""
    needs = {name: need_of(state, name) for name in state.inputs}
    with suppress(DataError):
        history.read(list(needs.values()))
    present = set(needs)
    for name, need in needs.items():
        with suppress(DataError):
            if not history.read([need]):
                present.remove(name)
    return present
