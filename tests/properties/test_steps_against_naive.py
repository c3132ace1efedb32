"""Every built-in step against a naive version of it, over clock changes, gaps and values that `keep` dropped."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reservebook.steps.registry import built_in_steps
from tests.properties import checks_by_interval, checks_over_history  # noqa: F401 (they fill CHECKS)
from tests.properties.checks import CHECKS
from tests.properties.worlds import World


def test_every_built_in_step_has_a_naive_version():
    assert CHECKS.keys() == built_in_steps().keys()


@pytest.mark.parametrize("key", CHECKS)
@settings(max_examples=settings().max_examples // 2)
@given(st.data())
def test_a_step_agrees_with_its_naive_version(key, data):
    CHECKS[key](World.drawn(data), key)
