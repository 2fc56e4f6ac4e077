from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from calculations.engine.inspections import known_life, minimax, shocks, standby
from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.cycle import Terms, replaced_cycle, worst_cost
from calculations.engine.inspections.policies import InspectionPolicy as Policy
from calculations.engine.inspections.policies import Situation, applicable, plan
from calculations.engine.laws import Exponential, Gamma, Lognormal, Weibull

PRICES = Terms(10, 1)
LAWS = [Weibull(0.7, 400), Weibull(2, 400), Weibull(25, 400), Gamma(4, 100), Lognormal(6, 0.4)]
EVERYTHING = Situation(
    Terms(120, 40, 900, 0.1, 2, detection=0.9, test_damage=0.005, damage_detection=0.8),
    Weibull(2.2, 900),
    standby.UncertainRate(4, 3200),
    shocks.Shocks(0.02, 1.5, 0.04),
    horizon=365,
    stands_by=True,
    current_interval=30,
)


@pytest.mark.parametrize("policy", [Policy.PERIODIC, Policy.SEQUENTIAL, Policy.CONSTANT_RISK])
def test_the_cost_per_life_agrees_with_simulation(policy):
    law, lives = Weibull(2, 400), 400 * np.random.default_rng(1).weibull(2, 200_000)
    checks = plan(policy, Situation(PRICES, law)).checks
    ages = checks.upcoming(0, 5000)
    found = np.searchsorted(ages, lives)
    simulated = (10 * (found + 1) + ages[found] - lives).mean()
    assert known_life.cost_per_life(law, checks, PRICES) == pytest.approx(simulated, rel=0.004)


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_no_period_on_a_fine_grid_is_cheaper(law):
    periods = np.geomspace(20, 900, 500)
    costs = (10 + periods) * law.survival(np.outer(periods, np.arange(1500))).sum(axis=1) - law.mean()
    best = Checks.every(known_life.best_period(law, PRICES))
    assert known_life.cost_per_life(law, best, PRICES) == pytest.approx(costs.min() * 0.999, rel=0.0011)


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_direct_minimisation_does_not_beat_the_sequential_rule(law):
    def cost(log_gaps):
        gaps = np.exp(log_gaps)
        ages = np.cumsum(gaps)
        reached = np.append(1, law.survival(ages[:-1]))
        by_age = np.append(-np.exp(law.log_density(ages[:-1])) * (10 + gaps[1:]), 0)
        return reached @ (10 + gaps) - law.mean(), gaps * (reached + np.cumsum(by_age[::-1])[::-1])

    start = np.append(known_life.constant_risk_checks(law, 0.15).ages, law.age_at_hazard(60))
    limits = [(-5, 12)] * len(start)
    direct = optimize.minimize(cost, np.log(np.diff(start, prepend=0)), jac=True, bounds=limits)
    ours = known_life.cost_per_life(law, known_life.sequential_checks(law, PRICES), PRICES)
    assert direct.fun * 0.98 < ours < direct.fun * (1 + 1e-5)


@pytest.mark.parametrize("inspection_cost", [0.01, 10, 3000])
def test_without_wear_the_sequential_rule_is_periodic(inspection_cost):
    law, terms = Exponential(0.01), Terms(inspection_cost, 1)
    gaps = np.diff(known_life.sequential_checks(law, terms).at(np.arange(3)), prepend=0)
    assert gaps == pytest.approx(known_life.best_period(law, terms), rel=1e-3)


@pytest.mark.parametrize("detection", [1, 0.6])
def test_minimax_makes_every_simulated_moment_of_failure_cost_the_same(detection):
    terms, random = replace(PRICES, detection=detection), np.random.default_rng(1)
    count = minimax.minimax_count(1000, terms)
    checks = minimax.minimax_checks(1000, terms, count)
    worst = worst_cost(checks, 1000, terms)
    for done, moment in enumerate([0, *checks.ages[:-1]]):
        found = np.minimum(done + random.geometric(detection, 40_000) - 1, count)
        cost = 10 * np.minimum(found + 1, count) + checks.ages[found] - moment
        assert cost.mean() == pytest.approx(worst, rel=0.01)
    for other in (count - 1, count + 1):
        assert worst_cost(minimax.minimax_checks(1000, terms, other), 1000, terms) > worst


@pytest.mark.parametrize("failures", [0.5, 1, 5])
def test_an_uncertain_rate_agrees_with_simulated_rates(failures):
    random, law = np.random.default_rng(1), standby.UncertainRate(failures, 5000)
    terms = Terms(0, 0, repair_cost=200, repair_time=5)
    best = standby.best_replacement_interval(law, terms, 10)
    lives = random.exponential(1 / random.gamma(failures, 1 / 5000, 200_000))
    costs = [(200 + 10 * (age + 5)) / np.minimum(lives, age).mean() for age in (best, best * 0.7, best * 1.4)]
    assert standby.replacement_cost_rate(law, best, terms, 10) == pytest.approx(min(costs), rel=0.002)
    assert np.argmin(costs) == 0
    sound = np.minimum(lives, best).mean() / (best + 5)
    assert replaced_cycle(law, best, terms).availability == pytest.approx(sound, rel=0.002)


def test_a_long_log_outweighs_the_prior():
    terms, learned = Terms(0, 0, repair_cost=200), standby.UncertainRate(5, 100).updated(1e5, 1e8)
    known = standby.best_replacement_interval(Exponential(0.001), terms, 10)
    assert standby.best_replacement_interval(learned, terms, 10) == pytest.approx(known, rel=1e-3)


@pytest.mark.parametrize("model", [shocks.Shocks(0.05, 2, 0.05), shocks.Shocks(0.01, 0.5, 3)])
def test_the_shock_model_agrees_with_simulated_shocks(model):
    random = np.random.default_rng(1)
    damage = random.gamma(model.damage_shape, model.damage_scale, (40_000, 30)).cumsum(axis=1)
    lives = random.gamma((damage < 1).sum(axis=1) + 1, 1 / model.rate)
    life = shocks.ShockLife(model)
    assert life.mean() == pytest.approx(lives.mean(), rel=0.01)
    down = 1 - lives.sum() / (np.ceil(lives / 90) * 90).sum()
    assert shocks.downtime_share(life, Checks.every(90)) == pytest.approx(down, rel=0.015)
    matched = shocks.Shocks.matching(float(life.mean()), model.rate, model.damage_shape)
    assert matched.damage_scale == pytest.approx(model.damage_scale, rel=1e-5)


def test_no_damage_matches_a_life_shorter_than_the_wait_for_one_shock():
    assert shocks.Shocks.matching(10, 0.05, 2) is None


def test_no_policy_with_a_fixed_period_beats_the_cheapest_period():
    plans = {policy: plan(policy, EVERYTHING) for policy in Policy}
    for each in plans.values():
        if len(each.checks.ages) == 1 and not each.policy.replaces:
            assert plans[Policy.CHEAPEST_PERIOD].cycle.cost_rate <= each.cycle.cost_rate


def test_with_no_life_known_only_worst_cases_are_compared():
    situation = Situation(PRICES, horizon=1000, current_interval=30)
    today, best = (plan(policy, situation) for policy in applicable(situation))
    assert (best.policy, today.policy, best.cycle) == (Policy.MINIMAX, Policy.CURRENT, None)
    assert best.worst_cost < today.worst_cost


def test_checks_dearer_than_the_downtime_they_save_are_not_called_cheapest():
    assert plan(Policy.CHEAPEST_PERIOD, Situation(Terms(5000, 1), Weibull(2, 400))) is None
