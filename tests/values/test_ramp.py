import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reservebook.values.covering import exceeds
from reservebook.values.ramp import Ramp, cheapest_ramp, misses_allowed, out_of_reach

# Small whole numbers give many ties, and hundredths few.
NUMBERS = st.integers(-2, 8) | st.integers(-200, 2000).map(lambda hundredths: hundredths / 100)


def least_mean_by_brute_force(x, y, misses):
    slopes = [0, *(b / a for a, b in zip(x, y, strict=True) if a > 0 and b > 0)]
    curves = [np.minimum(slope * np.maximum(x, 0), cap) for slope in slopes for cap in (0, *y[y > 0])]
    return min(held.mean() for held in curves if (y > held + 1e-9).sum() <= misses)


@settings(max_examples=400)
@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=20), st.integers(0, 10))
def test_no_ramp_that_covers_as_many_points_is_cheaper(points, spare):
    x, y = np.array(points, dtype=float).T
    misses = out_of_reach(x, y) + spare
    ramp = cheapest_ramp(x, y, misses)
    assert exceeds(y, ramp.at(x)).sum() <= misses
    assert ramp.at(x).mean() == pytest.approx(least_mean_by_brute_force(x, y, misses))


def test_a_miss_goes_to_the_slope_or_the_cap_whichever_saves_more():
    x = np.array([10.0, 100, 200, 400])
    assert cheapest_ramp(x, np.array([10.0, 20, 40, 45]), 0) == Ramp(45, 45)
    # Missing the steep point gives 2 + 20 + 40 + 45 = 107, and missing the high one 10 + 3 × 40 = 130.
    assert cheapest_ramp(x, np.array([10.0, 20, 40, 45]), 1) == Ramp(225, 45)
    assert cheapest_ramp(x, np.array([10.0, 20, 40, 100]), 1) == Ramp(40, 40)


def test_a_need_at_no_output_cannot_be_covered():
    with pytest.raises(ValueError, match="out of reach"):
        cheapest_ramp(np.array([0.0, 5]), np.array([1.0, 1]), 0)


@pytest.mark.parametrize(("count", "share", "misses"), [(1000, 0.999, 1), (999, 0.999, 0), (10, 0.9, 1), (7, 1, 0)])
def test_misses_allowed(count, share, misses):
    assert misses_allowed(count, share) == misses


def test_the_share_stays_exact_for_a_long_history():
    assert misses_allowed(100_000_000, 99.9 * 0.01) == 100_000


@given(st.floats(1e-3, 1e6), st.floats(1e-3, 1e6))
def test_rounding_lowers_the_curve_nowhere_and_raises_it_little(corner, cap):
    exact, x = Ramp(corner, cap), corner * np.linspace(0, 2, 9)
    rounded = exact.rounded(4)
    assert not exceeds(exact.at(x), rounded.at(x)).any()
    assert rounded.at(x) == pytest.approx(exact.at(x), rel=0.0021)


def test_rounding_on_paper():
    assert Ramp(549.99, 275.01).rounded(4) == Ramp(549.9, 275.1)
    assert Ramp(0.1 + 0.2, 1.1 * 1500).rounded(4) == Ramp(0.3, 1650)
