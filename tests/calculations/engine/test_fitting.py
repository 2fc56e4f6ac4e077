from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from benchmarks.drawn_lives import draw_lives
from calculations.engine.fitting import FitStatus, fit_exponential, fit_law, fit_weibull
from calculations.engine.laws import LAWS, Exponential, Weibull
from calculations.engine.likelihood import spread_over_gaps
from calculations.engine.lives import Lives

SURVIVAL_AND_DENSITY = {
    "weibull": lambda shape, scale: (stats.weibull_min, (shape, 0, scale)),
    "exponential": lambda rate: (stats.expon, (0, 1 / rate)),
    "lognormal": lambda mu, sigma: (stats.lognorm, (sigma, 0, np.exp(mu))),
    "gamma": lambda shape, scale: (stats.gamma, (shape, 0, scale)),
    "normal": lambda mu, sigma: (stats.norm, (mu, sigma)),  # dividing by R(entry) truncates it
    "frechet": lambda shape, scale: (stats.invweibull, (shape, 0, scale)),
}
every_law = pytest.mark.parametrize("kind", LAWS.values())


def scipy_loglik(name, parameters, lives):
    family, arguments = SURVIVAL_AND_DENSITY[name](*parameters)
    entered, working, exited = family.sf([lives.entry, lives.last_working, lives.exit], *arguments)
    failing = np.where(lives.last_working < lives.exit, working - exited, family.pdf(lives.exit, *arguments))
    return lives.weight @ np.log(np.where(lives.failed, failing, exited) / entered)


@every_law
@pytest.mark.parametrize("gap", [0, 0.3])
def test_reaches_scipys_maximum_with_truncation_weights_and_gaps(kind, gap):
    rng = np.random.default_rng(3)
    parts = [draw_lives(Weibull(2.2, 50), 1, 15, rng, late=0.4, gap=each) for each in (0, gap)]
    lives = replace(Lives.joined(parts), starts=np.array([0, 30]), weight=rng.integers(1, 4, 30) * 1.0)
    fits = fit_law(kind, lives)
    ours = np.array(list(fits.law(0).parameters().values()))
    found = optimize.minimize(
        lambda factors: -scipy_loglik(kind.name, ours * factors, lives),
        np.full(len(ours), 1.02),
        method="Nelder-Mead",
        options={"xatol": 1e-5},
    )
    assert found.x == pytest.approx(1, abs=1e-4)
    assert fits.loglik[0] == pytest.approx(-found.fun, abs=1e-6)


@every_law
def test_streams_fitted_together_equal_each_alone(kind):
    rng = np.random.default_rng(4)
    plain, inspected = (draw_lives(Weibull(2, 5), 4, 8, rng, late=0.2, gap=gap) for gap in (0, 0.2))
    lives = Lives.joined([Lives.of([], []), plain, Lives.of([3], [0]), Lives.of([3], [1]), inspected])
    together, alone = fit_law(kind, lives), [fit_law(kind, lives.stream(i)) for i in range(len(lives))]
    assert together.status == [each.status[0] for each in alone]
    assert together.status.count(FitStatus.NO_FAILURES) == 2
    assert together.loglik == pytest.approx([each.loglik[0] for each in alone], nan_ok=True)
    assert fit_law(kind, Lives.joined([])).status == []


@pytest.mark.parametrize("kind", [kind for kind in LAWS.values() if kind is not Exponential])
@pytest.mark.parametrize(
    "lives",
    [
        Lives.of([90, 120, 150], [0, 0, 1]),
        Lives.of([7, 7, 7], [1, 1, 1]),
        Lives.of([10, 12, 11], [1, 1, 1], last_working=[5, 8, 2]),
        Lives.of([10, 10, 10], [1, 0, 0], last_working=[0, 10, 10]),
    ],
    ids=["failure last", "all tied", "gaps overlap", "one inspection"],
)
def test_says_so_when_there_is_no_maximum(kind, lives):
    fits = fit_law(kind, lives)
    assert (fits.status, fits.law(0)) == ([FitStatus.NO_MAXIMUM], None)


def test_exponential_rate_from_one_inspection():
    assert fit_exponential(
        Lives.of([10, 10], [1, 0], weight=[1, 3], last_working=[0, 10])
    ).rate == pytest.approx(-np.log(0.75) / 10)
    assert fit_exponential(Lives.of([10], [1], last_working=[0])).status == [FitStatus.NO_MAXIMUM]


def test_gaps_remove_the_bias_of_finding_failures_late():
    lives = draw_lives(Weibull(2, 1), 1, 3000, np.random.default_rng(5), gap=0.4)
    law = fit_weibull(lives).law(0)
    assert (law.shape, law.scale) == pytest.approx((2, 1), rel=0.04)
    assert fit_weibull(replace(lives, last_working=lives.exit)).scale[0] > 1.1
    spread, _ = spread_over_gaps(lives, law)
    assert fit_weibull(spread).scale[0] == pytest.approx(law.scale, rel=0.002)


@settings(max_examples=40)
@given(
    st.sampled_from(list(LAWS.values())),
    st.lists(st.tuples(st.integers(1, 12), st.booleans()), min_size=1, max_size=8),
    st.floats(-3, 7),
)
def test_unit_of_time_and_order_of_rows_change_nothing(kind, rows, power):
    times, failed = np.transpose(rows)
    plain, scaled = (
        fit_law(kind, Lives.of(times, failed)),
        fit_law(kind, Lives.of(times[::-1] * 10**power, failed[::-1])),
    )
    assert scaled.status == plain.status
    if law := plain.law(0):
        assert scaled.law(0).quantile(0.3) / 10**power == pytest.approx(law.quantile(0.3), rel=1e-3)
