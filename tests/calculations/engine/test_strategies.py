import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from calculations.engine.laws import Exponential, Frechet, Gamma, Lognormal, Normal, Weibull
from calculations.engine.renewal import renewal_function
from calculations.engine.strategies import Policy, Strategy, best_interval, loss, run_to_failure_loss

LAWS = [Weibull(2.5, 10), Lognormal(2, 0.4), Gamma(4, 2), Normal(10, 3), Frechet(4, 8)]


@pytest.mark.parametrize(("shape", "tolerance"), [(0.5, 5e-4), (1, 1e-7), (2, 1e-5), (30, 1e-4)])
def test_renewal_function_equals_the_gamma_series(shape, tolerance):
    times = np.array([0, 0.02, 0.3, 0.9, 1.7, 6, 25, 200]) * shape
    exact = special.gammainc(shape * np.arange(1, 1000)[:, None], times).sum(axis=0)
    assert renewal_function(Gamma(shape, 1), times) == pytest.approx(exact, rel=tolerance)


def test_a_table_of_shapes_equals_each_alone():
    shapes, times = np.array([0.4, 1.5, 12]), np.geomspace(0.01, 100, 9)
    alone = [[renewal_function(Weibull(shape, 1), time) for time in times] for shape in shapes]
    assert renewal_function(Weibull(shapes[:, None], 1), times) == pytest.approx(np.array(alone))


@pytest.mark.parametrize("law", LAWS)
def test_losses_agree_with_simulation(law):
    lives = law.quantile(np.random.default_rng(1).random((40_000, 8)))
    interval, mission = 9.0, 2.0
    first = lives[:, 0]
    run, spent = np.minimum(first, interval).mean(), np.where(first < interval, 5, 1).mean()
    ready = np.clip(first - mission, 0, interval).mean()
    simulated = {
        Strategy.AGE: spent / run,
        Strategy.READINESS: 1 - ready / (run + spent),
        Strategy.BLOCK: (1 + 5 * (lives.cumsum(axis=1) < interval).sum(axis=1).mean()) / interval,
    }
    for strategy, expected in simulated.items():
        assert loss(law, interval, Policy(strategy, 1, 5, mission)) == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("strategy", [Strategy.AGE, Strategy.READINESS, Strategy.BLOCK])
@pytest.mark.parametrize("law", LAWS)
def test_best_interval_equals_brute_force(law, strategy):
    policy, intervals = Policy(strategy, 1, 8, 0.5), np.linspace(0.5, 40, 8000)
    losses, best = loss(law, intervals, policy), best_interval(law, policy)
    assert best.interval == pytest.approx(intervals[losses.argmin()], abs=0.005)
    assert best.loss == pytest.approx(losses.min(), rel=1e-5)
    assert run_to_failure_loss(law, policy) == pytest.approx(loss(law, 1e7, policy), rel=1e-5)


def test_minimal_repair_has_its_closed_form():
    best = best_interval(Weibull(2.5, 10), Policy(Strategy.MINIMAL, 30, 2))
    assert best.interval == pytest.approx(10 * (15 / 1.5) ** 0.4)


@pytest.mark.parametrize("strategy", list(Strategy))
@pytest.mark.parametrize(
    "law", [Exponential(2), Weibull(0.5, 3), Weibull(0.05, 3), Gamma(0.7, 1), Frechet(0.05, 1)]
)
def test_without_wear_out_it_runs_to_failure(law, strategy):
    best = best_interval(law, Policy(strategy, 1, 50, 0.1))
    assert best.interval is None
    assert np.isfinite(best.loss)


def test_block_replacement_needs_cheaper_planned_work_than_age_replacement():
    # For this law it pays exactly when planned work costs under a quarter of a failure.
    assert best_interval(Gamma(2, 1), Policy(Strategy.BLOCK, 0.24, 1)).interval
    assert best_interval(Gamma(2, 1), Policy(Strategy.BLOCK, 0.26, 1)).interval is None
    assert best_interval(Gamma(2, 1), Policy(Strategy.AGE, 0.26, 1)).interval


@settings(max_examples=20)
@given(
    st.floats(1.8, 20), st.floats(-3, 7), st.sampled_from([Strategy.AGE, Strategy.MINIMAL, Strategy.BLOCK])
)
def test_units_of_time_and_money_drop_out(shape, power, strategy):
    unit = 10.0**power
    plain = best_interval(Weibull(shape, 1), Policy(strategy, 1, 9))
    scaled = best_interval(Weibull(shape, unit), Policy(strategy, 70, 630))
    assert scaled.interval / unit == pytest.approx(plain.interval, rel=1e-5)
