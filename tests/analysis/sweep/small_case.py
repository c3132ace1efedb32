"""A spec and a history small enough to work out on paper."""

import pandas as pd

# Load is 100 MW times the hour ending, so its mean over the cells is 1,250 MW.
SPEC = """\
format: 1
id: small
year: 2023
time_zone: UTC
inputs:
  load: {unit: MW, every: 1 h}
  imports: {unit: MW, every: 1 h}
parameters:
  share: {value: 10%, min: 0%, max: 100%, cite: Rules}
  adder: {value: 3000 MW, assumed: The rules give none.}
  delay: {value: 60 min, cite: Rules}
  window: {value: 1 year, cite: Rules}
  peak: {value: 17-22, cite: Rules}
  count_imports: {value: off, cite: Rules}
rules:
  typical:
    cite: Rules
    steps:
      - start: load
      - add: imports
        when: count_imports
      - history: {same_month_of_previous: window}
      - mean: {by: hour}
  spin:
    title: Spinning
    service: true
    cite: Rules
    steps:
      - start: typical * share
  standby:
    service: true
    cite: Rules
    steps:
      - start: 0 MW
      - add: adder
        when: {hours: peak}
  earlier_load:
    cite: Rules
    steps:
      - start: load
      - delay: delay
invariants:
  spin_is_modest: {holds: spin <= 2300 MW, cite: Rules}
"""


def history():
    starts = pd.date_range("2022-01-01", "2023-01-01", freq="h", tz="UTC", inclusive="left")
    return pd.DataFrame({"interval_start": starts, "load": 100.0 * (starts.hour + 1), "imports": 50.0})


def write_case(folder):
    """The paths of the spec and the history."""
    (folder / "small.yaml").write_text(SPEC)
    history().to_parquet(folder / "history.parquet")
    return folder / "small.yaml", folder / "history.parquet"
