"""Evaluating rules step by step. Runs, traces, examples and backtests all go through here."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from reservebook.engine.applying_estimates import with_estimates
from reservebook.engine.cache import Cache, Outcome, digest, key_of, share_key
from reservebook.engine.inputs import Reading, read_inputs
from reservebook.engine.look_ahead import refuse_look_ahead
from reservebook.errors import DataError
from reservebook.history.store import History
from reservebook.spec.contents import reachable
from reservebook.spec.methodology import CheckedLine, Methodology
from reservebook.steps import Context, Formula
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE
from reservebook.values.calendar import Clock
from reservebook.values.kinds import Arithmetic, Value
from reservebook.values.spans import Periods, listing

if TYPE_CHECKING:
    from reservebook.engine.estimates_used import Usage


class StepRecord(NamedTuple):
    """What one step was given and what it gave."""

    checked: CheckedLine
    before: Value | None
    outcome: Outcome


class Evaluation:
    """One methodology on one history for one year. Values are in base units, and computed when first asked for.

    `given` supplies values for inputs or rules, in place of reading or computing them.
    """

    def __init__(
        self,
        methodology: Methodology,
        history: History | None,
        year: int,
        *,
        min_coverage: float = DEFAULT_MIN_COVERAGE,
        cache: Cache | None = None,
        given: Mapping[str, Value] | None = None,
    ) -> None:
        self.methodology = with_estimates(methodology, history)
        self.history = history
        self.year = year
        self.as_of = history.as_of if history else None
        self.min_coverage = min_coverage
        self.clock = Clock(methodology.header.time_zone)
        self.cache = cache or Cache()
        self.readings: dict[str, Reading] = {}
        self.given = dict(given or {})
        self._values: dict[str, Value] = dict(self.given)
        self._keys = {
            name: key_of("given", name, digest(value), share_key(value)) for name, value in self.given.items()
        }
        self._outcomes: dict[str, list[Outcome]] = {}
        self._asked: set[str] = set()
        self._usage: Usage | None = None

    def value(self, name: str) -> Value:
        if name not in self._values:
            self.compute([name])
        return self._values[name]

    def formula(self, formula: Formula) -> Arithmetic:
        self.compute(formula.names)
        return self.context().value(formula)

    def needed_for(self, names: Iterable[str]) -> set[str]:
        """These names and all that they rest on. What was computed for an estimate that went unused is left out."""
        return set(filter(self.is_in_use, self._reachable(names)))

    def is_in_use(self, name: str) -> bool:
        return self.methodology.estimates is None or name not in self._keys or name in self.usage.days

    @property
    def usage(self) -> "Usage":
        """Which days of which estimates reach what has been asked for so far."""
        if self._usage is None:
            from reservebook.engine.estimates_used import usage_of

            self._usage = usage_of(self.methodology, self._asked, self._outcomes.__getitem__)
        return self._usage

    def compute(self, names: Iterable[str]) -> None:
        methodology, names = self.methodology, list(names)
        pending = self._reachable(names) - self._keys.keys()
        self._read([name for name in methodology.inputs if name in pending], names)
        for name in pending & methodology.parameters.keys():
            found = methodology.scope.types.get(name)
            self._keys[name] = key_of(name, methodology.meaning(name), repr(found))
            if found and found.constant is not None:
                self._values[name] = found.constant
        for name in pending & methodology.tables.keys():
            self._values[name] = methodology.tables[name].data
            self._keys[name] = key_of(name, digest(self._values[name]), repr(methodology.type_of(name)))
        for name in methodology.lines:
            if name in pending:
                records, self._keys[name] = self._run_rule(name)
                self._values[name] = records[-1].outcome.value
                self._outcomes[name] = [record.outcome._replace(value=0.0) for record in records]
        if methodology.estimates and not self._asked.issuperset(names):
            self._asked.update(names)
            self._usage = None

    def records(self, rule: str) -> list[StepRecord]:
        """Each step of a rule with its values. They are fetched anew, so that a run need not hold them all."""
        self.value(rule)
        return self._run_rule(rule)[0]

    def notes(self, names: Iterable[str]) -> list[str]:
        """What a reader of these values should be told."""
        needed = self.needed_for(names)
        found = [note for name, reading in self.readings.items() if name in needed for note in reading.notes]
        rules = (name for name in self.methodology.lines if name in needed)
        found += [note for name in rules for outcome in self._outcomes.get(name, ()) for note in outcome.notes]
        estimates = self.methodology.estimates
        if estimates and estimates.header.about and needed & self.usage.supplied.keys():
            found.insert(0, f"{estimates.id}: {estimates.header.about}")
        return list(dict.fromkeys(found))

    def context(self, rule: str = "", checked: CheckedLine | None = None) -> Context:
        present = {reading.source: reading.value for reading in self.readings.values() if reading.source}
        inputs = present | {name: value for name, value in self.given.items() if name in self.methodology.inputs}
        scope, current = self.methodology.scope, checked.before if checked else None
        return Context(
            scope, self.clock, self.year, self.min_coverage, self.value, current, rule, inputs, as_of=self.as_of
        )

    def _reachable(self, names: Iterable[str]) -> set[str]:
        return reachable(names, lambda name: () if name in self.given else self.methodology.uses.get(name, ()))

    def _read(self, inputs: list[str], wanted: list[str]) -> None:
        own = self.methodology.inputs
        unread = []
        for name in inputs:
            fallback = own[name].fallback
            if fallback and fallback.text in self.given and self.history is None:
                self._values[name], self._keys[name] = self.given[fallback.text], self._keys[fallback.text]
            else:
                unread.append(name)
        found = read_inputs(self.methodology, unread, self.history)
        if missing := [name for name, reading in found.items() if not reading.source and not own[name].if_absent]:
            raise DataError(f"The history has no {listing(missing, 'or')}, needed for {listing(wanted)}.")
        for name, reading in found.items():
            self.readings[name], self._values[name] = reading, reading.value
            self._keys[name] = key_of(name, reading.source, reading.key, repr(self.methodology.type_of(name)))

    def _run_rule(self, name: str) -> tuple[list[StepRecord], str]:
        key = key_of(name, self.year, self.min_coverage, self.clock.time_zone, self.as_of)
        records: list[StepRecord] = []
        for checked in self.methodology.lines[name]:
            before = records[-1].outcome.value if records else None
            if not checked.is_active and before is not None:
                records.append(StepRecord(checked, before, Outcome(before)))
                continue
            key = key_of(key, checked.line.text, *(self._keys[used] for used in checked.line.names))
            outcome = self.cache.get(key)
            if outcome is None:
                outcome = self._run_step(name, checked, before)
                self.cache.put(key, outcome)
            records.append(StepRecord(checked, before, outcome))
        return records, key

    def _run_step(self, rule: str, checked: CheckedLine, before: Value | None) -> Outcome:
        context, line = self.context(rule, checked), checked.line
        refuse_look_ahead(self.methodology.lines, line, context)
        value = line.step.run(0.0 if before is None else before, context)
        if line.when:
            value = line.when.limit(before, value, checked.blends, context)
        return Outcome(value, tuple(context.notes), context.details, Periods.union(context.days_read))
