"""Which inputs a rule needs, and what can run on a given history."""

from collections.abc import Iterable, Sequence, Set

from reservebook.errors import DataError
from reservebook.history.need import Need
from reservebook.history.store import History
from reservebook.spec.methodology import Methodology
from reservebook.values.spans import listing


def inputs_for(methodology: Methodology, names: Iterable[str]) -> list[str]:
    needed = methodology.needed_for(names)
    return [name for name in methodology.inputs if name in needed]


def need_of(methodology: Methodology, name: str) -> Need:
    found = methodology.inputs[name]
    return Need(name, found.kind, found.step, methodology.header.time_zone, found.combine, found.unit.text)


def missing_inputs(methodology: Methodology, rule: str, available: Set[str]) -> list[str]:
    """The inputs without which a rule cannot run. An input with a fallback is missing only if both are."""
    missing = []
    for name in inputs_for(methodology, [rule]):
        found = methodology.inputs[name]
        last_resort = found.fallback.text if found.fallback else name
        if not (found.if_absent or name in available or last_resort in available):
            missing.append(last_resort)
    return list(dict.fromkeys(missing))


def require_inputs(states: Sequence[Methodology], wanted: Sequence[str], history: History) -> None:
    """Read what the rules need, or say what is missing, which rules need it, and which services can still run."""
    absent: set[str] = set()
    unusable: dict[str, str] = {}
    for state in states:
        _try_reading(state, inputs_for(state, wanted), history, absent, unusable)
    if not any(_lacking(states, rule, history.names - absent, unusable) for rule in wanted):
        return
    services = list(dict.fromkeys(name for state in states for name in state.services))
    others = [name for state in states for name in state.other_outputs if inputs_for(state, [name])]
    for state in states:
        _try_reading(state, inputs_for(state, [*services, *others]), history, absent, unusable)
    available = history.names - absent
    lacking = {rule: _lacking(states, rule, available, unusable) for rule in (*services, *others, *wanted)}
    groups: dict[tuple[str, ...], list[str]] = {}
    for name in dict.fromkeys(name for rule in wanted for name in lacking[rule]):
        groups.setdefault(tuple(rule for rule in wanted if name in lacking[rule]), []).append(name)
    lines = [f"{states[0].header.id} cannot run on {history.label}:"]
    for rules, names in groups.items():
        needed = f"needed for {listing(list(rules))}"
        if missing := [name for name in names if name not in unusable]:
            lines.append(f"  missing {listing(missing)}, {needed}")
        lines += [f"  cannot use {name}, {needed}: {unusable[name]}" for name in names if name in unusable]
    runnable = [rule for rule in services if not lacking[rule]]
    runnable = runnable or [rule for rule in dict.fromkeys(others) if not lacking[rule]]
    options = " ".join(f"--service {rule}" for rule in runnable)
    lines.append(f"These can still run: {listing(runnable)} ({options})." if runnable else "No service can run on it.")
    raise DataError("\n".join(lines))


def _try_reading(
    state: Methodology, names: list[str], history: History, absent: set[str], unusable: dict[str, str]
) -> None:
    """Read inputs, and the fallbacks of absent ones, noting each that holds nothing or cannot be used."""
    names = [name for name in names if name not in unusable]
    try:
        absent.update(set(names) - history.read([need_of(state, name) for name in names]).keys())
    except DataError as error:
        if len(names) == 1:
            unusable[names[0]] = str(error)
        for name in names if len(names) > 1 else ():
            _try_reading(state, [name], history, absent, unusable)
        return
    if fallbacks := [own.text for name in names if name in absent and (own := state.inputs[name].fallback)]:
        _try_reading(state, fallbacks, history, absent, unusable)


def _lacking(states: Sequence[Methodology], rule: str, available: Set[str], unusable: dict[str, str]) -> list[str]:
    found = []
    for state in states:
        found += missing_inputs(state, rule, available)
        for name in inputs_for(state, [rule]):
            fallback = state.inputs[name].fallback
            source = fallback.text if fallback and name not in available else name
            found += [source] if source in unusable else []
    return list(dict.fromkeys(found))
