from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import stats

from calculations.engine.laws import Exponential, Weibull
from calculations.engine.missions.outlook import Order, mission_risk
from calculations.engine.missions.planning import one_more_spare, plan_mission, risk_curve
from calculations.engine.missions.system import Element, Reserve, System
from calculations.engine.residual import failure_chance, residual_quantile


def worn(units, spares=0, reserve=Reserve.HOT, seed=1):
    draws = np.random.default_rng(seed).uniform([2, 80, 20, 1], [4, 150, 90, 9], (units, 2, 4))
    parts = [[Element(Weibull(shape, scale), *rest) for shape, scale, *rest in unit] for unit in draws]
    return System(parts, units - spares, reserve)


def carried_out(system, plan):
    units = [list(unit) for unit in system.units]
    for each in plan.replacements:
        units[each.unit][each.element] = replace(units[each.unit][each.element], age=0)
    return replace(system, units=units)


@pytest.mark.parametrize(
    ("units", "spares", "seed"), [(7, 0, 1), (7, 0, 2), (5, 1, 3), (4, 2, 4), (6, 4, 5), (6, 5, 6)]
)
def test_no_set_of_replacements_is_cheaper(units, spares, seed):
    system = worn(units, spares, seed=seed)
    sets = np.array(list(product([0, 1], repeat=2 * units)))
    survives = 1 - failure_chance(system.law, np.where(sets, 0, system.ages), 10)
    risks = stats.poisson_binom(1 - survives[:, ::2] * survives[:, 1::2]).sf(spares)
    target = risks[0] / 4
    assert plan_mission(system, 10, target).cost == pytest.approx(
        (sets @ system.costs)[risks <= target].min()
    )


@pytest.mark.parametrize("order", Order)
@pytest.mark.parametrize(("spares", "reserve"), [(0, "hot"), (2, "hot"), (1, "cold"), (2, "cold")])
def test_the_plan_carried_out_meets_the_target(order, spares, reserve):
    system = worn(30, spares, Reserve(reserve))
    plan = plan_mission(system, 5, 0.05, order)
    assert plan.lowest_risk < plan.risk_after <= 0.05 < plan.risk_before
    risk, error, _ = mission_risk(carried_out(system, plan), 5)
    assert risk == pytest.approx(plan.risk_after, abs=4 * (error + plan.risk_error) + 1e-7)


def test_the_quantile_order_takes_the_shortest_residual_lives_and_costs_more():
    system = worn(30)
    plan = plan_mission(system, 5, 0.2, Order.QUANTILE)
    taken = [2 * each.unit + each.element for each in plan.replacements]
    assert taken == np.argsort(residual_quantile(system.law, system.ages, 0.2))[: len(taken)].tolist()
    assert plan.cost > plan_mission(system, 5, 0.2).cost
    spent, risks = risk_curve(system, 5, 0.2, Order.QUANTILE, points=61)
    assert (spent[len(taken)], risks[len(taken)]) == pytest.approx((plan.cost, plan.risk_after))
    assert risks[len(taken) - 1] > 0.2


def test_restoration_is_the_degree_of_the_imperfect_repair():
    system = worn(1)
    plan = plan_mission(system, 10, 0.99 * mission_risk(system, 10)[0])
    (degree,) = (each.restoration for each in plan.replacements)
    blend = (1 - plan.lowest_risk) ** degree * (1 - plan.risk_before) ** (1 - degree)
    assert 1 - plan.risk_after == pytest.approx(blend)


def test_parts_that_do_not_wear_are_never_replaced():
    unit = [Element(Exponential(0.01), 500), Element(Weibull(0.6, 900), 50), Element(Weibull(3, 50), 60)]
    for order in Order:
        assert [each.element for each in plan_mission(System([unit], 1), 5, 0.1, order).replacements] == [2]


def test_an_unreachable_target_is_said_so_and_a_spare_can_reach_it():
    system = worn(10)
    plan = plan_mission(system, 20, 0.05)
    assert (plan.reachable, plan.replacements) == (False, ())
    assert 0.05 < plan.lowest_risk < plan.risk_after == plan.risk_before
    offer = one_more_spare(system, plan, 20, 0.05)
    assert (offer.plan.reachable, offer.saving) == (True, None)


def test_a_spare_saves_replacements_and_a_safe_system_needs_none():
    system = worn(10)
    plan = plan_mission(system, 5, 0.05)
    offer = one_more_spare(system, plan, 5, 0.05)
    assert 0 < offer.saving == plan.cost - offer.plan.cost
    assert plan_mission(system, 5, 0.9).replacements == ()


@pytest.mark.parametrize(("units", "needed"), [([], 1), ([[]], 1), (worn(2).units, 3), (worn(2).units, 0)])
def test_an_impossible_system_is_refused(units, needed):
    with pytest.raises(ValueError, match="at least one"):
        System(units, needed)
