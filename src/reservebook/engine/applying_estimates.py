"""Choosing the methodology to run on a history: the spec's own, or one with its estimates in place."""

from weakref import WeakKeyDictionary

from reservebook.history.store import History
from reservebook.spec.methodology import Methodology

# The result is an ordinary methodology, so runs, traces and backtests need know nothing of estimates.
_REWRITTEN: WeakKeyDictionary[History, dict[Methodology, Methodology]] = WeakKeyDictionary()
_MOST_KEPT = 32


def with_estimates(state: Methodology, history: History | None) -> Methodology:
    """The methodology to run on a history. Without estimates, that is the one given."""
    if state.estimates is None or history is None:
        return state
    from reservebook.engine.estimate_rewriting import Rewriting, Rewritten

    if isinstance(state, Rewritten):
        return state
    known = _REWRITTEN.setdefault(history, {})
    if state not in known:
        if len(known) >= _MOST_KEPT:
            del known[next(iter(known))]
        known[state] = Rewriting(state, state.estimates, history).methodology()
    return known[state]
