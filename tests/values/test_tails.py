from statistics import NormalDist

import numpy as np
import pytest

from reservebook.values.tails import exact_level, rule_of_thumb_width, simulated_level

CHANCE = 1 / 87_600


def test_the_width_takes_the_smaller_spread():
    # Of 1 to 5 the sd is 1.581, and IQR / 1.34 is 2 / 1.34 = 1.493.
    assert rule_of_thumb_width(np.arange(1.0, 6)) == pytest.approx(0.9 * 2 / 1.34 * 5**-0.2)
    # Of 0, 0, 10, 10 the sd is 5.774, and IQR / 1.34 is 7.463.
    assert rule_of_thumb_width(np.array([0.0, 0, 10, 10])) == pytest.approx(0.9 * 5.7735 * 4**-0.2, rel=1e-4)


@pytest.mark.parametrize("chance", [0.9, 0.5, 0.01, CHANCE, 1e-10])
def test_one_value_gives_the_normal_quantile(chance):
    assert exact_level(np.array([700.0]), 50, chance) == pytest.approx(700 - 50 * NormalDist().inv_cdf(chance))


def test_a_lone_outlier_carries_the_whole_tail():
    values = np.array([0.0] * 99 + [5000])
    assert exact_level(values, 100, CHANCE) == pytest.approx(5000 - 100 * NormalDist().inv_cdf(100 * CHANCE))


def test_the_simulations_interval_holds_the_exact_level_about_95_times_in_100():
    values = np.random.default_rng(1).gumbel(1000, 600, 120)
    width = rule_of_thumb_width(values)
    exact = exact_level(values, width, CHANCE)
    estimates = [simulated_level(values, width, CHANCE, 0.002, np.random.default_rng(seed)) for seed in range(200)]
    assert 180 <= sum(estimate.low <= exact <= estimate.high for estimate in estimates) <= 199


def test_a_tighter_tolerance_draws_more():
    values = np.random.default_rng(1).normal(0, 1000, 120)
    loose, tight = (simulated_level(values, 300, CHANCE, t, np.random.default_rng(0)) for t in (0.01, 0.0002))
    assert tight.converged
    assert tight.draws > loose.draws
    assert tight.high - tight.low <= 2 * 0.0002 * tight.level
