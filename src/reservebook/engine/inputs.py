"""A spec's inputs, read from a history in base units, with fallbacks applied."""

from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from reservebook.engine.cache import digest
from reservebook.history.need import Need
from reservebook.history.store import History
from reservebook.spec.definitions import Input
from reservebook.spec.methodology import Methodology
from reservebook.values.series import Dated, Forecast, Series

Data = Series | Forecast | Dated
_SERIALS = count()


class _Identity(NamedTuple):
    """A serial number tells values apart in the cache, so the rules need not wait for the hash that results record."""

    serial: int
    digest: Future[str]


# Hashing a long series is slow, and a sweep asks for the same ones again and again.
_IDENTITIES: WeakKeyDictionary[Data, _Identity] = WeakKeyDictionary()


class Reading(NamedTuple):
    value: Data
    # The column it came from: its own, its fallback's, or None if it is absent.
    source: str | None
    # What stands for the values in the cache's keys.
    key: str
    notes: tuple[str, ...]
    digest: Future[str] | None = None

    @property
    def fingerprint(self) -> str:
        return self.digest.result() if self.digest else self.key


def need_of(methodology: Methodology, name: str) -> Need:
    own, zone, picks = methodology.inputs[name], methodology.header.time_zone, methodology.estimates is not None
    return Need(methodology.column(name), own.kind, own.step, zone, own.combine, own.unit.text, picks)


def read_by_name(methodology: Methodology, names: Iterable[str], history: History | None) -> dict[str, Data]:
    """The inputs that a history holds. Two of them may read one column, at different steps."""
    needs = {name: need_of(methodology, name) for name in names}
    if not (history and needs):
        return {}
    history.read(list(needs.values()))
    return {name: value for name, need in needs.items() for value in history.read([need]).values()}


def read_inputs(methodology: Methodology, names: Iterable[str], history: History | None) -> dict[str, Reading]:
    """Each input as found. One that is absent is empty, and has no source."""
    inputs = {name: methodology.inputs[name] for name in names}
    found = read_by_name(methodology, inputs, history)
    fallbacks = [own.fallback.text for name, own in inputs.items() if own.fallback and name not in found]
    found |= read_by_name(methodology, fallbacks, history)
    if fresh := {value for value in found.values() if value not in _IDENTITIES}:
        thread, hashing = ThreadPoolExecutor(1), partial(digest, hashed_times={})
        _IDENTITIES.update({value: _Identity(next(_SERIALS), thread.submit(hashing, value)) for value in fresh})
        thread.shutdown(wait=False)
    readings = {}
    for name, own in inputs.items():
        source = name if name in found else own.fallback.text if own.fallback else None
        if history is None or source not in found:
            notes = [f"The history has no {name}. {own.if_absent}"] if own.if_absent else []
            readings[name] = Reading(_empty(name, own), None, f"absent {own.kind} {own.step}", tuple(notes))
            continue
        value = found[source]
        notes = [] if source == name else [f"The history has no {name}, so {source} stands in for it."]
        scale = own.unit.unit.scale
        scaled = value if scale == 1 else replace(value, values=value.values * scale)
        column = methodology.column(source)
        identity, notes = _IDENTITIES[value], [*notes, *history.notes_for([column])]
        readings[name] = Reading(scaled, column, str(identity.serial), tuple(notes), identity.digest)
    return readings


def _empty(name: str, own: Input) -> Data:
    times, values = np.empty(0, np.int64), np.empty(0)
    if own.kind == "dated":
        return Dated(times, values)
    if own.kind == "forecast":
        return Forecast(own.step, times, times, values)
    return Series(0, own.step, values, None, frozenset({name}))
