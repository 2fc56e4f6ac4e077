from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.engine.inspections import standby
from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.cycle import Terms, inspected_cycle, worst_cost
from calculations.engine.laws import Exponential, Weibull

FLAWED = Terms(10, 2, 150, 1.5, 12, detection=0.7, test_damage=0.04, damage_detection=0.4)
UNEVEN = Checks(np.array([150.0, 230, 290, 320]), repeating=2)


def simulated_cycle(lives, checks, terms, random):
    """Mean length, uptime and checks, following each unit from check to check."""
    ended, count = np.zeros((2, len(lives)))
    for age in checks.at(np.arange(200)):
        running = ended == 0
        count += running
        finds, harms, sees = random.random((3, len(lives)))
        found = (lives <= age) & (finds < terms.detection)
        damaged = running & (lives > age) & (harms < terms.test_damage)
        lives = np.where(damaged, age, lives)
        ended[running & (found | damaged & (sees < terms.damage_detection))] = age
        if ended.all():
            break
    return (ended + count * terms.inspection_time).mean() + terms.repair_time, lives.mean(), count.mean()


@pytest.mark.parametrize("checks", [Checks.every(80), UNEVEN])
@pytest.mark.parametrize("terms", [Terms(10, 2), FLAWED])
def test_the_cycle_agrees_with_simulation(checks, terms):
    random = np.random.default_rng(1)
    length, uptime, count = simulated_cycle(400 * random.weibull(2, 50_000), checks, terms, random)
    cycle = inspected_cycle(Weibull(2, 400), checks, terms)
    cost = 10 * count + terms.repair_cost + 2 * (length - uptime)
    assert (cycle.checks, cycle.cost_rate) == pytest.approx((count, cost / length), rel=0.01)
    assert cycle.availability == pytest.approx(uptime / length, abs=0.002)


@pytest.mark.parametrize("interval", [0.01, 60, 5000])
@pytest.mark.parametrize("damage", [0, 1e-4, 0.04, 1])
def test_the_standby_formulas_are_special_cases(interval, damage):
    terms = replace(FLAWED, detection=1, test_damage=damage)
    cycle = inspected_cycle(Exponential(0.001), Checks.every(interval), terms)
    assert standby.readiness(0.001, interval, terms) == pytest.approx(cycle.availability)
    terms = replace(terms, damage_detection=1, downtime_cost=0)
    cycle = inspected_cycle(Exponential(0.001), Checks.every(interval), terms)
    per_sound_time = (cycle.cost + 7 * cycle.length) / cycle.uptime
    assert standby.tested_cost_rate(0.001, interval, terms, 7) == pytest.approx(per_sound_time)


@pytest.mark.parametrize("shape", [0.5, 3])
def test_very_frequent_checks_agree_with_the_full_sum(shape):
    law = Weibull(shape, 400)
    checks = law.survival(0.3 * np.arange(600_000)).sum()
    cost = 0.001 * checks + 0.3 * checks - law.mean()
    assert inspected_cycle(law, Checks.every(0.3), Terms(0.001, 1)).cost == pytest.approx(cost, rel=1e-4)


def test_the_worst_case_of_a_fixed_period_is_a_fault_just_after_a_late_check():
    assert worst_cost(Checks.every(100), 1000, Terms(10, 1)) == pytest.approx(9 * 10 + 100)


def test_upcoming_checks_follow_the_age_of_the_unit():
    assert UNEVEN.upcoming(0, 230).tolist() == [150, 230]
    assert UNEVEN.upcoming(290, 200).tolist() == [320, 380, 410, 470]
    assert UNEVEN.upcoming(1000, 1e9, limit=2).tolist() == [1010, 1040]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.floats(1e-3, 1e3), st.floats(0, 1e4))
def test_stepping_from_check_to_check_skips_and_repeats_none(factor, age):
    checks = Checks(UNEVEN.ages * factor, UNEVEN.repeating)
    for expected in checks.upcoming(age, np.inf, limit=6):
        assert expected > age
        [age] = checks.upcoming(age, np.inf, limit=1)
        assert age == expected
