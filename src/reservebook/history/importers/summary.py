"""The inputs of a history folder, with their periods and gaps."""

from collections import defaultdict

import numpy as np
import pandas as pd

from reservebook.history.importers.findings import Found
from reservebook.history.importers.folder import Contents

COLUMNS = ["input", "source", "step", "first", "last", "values", "gaps"]


def summarise(contents: Contents) -> pd.DataFrame:
    """A row for each input and step. Times are the first and last interval's start, by the source's clock."""
    groups: dict[tuple[str, int], list[Found]] = defaultdict(list)
    for holding in contents.holdings:
        groups[holding.column, holding.piece.step] += holding.by_source()
    for found in contents.others:
        groups[found.piece.name, found.piece.step].append(found)
    frame = pd.DataFrame([_row(name, step, groups[name, step]) for name, step in sorted(groups)], columns=COLUMNS)
    return frame.astype({"step": "timedelta64[s]"})


def _row(name: str, step: int, parts: list[Found]) -> tuple[object, ...]:
    starts = np.unique(np.concatenate([found.piece.starts for found in parts]))
    zone = parts[0].source.time_zone if step else "UTC"
    first, last = (pd.Timestamp(int(starts[end]), unit="s", tz=zone).tz_localize(None) for end in (0, -1))
    gaps = int(starts[-1] - starts[0]) // step + 1 - len(starts) if step else 0
    sources = ", ".join(dict.fromkeys(found.source.name for found in parts))
    return name, sources, pd.Timedelta(seconds=step) if step else pd.NaT, first, last, len(starts), gaps
