"""Work that is done early, that includes other work, or that only patches."""

import math

import pytest

from calculations.engine.laws import Weibull
from calculations.engine.missions.outlook import Order
from calculations.engine.missions.planning import plan_mission, risk_curve
from calculations.engine.missions.simulation import Campaign, simulate
from calculations.engine.missions.system import Element, System

LAW = Weibull(3.0, 100.0)
NESTED = System([[Element(LAW, 80, cost=1), Element(LAW, 80, cost=10, includes=(0,))]], 1)


def hazard(age, duration):
    return ((age + duration) / 100) ** 3 - (age / 100) ** 3


def test_a_replacement_ages_until_the_start_and_a_held_element_stays():
    system = System([[Element(LAW, 90, renewed_age=90), Element(LAW, 80, cost=50, renewed_age=5)]], 1)
    plan = plan_mission(system, 10, 0.3)
    assert [each.element for each in plan.replacements] == [1]
    assert plan.risk_after == pytest.approx(-math.expm1(-hazard(90, 10) - hazard(5, 10)))
    assert not plan_mission(system, 10, 0.2).reachable


@pytest.mark.parametrize("order", Order)
def test_included_work_is_neither_listed_nor_paid_for(order):
    plan = plan_mission(NESTED, 10, 0.05, order)
    assert [(each.element, each.restoration) for each in plan.replacements] == [(1, pytest.approx(1))]
    assert plan.risk_after == pytest.approx(-math.expm1(-2 * hazard(0, 10)))
    assert risk_curve(NESTED, 10, 0.05, order)[0][-1] == plan.cost == 10
    assert simulate(NESTED, Campaign(10, 10, 0.05, order), 10, 1).replacement_cost.mean == 10


def test_patched_failures_come_as_the_cumulative_hazard_says():
    system = System([[Element(LAW, 100, patched=True)]], 1)
    failures = simulate(system, Campaign(50, 100, None), 1000, 1).failures
    assert failures.mean == pytest.approx(hazard(100, 100), abs=4 * failures.error)
