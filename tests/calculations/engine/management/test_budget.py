import itertools

import numpy as np
import pytest
from scipy import stats

from calculations.engine.management.budget import Exposure, choose_work, forecast_cost, risk_curve

EVERY_PICK = np.array(list(itertools.product([False, True], repeat=11)))


def random_work(seed):
    random = np.random.default_rng(seed)
    costs = random.integers(0, 60, 11) * 10.1
    risks = costs * random.uniform(0.8, 1.2, 11) if seed % 2 else random.uniform(-50, 500, 11)
    return costs, risks, random.random(11) < 0.2


def most_removed(costs, risks, mandatory, budget):
    allowed = EVERY_PICK[:, mandatory].all(axis=1) & (EVERY_PICK @ costs <= budget + 1e-9)
    return (EVERY_PICK[allowed] @ risks).max()


@pytest.mark.parametrize("seed", range(20))
def test_the_choice_and_the_curve_match_brute_force(seed):
    costs, _, mandatory = work = random_work(seed)
    budget = costs[mandatory].sum() + 0.45 * costs[~mandatory].sum()
    found = choose_work(*work, budget)
    assert found.risk_removed == pytest.approx(most_removed(*work, budget))
    assert found.cost <= budget + 1e-6
    assert found.chosen[mandatory].all()
    assert found.gap == pytest.approx(0, abs=1e-6)
    curve = risk_curve(*work)
    everything = most_removed(*work, np.inf)
    for money, left in zip(curve.budgets, curve.risk_left, strict=True):
        assert everything - left == pytest.approx(most_removed(*work, money))


def test_mandatory_work_stands_even_without_the_money():
    found = choose_work([70, 10], [1, 500], [True, False], 50)
    assert (found.chosen.tolist(), found.shortfall, found.risk_left) == ([True, False], 20, 500)


def test_work_that_fits_exactly_is_chosen():
    assert choose_work([0.1, 0.2], [1, 1], [False, False], 0.3).chosen.all()


def test_the_range_is_poisson_for_a_known_rate_and_wider_for_a_fitted_one():
    known = forecast_cost(1000, [Exposure(12, 50), Exposure(8, 50)])
    assert known.expected == 2000
    assert [known.low, known.high] == pytest.approx(1000 + 50 * stats.poisson.ppf([0.1, 0.9], 20))
    fitted = forecast_cost(0, [Exposure(20, 1, observed=3)])
    assert [fitted.low, fitted.high] == pytest.approx(stats.nbinom.ppf([0.1, 0.9], 3.5, 3.5 / 23.5), abs=1)


def test_varying_costs_widen_the_range_as_a_compound_poisson_sum():
    found = forecast_cost(0, [Exposure(400, 10, cost_variation=1)])
    assert found.high - found.low == pytest.approx(2 * 1.2816 * 10 * np.sqrt(800), rel=0.02)


def test_bad_input_names_its_cause():
    with pytest.raises(ValueError, match="costs must"):
        choose_work([-1], [1], [False], 5)
    with pytest.raises(ValueError, match="one length"):
        risk_curve([1, 2], [1], [False])
