"""Percentiles by the three definitions in common use."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from reservebook.values.series import Floats

METHODS = {
    "inclusive": "interpolating as Excel's PERCENTILE.INC does",
    "exclusive": "interpolating as Excel's PERCENTILE.EXC does",
    "sas": "by the SAS default, which averages at whole ranks",
}


def percentile(ordered: Floats, percent: float, method: str = "inclusive") -> float:
    """A percentile of ascending values. Ranks are exact fractions, since 0.7 × 90 is not 63 in binary."""
    count, (top, bottom) = len(ordered), _share(percent)
    # The rank is this many parts in `bottom`. Whole numbers are as exact as Fractions, and far quicker.
    if method == "sas":
        below, remainder = divmod(count * top, bottom)
        below, remainder, bottom = (below + 1, 0, 1) if remainder else (below, 1, 2)
    else:
        parts = (count + 1) * top if method == "exclusive" else (count - 1) * top + bottom
        below, remainder = divmod(parts, bottom)
    if below < 1 or below >= count:
        return float(ordered[0 if below < 1 else -1])
    low, high = float(ordered[below - 1]), float(ordered[below])
    return min(high, low + (high - low) * (remainder / bottom))


def percentile_of_rows(rows: Floats, percent: float, method: str) -> Floats:
    """The percentile of the values in each row, passing over NaN. A row with no value gives NaN."""
    ordered, index = np.sort(rows, axis=1), np.arange(len(rows))
    counts, which = np.unique(np.count_nonzero(~np.isnan(rows), axis=1), return_inverse=True)
    # The percentile of the positions themselves is the position that it falls at.
    at = np.array([percentile(np.arange(max(count, 1.0)), percent, method) for count in counts.tolist()])[which]
    low, high = ordered[index, np.floor(at).astype(int)], ordered[index, np.ceil(at).astype(int)]
    return np.asarray(low + (high - low) * (at % 1))


@lru_cache(maxsize=1024)
def _share(percent: float) -> tuple[int, int]:
    return Fraction(round(percent * 10**10), 10**12).as_integer_ratio()
