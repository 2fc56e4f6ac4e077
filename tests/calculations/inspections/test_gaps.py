import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.inspections.checks import Checks


def test_the_wait_between_listed_ages_is_interpolated_and_then_recurs():
    checks = Checks(np.array([100.0, 160, 200]))
    assert [checks.gap_at(age) for age in (0, 50, 100, 160, 999)] == [100, 80, 60, 40, 40]
    assert Checks(checks.ages, repeating=3).gap_at(300) == 60


@given(
    st.lists(st.floats(1, 100), min_size=1, max_size=6), st.floats(1, 100), st.floats(1, 100), st.booleans()
)
def test_every_gap_is_held_within_the_limits_and_the_longest_wins(gaps, shortest, longest, recurs):
    held = Checks(np.cumsum(gaps), len(gaps) if recurs else 1).within(shortest, longest)
    found = np.diff(held.at(np.arange(40)), prepend=0)
    assert found == pytest.approx(np.clip(found, shortest, longest))
