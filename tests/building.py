"""Small specs and histories for tests."""

import textwrap
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import yaml

from reservebook.engine.evaluation import Evaluation
from reservebook.spec.load import load_spec
from reservebook.values.series import Series

ZONE = "America/Chicago"
HEADER = f"format: 1\nid: small\nyear: 2023\ntime_zone: {ZONE}\n"
# Reserve is the 90th percentile of last year's load, by hour, plus a margin.
SMALL = f"""\
{HEADER}inputs:
  load: {{unit: MW, every: 1 h}}
parameters:
  margin: {{value: 100 MW, cite: Section 1}}
  level: {{value: 90, cite: Section 2}}
rules:
  reserve:
    service: true
    cite: Section 3
    steps:
      - start: load
      - history: {{same_month_of_previous: 1 year}}
      - percentile: {{at: level, by: hour}}
      - add: margin
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text), encoding="utf-8")
    return path


def instant(text):
    """Seconds since 1970 of a local time, or of one with an offset."""
    moment = datetime.fromisoformat(text)
    return int((moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(ZONE))).timestamp())


def series(start, minutes, values):
    return Series(instant(start), minutes * 60, np.array(values, dtype=float), None, frozenset({"x"}))


def hours_of(*years):
    return pd.date_range(f"{years[0]}-01-01", f"{years[-1] + 1}-01-01", freq="h", tz=ZONE, inclusive="left")


def hourly_frame(*years, **columns):
    """Hourly history. A column is a constant, or a function of the interval starts."""
    starts = hours_of(*years)
    made = {name: value(starts) if callable(value) else value for name, value in columns.items()}
    return pd.DataFrame({"interval_start": starts, **{name: np.zeros(len(starts)) + made[name] for name in made}})


def hourly_series(*years, value):
    return series(f"{years[0]}-01-01", 60, hourly_frame(*years, x=value)["x"])


def evaluate(folder, steps, *, inputs=None, parameters=None, tables=None, min_coverage=0.9, **given):
    """An evaluation whose rule `result` has these steps. Each series given is an input in MW."""
    declared = {name: {"unit": "MW", "every": f"{v.step} s"} for name, v in given.items() if isinstance(v, Series)}
    content = {
        "inputs": declared | (inputs or {}),
        "parameters": {name: {"value": value, "cite": "Test"} for name, value in (parameters or {}).items()},
        "tables": tables or {},
        "rules": {
            "result": {"cite": "Test", "steps": yaml.load(textwrap.dedent(steps), yaml.BaseLoader)},
            "reserve": {"service": True, "cite": "Test", "steps": [{"start": "0 MW"}]},
        },
    }
    spec = load_spec(write(folder / "steps.yaml", HEADER + yaml.safe_dump(content, sort_keys=False)))
    return Evaluation(spec.final, None, 2023, min_coverage=min_coverage, given=given)
