"""What a spec asks of a history for one input."""

from typing import Literal, NamedTuple


class Need(NamedTuple):
    name: str
    kind: Literal["series", "forecast", "dated"]
    # Seconds; 0 for a dated input.
    step: int
    # For times that carry no offset.
    time_zone: str
    # How finer data is brought to the step.
    combine: Literal["mean", "sum"] = "mean"
    # As the spec spells it. Values are returned as the file has them, never converted.
    unit: str = "MW"
    # Set under estimates: skip files too coarse for the step, and prefer a file at the step to finer ones.
    picks_files: bool = False
