import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from calculations.engine.laws import Exponential, Weibull
from calculations.engine.missions.outlook import Method, mission_risk
from calculations.engine.missions.redundancy import equivalent_series_risk, hot_risk
from calculations.engine.missions.system import Element, Reserve, System

AGES = [70, 10, 45, 90, 30, 60]
UNITS = [[Element(Weibull(2.5, 100), age), Element(Exponential(0.001), pace=4)] for age in AGES]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 4), min_size=1, max_size=20), st.integers(0, 8))
def test_hot_risk_is_the_poisson_binomial_tail(hazards, spares):
    expected = stats.poisson_binom(-np.expm1(-np.array(hazards))).sf(spares)
    assert hot_risk(np.array(hazards), spares) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("reserve", Reserve)
@pytest.mark.parametrize("spares", [0, 1, 2, 3])
def test_units_of_different_ages_agree_with_simulation(reserve, spares):
    random, ages = np.random.default_rng(1), np.array(AGES)
    worn = 100 * ((ages / 100) ** 2.5 + random.exponential(size=(100_000, 6))) ** 0.4 - ages
    lives = np.minimum(worn, random.exponential(250, worn.shape))
    if reserve is Reserve.HOT:
        lasts = np.sort(lives)[:, spares]
    else:
        slots = lives[:, : 6 - spares]
        for spare in lives[:, 6 - spares :].T:
            slots.sort()
            slots[:, 0] += spare
        lasts = slots.min(axis=1)
    risk, error, _ = mission_risk(System(UNITS, 6 - spares, reserve), 40)
    assert risk == pytest.approx((lasts < 40).mean(), abs=0.004 + 3 * error)


@pytest.mark.parametrize("shape", [0.5, 1, 8])
def test_one_cold_spare_agrees_with_quadrature(shape):
    life = stats.weibull_min(shape, scale=100)
    both = integrate.quad(lambda share: life.cdf(60 - life.ppf(share)), 0, life.cdf(60), epsabs=1e-14)[0]
    risk, _, _ = mission_risk(System([[Element(Weibull(shape, 100))]] * 2, 1, Reserve.COLD), 60)
    assert risk == pytest.approx(both, rel=1e-4)


@pytest.mark.parametrize(("needed", "spares"), [(1, 2), (5, 3), (100, 4)])
def test_a_tiny_risk_is_still_resolved_with_cold_spares(needed, spares):
    system = System([[Element(Exponential(1e-3))]] * (needed + spares), needed, Reserve.COLD)
    risk, error, method = mission_risk(system, 1)
    assert method is Method.SIMULATION
    assert abs(risk - stats.poisson.sf(spares, needed * 1e-3)) < 4 * error < 0.1 * risk


def test_a_large_cold_system_gets_a_close_upper_bound():
    risk, _, method = mission_risk(System([[Element(Exponential(1e-3))]] * 1003, 1000, Reserve.COLD), 1)
    assert method is Method.UPPER_BOUND
    assert 1 < risk / stats.poisson.sf(3, 1) < 1.01


def test_the_equivalent_series_risk_gives_the_asked_risk_in_simulation():
    unit_risk = 1 - (1 - equivalent_series_risk(50, 2, 0.1)) ** (1 / 50)
    failures = np.random.default_rng(1).binomial(52, unit_risk, 200_000)
    assert (failures > 2).mean() == pytest.approx(0.1, abs=0.002)
    assert equivalent_series_risk(50, 0, 0.1) == pytest.approx(0.1)
