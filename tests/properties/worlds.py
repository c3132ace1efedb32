"""Generated times and values in plain Python, and a way to run steps on them.

A series is a dict by instant and a schedule a dict by (month, hour ending). A missing key has no value.
"""

import json
import math
import random
import tempfile
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import strategies as st

from reservebook.engine.evaluation import Evaluation
from reservebook.spec.load import load_spec
from reservebook.values.schedule import Schedule
from reservebook.values.series import Series

# What `keep` leaves in place of a value: no value, but not a gap in the history.
DROPPED = math.inf
CELLS = [(month, hour) for month in range(1, 13) for hour in range(1, 25)]
# Local midnights near which calendars go wrong.
ANCHORS = [
    ("America/Chicago", date(2022, 11, 6)),  # 25 hours
    ("America/Chicago", date(2022, 3, 13)),  # 23 hours
    ("America/Denver", date(2022, 1, 1)),
    ("UTC", date(2020, 3, 1)),  # after a leap day
    ("Europe/London", date(2021, 10, 31)),  # 25 hours, ending a month
    ("Asia/Kolkata", date(2022, 7, 1)),  # half an hour off UTC
    ("America/Santiago", date(2022, 9, 11)),  # no midnight
    ("America/Havana", date(2022, 11, 6)),  # two midnights
]
# Quarters are exact in binary, so ties and zeros are real and common.
numbers = st.one_of(st.integers(-3, 3).map(float), st.integers(-8000, 8000).map(lambda quarters: quarters / 4))


@dataclass
class World:
    """A spec in the making, with the values of its inputs and tables."""

    draw: object = field(repr=False)
    zone: str
    day: date
    step: int
    inputs: dict = field(default_factory=dict)
    tables: dict = field(default_factory=dict)
    rules: dict = field(default_factory=dict)
    parameters: dict = field(default_factory=dict)
    given: dict = field(default_factory=dict)

    @classmethod
    def drawn(cls, data):
        return cls(data.draw, *data.draw(st.sampled_from(ANCHORS)), data.draw(st.sampled_from([3600, 900, 1800])))

    @property
    def year(self):
        return self.day.year + 1

    def pick(self, *choices):
        return self.draw(st.sampled_from(choices))

    def local(self, instant):
        return datetime.fromtimestamp(instant, ZoneInfo(self.zone))

    def cell(self, instant):
        return self.local(instant).month, self.local(instant).hour + 1

    def midnight(self, day):
        return int(datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(self.zone)).timestamp())

    def times(self):
        """Up to about two days of intervals around the anchor, and sometimes none."""
        start = self.midnight(self.day) + self.step * self.draw(st.integers(-12, 4))
        return [start + self.step * n for n in range(self.pick(30, 16, 50, 5, 1, 0))]

    def values(self, keys):
        """A value for most keys. Hypothesis picks a few values and a seed, which is far quicker than picking each."""
        pool, gaps = self.draw(st.lists(numbers, min_size=1, max_size=6)), self.pick(0.15, 0, 0.5)
        chance = random.Random(self.draw(st.integers(0, 2**16)))
        found = {key: chance.choice([*pool, chance.randint(-400, 400) / 4]) for key in keys}
        return {key: value for key, value in found.items() if chance.random() >= gaps}

    def series(self, name, times=None, values=None):
        times = self.times() if times is None else times
        values = self.values(times) if values is None else values
        start = times[0] if times else self.midnight(self.day)
        grid = np.full((times[-1] - start) // self.step + 1 if times else 0, np.nan)
        for instant, value in values.items():
            grid[(instant - start) // self.step] = value
        self.inputs[name] = {"unit": "MW", "every": f"{self.step} s"}
        self.given[name] = Series(start, self.step, grid, None, frozenset({name}))
        return values

    def filtered(self, name, times=None):
        """A series that has been through `keep: positive`."""
        self.rules[name] = [{"start": f"all_{name}"}, {"keep": "positive"}]
        return {at: value if value > 0 else DROPPED for at, value in self.series(f"all_{name}", times).items()}

    def schedule(self, name, values=None, unit="MW"):
        values = self.values(CELLS) if values is None else values
        self.rules[name] = [{"start": f"0 {unit}"}, {"add": f"0 {unit}", "when": {"hours": "1"}}]
        self.given[name] = Schedule(np.array([values.get(cell, np.nan) for cell in CELLS], float).reshape(12, 24))
        return values

    def number(self, name):
        value = self.draw(numbers)
        self.parameters[name] = f"{value} MW"
        return value

    def operand(self, name, kinds=("series", "filtered", "schedule", "number")):
        return getattr(self, self.pick(*kinds))(name)

    def past_times(self):
        """A few intervals at the same hours of several days, in the anchor's year and the two before."""
        starts = [self.midnight(self.day.replace(year=self.day.year - back)) for back in range(self.pick(1, 2, 3))]
        days = self.draw(st.sets(st.integers(-33, 33), max_size=3)) | {-1, 0, 1}
        return sorted({start + day * 86400 + n * self.step for start in starts for day in days for n in range(-2, 5)})

    def evaluation(self, steps, min_coverage=0.9):
        """An evaluation in which the rule `result` has these steps."""
        rules = {name: {"cite": "Test", "steps": own} for name, own in (self.rules | {"result": steps}).items()}
        content = {
            "format": 1,
            "id": "generated",
            "year": self.year,
            "time_zone": self.zone,
            "inputs": self.inputs,
            "parameters": {name: {"value": value, "cite": "Test"} for name, value in self.parameters.items()},
            "tables": {name: {**table, "cite": "Test"} for name, table in self.tables.items()},
            "rules": rules | {"service": {"service": True, "cite": "Test", "steps": [{"start": "0 MW"}]}},
        }
        methodology = spec_from(json.dumps(content)).final
        return Evaluation(methodology, None, self.year, min_coverage=min_coverage, given=self.given)

    def run(self, steps):
        return as_plain(self.evaluation(steps).value("result"))


def spec_from(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "spec.yaml")
        path.write_text(text, encoding="utf-8")
        return load_spec(path)


def assert_same(found, expected):
    if isinstance(expected, dict):
        expected = {key: value for key, value in expected.items() if value is not None}
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-7)


def as_plain(value):
    if isinstance(value, Schedule):
        return {cell: own for cell, own in zip(CELLS, value.values.ravel().tolist(), strict=True) if own == own}
    if isinstance(value, Series):
        triples = zip(value.times.tolist(), value.values.tolist(), value.visible.tolist(), strict=True)
        return {instant: shown if shown == shown else DROPPED for instant, own, shown in triples if own == own}
    return None if isinstance(value, float) and math.isnan(value) else value


def visible(value):
    return {key: own for key, own in value.items() if own != DROPPED} if isinstance(value, dict) else value
