import numpy as np
import pytest
from scipy import stats

from calculations.engine.laws import Exponential, Weibull
from calculations.engine.management.failures import Item, daily_failures, failures_avoided
from calculations.engine.management.spares import forecast_demand, stock_for


def simulated_failures(random, age, span):
    """The mean count in `span` for Weibull(2.5, 60) lives that are renewed by each failure."""
    first = 60 * ((age / 60) ** 2.5 + random.exponential(size=(40_000, 1))) ** 0.4 - age
    times = np.cumsum(np.hstack([first, 60 * random.weibull(2.5, (40_000, 12))]), axis=1)
    return (times < span).sum(axis=1).mean()


def test_failures_match_a_simulation():
    random = np.random.default_rng(1)
    daily = daily_failures(Item(Weibull(2.5, 120), age=100, renewals=[130, 900], usage=2), 200)
    assert daily[:130].sum() == pytest.approx(simulated_failures(random, 50, 130), rel=0.01)
    assert daily[130:].sum() == pytest.approx(simulated_failures(random, 0, 70), rel=0.01)


@pytest.mark.parametrize("rate", [1e-5, 0.02, 5])
def test_without_wear_the_rate_is_constant_and_renewal_avoids_nothing(rate):
    item = Item(Exponential(rate), age=30, renewals=[40])
    assert daily_failures(item, 100) == pytest.approx(np.full(100, rate), rel=1e-6)
    assert failures_avoided(item, 10, 100) == pytest.approx(0, abs=1e-6)


def test_minimal_repair_follows_the_cumulative_hazard():
    item = Item(Weibull(2, 100), age=200, minimal_repair=True)
    assert daily_failures(item, 100).sum() == pytest.approx(5)
    assert failures_avoided(item, 0, 100) == pytest.approx(4)


@pytest.mark.parametrize(("rate", "level"), [(0.001, 0.9), (0.1, 0.95), (3, 0.999)])
def test_stock_is_the_poisson_quantile_plus_the_busiest_planned_demand(rate, level):
    demand = forecast_demand(100, [(5, 2), (50, 3), (69, 1), (70, 1)], [(Item(Exponential(rate)), 1)] * 2)
    stock = stock_for(demand, level, 20)
    assert demand.total == pytest.approx(7 + 200 * rate)
    assert stock.for_failures == stats.poisson.ppf(level, 40 * rate)
    assert stock.level == stock.for_failures + 4


def test_stock_when_failures_take_different_quantities():
    demand = forecast_demand(30, installed=[(Item(Exponential(0.1)), 1), (Item(Exponential(0.05)), 4)])
    random = np.random.default_rng(2)
    taken = random.poisson(3, 200_000) + 4 * random.poisson(1.5, 200_000)
    assert stock_for(demand, 0.9, 30).level == np.quantile(taken, 0.9)


def test_a_part_that_never_fails_needs_only_its_planned_stock():
    stock = stock_for(forecast_demand(30, [(3, 2)]), 0.99, 7)
    assert (stock.level, stock.for_failures) == (2, 0)


@pytest.mark.parametrize(("level", "lead", "cause"), [(1, 5, "service_level"), (0.9, 31, "lead_time")])
def test_bad_input_names_its_cause(level, lead, cause):
    with pytest.raises(ValueError, match=cause):
        stock_for(forecast_demand(30), level, lead)
