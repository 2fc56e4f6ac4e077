import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from calculations.engine import residual
from calculations.engine.law_stack import stack
from calculations.engine.laws import Exponential, Gamma, Lognormal, Weibull

LAW = Weibull(2.5, 100)


def test_agrees_with_simulated_survivors():
    lives = 100 * np.random.default_rng(1).weibull(2.5, 400_000)
    left = lives[lives > 70] - 70
    assert residual.mean_residual_life(LAW, 70) == pytest.approx(left.mean(), rel=0.005)
    assert residual.residual_quantile(LAW, 70, 0.1) == pytest.approx(np.quantile(left, 0.1), rel=0.02)
    assert residual.failure_chance(LAW, 70, 20) == pytest.approx((left < 20).mean(), rel=0.01)


def test_the_mean_keeps_its_digits_at_ages_that_hardly_any_unit_reaches():
    ages = np.array([0, 1, 3.4, 3.5, 6, 40, 1000])
    exact = np.sqrt(np.pi) / 2 * special.erfcx(ages)
    assert residual.mean_residual_life(Weibull(2, 1), ages) == pytest.approx(exact, rel=1e-7)


def test_an_age_beyond_all_survival_has_nothing_left():
    law = Weibull(1000, 1)
    assert residual.failure_chance(law, 50, np.array([0, 1])).tolist() == [0, 1]
    assert residual.mean_residual_life(law, 50) == residual.residual_quantile(law, 50, 0.5) == 0


def test_imperfect_repair_agrees_with_a_simulated_mix_of_hazards():
    random = np.random.default_rng(2)
    as_new = 100 * (random.exponential(size=200_000) / 0.6) ** 0.4
    as_old = 100 * (0.5**2.5 + random.exponential(size=200_000) / 0.4) ** 0.4 - 50
    survived = (np.minimum(as_new, as_old) > 30).mean()
    assert residual.survival_after_repair(LAW, 50, 0.6, 30) == pytest.approx(survived, abs=0.003)


def test_a_stack_answers_as_each_of_its_laws():
    laws = [LAW, Exponential(0.1), Gamma(3, 5), Weibull(0.7, 9), Lognormal(2, 0.5)]
    ages = np.array([[50, 500, 3, 0, 8], [400, 0, 200, 7, 1]])
    each = [[residual.mean_residual_life(*pair) for pair in zip(laws, row, strict=True)] for row in ages]
    assert residual.mean_residual_life(stack(laws), ages) == pytest.approx(np.array(each))


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.floats(0.3, 8), st.floats(0, 250), st.floats(0.001, 0.999))
def test_the_quantile_inverts_the_chance(shape, age, order):
    law = Weibull(shape, 100)
    assert residual.failure_chance(law, age, residual.residual_quantile(law, age, order)) == pytest.approx(
        order
    )
