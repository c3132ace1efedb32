"""The cheapest curve of the form "a ramp from the origin, then a cap" that lies on or above enough points."""

import heapq
import math
from typing import NamedTuple

import numpy as np

from reservebook.values.arithmetic import TOLERANCE
from reservebook.values.covering import exceeds
from reservebook.values.series import Floats


class Ramp(NamedTuple):
    """Rises straight from (0, 0) to (corner, cap), and is flat on both sides."""

    corner: float
    cap: float

    def at(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, [0, self.corner], [0, self.cap]))

    def rounded(self, figures: int) -> "Ramp":
        """The cap rounded up and the corner down, so that the curve is nowhere lower."""
        return Ramp(-_rounded_up(-self.corner, figures), _rounded_up(self.cap, figures))


def misses_allowed(count: int, share: float) -> int:
    # In binary, 1 - 99.9% falls just short of 0.001.
    return math.floor(count * (1 - share + 1e-12))


def out_of_reach(x: Floats, y: Floats) -> int:
    """How many points lie above every ramp, since a ramp is 0 where x is not positive."""
    return int((exceeds(y, 0.0) & (x <= 0)).sum())


def cheapest_ramp(x: Floats, y: Floats, misses: int) -> Ramp:
    """The ramp with the least mean over x that leaves at most `misses` points above it, those out of reach included.

    A point is covered when the cap is at least y and the slope at least y / x. The mean rises with both, so it is
    enough to try each way to share the misses between the highest points and the steepest of the rest.
    """
    spare = misses - out_of_reach(x, y)
    if spare < 0:
        raise ValueError("Too many points are out of reach.")
    reachable = np.flatnonzero(exceeds(y, 0.0) & (x > 0))
    if len(reachable) <= spare:
        return Ramp(1.0, 0.0)
    highest_first = reachable[np.argsort(-y[reachable], kind="stable")]
    heights, ratios = y[highest_first], y[highest_first] / x[highest_first]
    # Begin with every miss spent on the cap. Each rise in the cap frees one miss, which goes to the steepest point.
    covered = np.sort(-ratios[spare:])[: spare + 1].tolist()
    slopes = [-covered[0]]
    for ratio in ratios[:spare][::-1].tolist():
        heapq.heappushpop(covered, -ratio)
        slopes.append(-covered[0])
    caps = heights[: spare + 1][::-1]
    corners = caps / np.array(slopes)
    rising = np.sort(np.maximum(x, 0))
    on_ramp = np.searchsorted(rising, corners)
    totals = caps * (np.concatenate([[0], np.cumsum(rising)])[on_ramp] / corners + len(rising) - on_ramp)
    best = int(np.argmin(totals))
    return Ramp(float(corners[best]), float(caps[best]))


def _rounded_up(value: float, figures: int) -> float:
    if value == 0:
        return 0.0
    decimals = figures - 1 - math.floor(math.log10(abs(value)))
    return float(round(math.ceil(value * 10.0**decimals - TOLERANCE) / 10.0**decimals, decimals))
