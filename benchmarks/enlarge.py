"""Write a history with ten times the rows, whose last years give the same results.

python benchmarks/enlarge.py HISTORY OUT
"""

import shutil
import sys
from pathlib import Path

import pandas as pd

TIMES = ("interval_start", "publish_time")


def shifted(frame, by, columns=TIMES):
    return frame.assign(**{name: frame[name] - by for name in columns if name in frame})


def enlarged(frame):
    """Ten times the years, or for forecasts five times the years with twice the postings."""
    if "interval_start" not in frame:
        return frame
    starts, copies = frame["interval_start"], 10
    length = pd.Timedelta(days=(starts.max() - starts.min()).days + 1)
    if "publish_time" in frame:
        frame, copies = pd.concat([shifted(frame, pd.Timedelta(seconds=30), ["publish_time"]), frame]), 5
    whole = pd.concat([shifted(frame, length * back) for back in range(copies)])
    return whole.sort_values([name for name in TIMES if name in frame])


if __name__ == "__main__":
    history, out = map(Path, sys.argv[1:])
    out.mkdir(parents=True)
    for path in history.iterdir():
        if path.suffix == ".parquet":
            enlarged(pd.read_parquet(path)).to_parquet(out / path.name, index=False)
        else:
            shutil.copy(path, out)
