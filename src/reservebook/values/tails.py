"""The far tail of a sample smoothed with Gaussian noise, solved exactly or by simulation."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from reservebook.values.ranks import percentile
from reservebook.values.series import Floats

if TYPE_CHECKING:
    from numpy.random import Generator

BATCH = 4000
MAX_DRAWS = 2_000_000
_Z_95 = 1.959964
# A value this many widths below a level adds under 1e-23 to the chance of passing it.
_NEGLIGIBLE = 10.0


def rule_of_thumb_width(values: Floats) -> float:
    """Silverman's kernel width: 0.9 min(sd, IQR / 1.34) n^-0.2."""
    if len(values) < 2:
        return 0.0
    ordered = np.sort(values)
    spread = percentile(ordered, 75) - percentile(ordered, 25)
    return float(0.9 * min(float(values.std(ddof=1)), spread / 1.34) * len(values) ** -0.2)


def exact_level(values: Floats, width: float, chance: float) -> float:
    """The level that a random value plus noise exceeds with a given chance, by guarded Newton steps."""
    top = float(values.max())
    scaled = (values - top) / width
    low, high, level = float(scaled.min()) - _NEGLIGIBLE, _NEGLIGIBLE, 3.0
    for _ in range(200):
        z = level - scaled[scaled > min(level, 0.0) - _NEGLIGIBLE]
        above = sum(map(math.erfc, (z / math.sqrt(2)).tolist())) / (2 * len(values))
        density = sum(map(math.exp, (-z * z / 2).tolist())) / (math.sqrt(2 * math.pi) * len(values))
        low, high = (level, high) if above > chance else (low, level)
        move = math.log(above / chance) * above / density if density > 0 else math.inf
        if abs(move) < 1e-10 or high - low < 1e-10:
            break
        level = level + move if low < level + move < high else (low + high) / 2
    return top + level * width


class SimulatedLevel(NamedTuple):
    level: float
    # The 95% confidence interval.
    low: float
    high: float
    draws: int
    converged: bool


def simulated_level(
    values: Floats, width: float, chance: float, tolerance: float, random: "Generator"
) -> SimulatedLevel:
    """The same level by importance sampling, drawn until its interval is within `tolerance` of it.

    Plain draws would pass the level about once in 1 / chance tries. So draws are steered toward the
    current estimate, and each is weighted by how much likelier the steering made it.
    """
    aim = float(np.quantile(values, 1 - chance))
    for _ in range(3):
        aim = _estimate(*_draw(values, width, aim, BATCH // 2, random), chance, tolerance).level
    outcomes, weights = _draw(values, width, aim, BATCH, random)
    while True:
        estimate = _estimate(outcomes, weights, chance, tolerance, floor=width)
        if estimate.converged or 2 * len(outcomes) > MAX_DRAWS:
            return estimate
        more, their_weights = _draw(values, width, aim, len(outcomes), random)
        outcomes, weights = np.concatenate([outcomes, more]), np.concatenate([weights, their_weights])


def _draw(values: Floats, width: float, aim: float, count: int, random: "Generator") -> tuple[Floats, Floats]:
    shifts = np.maximum(aim - values, 0.0) / width
    nearness = np.exp(-(shifts**2 - shifts.min() ** 2) / 2)
    # A tenth of the draws pick any past value, so that none is out of reach.
    odds = 0.9 * nearness / nearness.sum() + 0.1 / len(values)
    picks = random.choice(len(values), size=count, p=odds)
    shift = shifts[picks]
    noise = random.standard_normal(count) + shift
    weights = np.exp(shift * (shift / 2 - noise)) / (len(values) * odds[picks])
    return values[picks] + width * noise, weights


def _estimate(outcomes: Floats, weights: Floats, chance: float, tolerance: float, floor: float = 0.0) -> SimulatedLevel:
    order = np.argsort(-outcomes)
    count, shares = len(outcomes), np.cumsum(weights[order]) / len(outcomes)

    def rank(share: float) -> int:
        return min(int(np.searchsorted(shares, share)), count - 1)

    beyond = weights[order[: rank(chance) + 1]]
    error = _Z_95 * math.sqrt(max(float(np.dot(beyond, beyond)) / count - chance**2, 0.0) / count)
    low, level, high = (float(outcomes[order[rank(chance + side)]]) for side in (error, 0.0, -error))
    # The floor keeps a level near 0 from asking for endless draws.
    return SimulatedLevel(level, low, high, count, (high - low) / 2 <= tolerance * max(abs(level), floor))
