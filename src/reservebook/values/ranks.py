"""Percentiles by the three definitions in common use."""

import math
from fractions import Fraction
from functools import lru_cache

from reservebook.values.series import Floats

METHODS = {
    "inclusive": "interpolating as Excel's PERCENTILE.INC does",
    "exclusive": "interpolating as Excel's PERCENTILE.EXC does",
    "sas": "by the SAS default, which averages at whole ranks",
}


def percentile(ordered: Floats, percent: float, method: str = "inclusive") -> float:
    """A percentile of ascending values. Ranks are exact fractions, since 0.7 × 90 is not 63 in binary."""
    count, share = len(ordered), _share(percent)
    if method == "sas":
        rank = count * share
        rank = rank + Fraction(1, 2) if rank.denominator == 1 else Fraction(math.ceil(rank))
    else:
        rank = (count + 1) * share if method == "exclusive" else (count - 1) * share + 1
    below, remainder = divmod(rank.numerator, rank.denominator)
    if below < 1 or below >= count:
        return float(ordered[0 if below < 1 else -1])
    low, high = float(ordered[below - 1]), float(ordered[below])
    return min(high, low + (high - low) * (remainder / rank.denominator))


@lru_cache(maxsize=1024)
def _share(percent: float) -> Fraction:
    return Fraction(round(percent * 10**10), 10**12)
