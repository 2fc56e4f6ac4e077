import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

from calculations.engine.laws import Exponential, Weibull
from calculations.engine.limits import Bounds
from calculations.engine.planning.cycles import nest
from calculations.engine.planning.jobs import Job, Task
from calculations.engine.planning.moving import added_cost_rate, move_cost, moving_prices
from calculations.engine.strategies import Policy, Strategy, best_interval, loss

LAW = Weibull(2.5, 200)
AGE = Policy(Strategy.AGE, 100, 900)


def at_optimum(law=LAW, policy=AGE, **fields):
    interval = best_interval(law, policy).interval
    return Job(**{"unit": 1, "due": 300, "cost": 100, **fields}, interval=interval, law=law, policy=policy)


@pytest.mark.parametrize(("due", "shift"), [(300, -30), (300, 25), (20, -15), (20, 40), (-50, 60)])
def test_the_cost_is_the_failures_added_less_the_running_time_gained(due, shift):
    job = at_optimum(due=due)
    rate, today = best_interval(LAW, AGE).loss, max(job.interval - due, 0)

    def daily(age):
        return (800 * np.exp(LAW.log_density(age)) - rate * LAW.survival(age)) / LAW.survival(today)

    expected = integrate.quad(daily, max(job.interval, today), job.interval + shift)[0]
    assert move_cost(job, shift) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("strategy", list(Strategy))
def test_the_cost_rises_on_both_sides_of_the_optimum(strategy):
    planned, failure = (1, 9) if strategy is Strategy.READINESS else (100, 900)
    job = at_optimum(policy=Policy(strategy, planned, failure), downtime_cost=500)
    slopes = np.diff(move_cost(job, np.arange(-30, 31)))
    assert (slopes[:30] < 0).all()
    assert (slopes[30:] > 0).all()


def test_the_default_is_that_of_minimal_repair_with_shape_two():
    job = at_optimum(Weibull(2, 200), Policy(Strategy.MINIMAL, 100, 900))
    shifts = np.array([-40, -3, 0, 10, 50])
    assert move_cost(replace(job, law=None), shifts) == pytest.approx(move_cost(job, shifts), abs=1e-5)


def test_a_meter_changes_only_the_unit_of_the_law():
    job = at_optimum(due=20)
    metered = replace(job, law=Weibull(2.5, 200 * 16), usage=16)
    assert move_cost(metered, [-10, 30]) == pytest.approx(move_cost(job, [-10, 30]))


def test_planning_gains_nothing_by_undoing_a_limit_on_the_interval():
    job = Job(unit=1, due=50, interval=50, cost=100, law=Exponential(0.01), policy=AGE)
    early, late = move_cost(job, [-10, 10])
    assert early > 0
    assert late == 0


def test_a_job_overdue_by_many_lives_is_still_urgent():
    assert (np.diff(move_cost(at_optimum(due=-5000), np.arange(5000, 5010))) > 0).all()


def test_a_series_that_moves_as_one_pays_for_one_gap():
    jobs = [Job(unit=1, due=due, interval=50, cost=100) for due in (20, 70, 120)]
    assert moving_prices(jobs, [25, 75, 125]) == pytest.approx([1, 0, 0])
    assert moving_prices(jobs, [20, 75, 120]) == pytest.approx([0, 1, 1])


@pytest.mark.parametrize("seed", range(4))
def test_nesting_matches_brute_force(seed):
    random = np.random.default_rng(seed)
    policy = Policy(Strategy.MINIMAL, 100, 400)
    laws = [Weibull(random.uniform(2, 4), scale * random.uniform(1, 1.4)) for scale in (20, 70, 200)]
    optima = [best_interval(law, policy) for law in laws]
    tasks = [
        Task(interval=best.interval, cost=100, law=law, policy=policy)
        for law, best in zip(laws, optima, strict=True)
    ]
    limit = optima[1].interval * 0.95
    days = np.cumprod(list(itertools.product(range(1, 40), range(1, 12), range(1, 12))), axis=1)
    prices = sum(loss(laws[level], days[:, level], policy) - optima[level].loss for level in range(3))
    prices[days[:, 1] > limit] = np.inf
    cycle = nest(tasks, [Bounds(), Bounds(maximum=limit), Bounds()])
    assert cycle.intervals == tuple(days[prices.argmin()])
    assert cycle.yearly_price == pytest.approx(prices.min() * 365.25)


def test_intervals_that_nest_already_cost_nothing():
    cycle = nest([Task(interval=days, cost=10) for days in (30, 90, 720)])
    assert (cycle.intervals, cycle.multiples, cycle.yearly_price) == ((30, 90, 720), (3, 8), 0)
    assert cycle.yearly_stops_apart / cycle.yearly_stops == pytest.approx(1 + 1 / 3 + 1 / 24)


def test_bounds_may_allow_no_cycle():
    tasks = [Task(interval=days, cost=10) for days in (30, 100)]
    assert nest(tasks, [Bounds(30, 30), Bounds(95, 110)]) is None


def test_readiness_without_a_price_of_downtime_takes_the_default():
    task = Task(interval=100, cost=50, law=LAW, policy=Policy(Strategy.READINESS, 1, 9))
    assert added_cost_rate(task, 125) == pytest.approx(50 * 0.25**2 / 125)
