import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.limits import MAX_STEP, Applied, Bounds, Decision, Limit, apply_limits

INTERVAL, NEVER, UNKNOWN = Decision.INTERVAL, Decision.RUN_TO_FAILURE, Decision.INSUFFICIENT_DATA
lengths = st.floats(1e-3, 1e7)


@pytest.mark.parametrize(
    ("decision", "recommended", "current", "bounds", "expected"),
    [
        (INTERVAL, 110, 100, Bounds(), Applied(110)),
        (INTERVAL, 300, 100, Bounds(), Applied(125, Limit.STEP)),
        (INTERVAL, 30, 100, Bounds(), Applied(80, Limit.STEP)),
        (INTERVAL, 102, 100, Bounds(), Applied(100, Limit.DEAD_BAND)),
        (INTERVAL, 300, None, Bounds(), Applied(300)),
        (INTERVAL, 300, 100, Bounds(maximum=60), Applied(60, Limit.MAXIMUM)),
        (INTERVAL, 30, 100, Bounds(minimum=90), Applied(90, Limit.MINIMUM)),
        (NEVER, None, 100, Bounds(), Applied(None)),
        (NEVER, None, 100, Bounds(maximum=365), Applied(125, Limit.STEP)),
        (UNKNOWN, None, 100, Bounds(), Applied(100)),
        (UNKNOWN, None, None, Bounds(maximum=365), Applied(365, Limit.MAXIMUM)),
        # A risk cap waits for neither the step limit nor the dead band, and yields only to a statute.
        (INTERVAL, 30, 100, Bounds(risk_limit=30), Applied(30, Limit.RISK_CAP)),
        (INTERVAL, 30, 100, Bounds(risk_limit=50), Applied(50, Limit.RISK_CAP)),
        (INTERVAL, 99, 100, Bounds(risk_limit=99), Applied(99, Limit.RISK_CAP)),
        (INTERVAL, 200, 100, Bounds(risk_limit=200), Applied(125, Limit.STEP)),
        (INTERVAL, 30, 100, Bounds(minimum=40, risk_limit=30), Applied(40, Limit.MINIMUM)),
    ],
)
def test_worked_cases(decision, recommended, current, bounds, expected):
    assert apply_limits(decision, recommended, current, bounds) == expected


@given(lengths, lengths)
def test_repeated_revisions_reach_the_recommendation_by_limited_steps(recommended, current):
    for _ in range(120):
        applied = apply_limits(INTERVAL, recommended, current, Bounds()).interval
        assert current / MAX_STEP <= applied <= current * MAX_STEP
        current = applied
    assert recommended == pytest.approx(current, rel=0.03)


@given(st.sampled_from(Decision), lengths, st.none() | lengths, lengths, lengths)
def test_no_decision_passes_a_maximum_or_a_risk_limit(decision, recommended, current, maximum, risk_limit):
    applied = apply_limits(decision, recommended, current, Bounds(None, maximum, risk_limit))
    assert applied.interval <= min(maximum, risk_limit)
