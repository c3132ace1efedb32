import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reservebook.values.ranks import percentile


@pytest.mark.parametrize(("method", "expected"), [("inclusive", 1.75), ("exclusive", 1.25), ("sas", 1.5)])
def test_the_first_quartile_of_one_to_four(method, expected):
    assert percentile(np.arange(1.0, 5), 25, method) == expected


def test_ranks_are_exact_where_binary_fractions_are_not():
    assert percentile(np.arange(1.0, 91), 70, "sas") == 63.5


@pytest.mark.parametrize("method", ["inclusive", "exclusive", "sas"])
def test_the_ends_are_the_extremes(method):
    assert [percentile(np.array([3.0, 5, 9]), at, method) for at in (0, 100)] == [3, 9]


@given(st.lists(st.integers(-5000, 5000), min_size=1), st.integers(0, 1000))
def test_interpolating_methods_agree_with_numpy(values, tenths):
    ordered = np.sort(np.array(values, dtype=float))
    for method, theirs in (("inclusive", "linear"), ("exclusive", "weibull")):
        expected = np.percentile(ordered, tenths / 10, method=theirs)
        assert percentile(ordered, tenths / 10, method) == pytest.approx(expected, abs=1e-6)
