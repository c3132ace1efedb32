"""One spec on one history, run again with an alternative in place of one assumption."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from reservebook.engine.evaluation import Evaluation
from reservebook.engine.result import Period, Result
from reservebook.errors import DataError
from reservebook.spec.alternatives import Alternative, Choice, choices_in, with_alternative
from reservebook.spec.definitions import Parameter, Rule
from reservebook.spec.methodology import Methodology
from reservebook.steps.arguments import Rename

# What makes an assumption the same one on another date or in another spec: its entry, and what it says.
Identity = tuple[str, str]


@dataclass(frozen=True, eq=False)
class Found:
    """An assumption that a result rests on."""

    choice: Choice
    # The spec as it stood on the first day with this assumption, with the definitions of its estimates.
    state: Methodology
    first_day: date
    services: tuple[str, ...]


class VariedSpec:
    """`rename` gives the names under which this spec's entries are compared with another's."""

    def __init__(self, result: Result, rename: Rename = str) -> None:
        self.result, self.spec, self.rename = result, result.spec, rename
        self.means = {name: result.mean(name) for name in result.services}
        self.found: dict[Identity, Found] = {}
        for identity, found in self._assumed():
            first = self.found.get(identity, found)
            self.found[identity] = replace(first, services=tuple(dict.fromkeys(first.services + found.services)))

    def means_with(self, identity: Identity, alternative: Alternative) -> Mapping[str, float]:
        """Each service's mean. Only the steps that depend on the assumption are computed again.

        Invariants are not tested, since an alternative that breaks one still shows what the assumption is worth.
        """
        periods = tuple(self._period_with(period, identity, alternative) for period in self.result.periods)
        result, services = replace(self.result, periods=periods), self.found[identity].services
        for name in services:
            values = result.timeline([name])[1][name] if result.is_series(name) else result.grid(name)
            if np.isnan(values).all() or (np.isnan(values).any() and not result.is_series(name)):
                raise DataError(f"It leaves {name} without values.")
        return self.means | {name: result.mean(name) for name in services}

    def _period_with(self, period: Period, identity: Identity, alternative: Alternative) -> Period:
        old, found = period.evaluation, self.found[identity]
        state, key = old.methodology, found.choice.key
        choice = next((own for own in choices_in(state, [key]) if self._identity(state, own) == identity), None)
        if choice is None:
            return period
        # The estimates already stand among its rules, and joining them again would take most of the time.
        changed = replace(with_alternative(state, choice, alternative), estimates=None)
        new = Evaluation(changed, old.history, old.year, min_coverage=old.min_coverage, cache=old.cache)
        new.compute(name for name in found.services if name in period.outputs)
        return period._replace(evaluation=new)

    def _assumed(self) -> Iterator[tuple[Identity, Found]]:
        for period in self.result.periods:
            evaluation, state = period.evaluation, period.evaluation.methodology
            needs = {name: evaluation.needed_for([name]) for name in self.result.services if name in period.outputs}
            for choice in choices_in(state, set().union(*needs.values())):
                services = tuple(name for name, keys in needs.items() if choice.key in keys)
                yield self._identity(state, choice), Found(choice, state, period.first_day, services)

    def _identity(self, state: Methodology, choice: Choice) -> Identity:
        entry = state.entries[choice.key]
        if not isinstance(entry, Rule):
            text = entry.value.meaning(str) if isinstance(entry, Parameter) else state.meaning(choice.key)
        elif choice.step is None:
            text = choice.reason
        else:
            texts = [line.meaning(self.rename) for line in entry.steps[: choice.step + 1]]
            text = f"{texts[-1]} {texts.count(texts[-1])}"
        return self.rename(choice.key), text
