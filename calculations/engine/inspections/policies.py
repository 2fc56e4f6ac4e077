"""Every policy behind one door: which apply, what each schedules, and what it costs."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, partial

import numpy as np

from calculations.engine.inspections import known_life, minimax, standby
from calculations.engine.inspections.checks import MAX_CHECKS, Checks
from calculations.engine.inspections.cycle import Cycle, Terms, inspected_cycle, replaced_cycle, worst_cost
from calculations.engine.inspections.shocks import ShockLife, Shocks, best_shock_interval
from calculations.engine.laws import Exponential, Law


class InspectionPolicy(StrEnum):
    CURRENT = "current"  # today's practice: the fixed period in force
    CHEAPEST_PERIOD = "cheapest_period"  # the period with the least long-run cost, every term included
    PERIODIC = "periodic"
    SEQUENTIAL = "sequential"
    CONSTANT_RISK = "constant_risk"
    MINIMAX = "minimax"
    STANDBY_REPLACEMENT = "standby_replacement"
    STANDBY_BAYESIAN = "standby_bayesian"
    STANDBY_TEST = "standby_test"
    STANDBY_READINESS = "standby_readiness"
    SHOCK = "shock"

    @property
    def replaces(self) -> bool:
        """Whether the scheduled work is a replacement, and not a check."""
        return self in (InspectionPolicy.STANDBY_REPLACEMENT, InspectionPolicy.STANDBY_BAYESIAN)


@dataclass(frozen=True)
class Situation:
    """What is known of one stream. Each field that is given makes more policies apply."""

    terms: Terms
    law: Law | None = None
    rate: standby.UncertainRate | None = None  # the prior, already updated with the log
    shocks: Shocks | None = None
    horizon: float | None = None
    stands_by: bool = False
    ownership_rate: float | None = None  # per unit of time; the downtime cost stands in for it
    current_interval: float | None = None

    @cached_property
    def shock_life(self) -> Law | None:
        return ShockLife(self.shocks) if self.shocks and self.shocks.tractable else None

    @cached_property
    def life(self) -> Law | None:
        """The one law by which every policy is priced."""
        if self.law is not None and np.isfinite(self.law.mean()):
            return self.law
        return self.shock_life or (Exponential(self.rate.rate) if self.rate else None)


@dataclass(frozen=True)
class Plan:
    policy: InspectionPolicy
    checks: Checks
    cycle: Cycle | None  # cost_rate and availability; None when nothing is known of the life
    worst_cost: float | None  # over the horizon, if there is one and the work is a check


def applicable(situation: Situation) -> list[InspectionPolicy]:
    terms, horizon = situation.terms, situation.horizon
    priced = terms.inspection_cost > 0 and terms.downtime_cost > 0
    known = situation.life is not None
    # A life under shocks is tabulated too coarsely to place checks by its hazard rate.
    fitted = known and situation.life is not situation.shock_life
    owned = situation.stands_by and known and bool(situation.ownership_rate or terms.downtime_cost)
    replaceable = owned and terms.repair_cost + terms.repair_time > 0
    applies = {
        InspectionPolicy.CURRENT: situation.current_interval,
        InspectionPolicy.CHEAPEST_PERIOD: priced and known,
        InspectionPolicy.PERIODIC: priced and known,
        InspectionPolicy.SEQUENTIAL: priced and fitted,
        InspectionPolicy.CONSTANT_RISK: priced and fitted,
        InspectionPolicy.MINIMAX: priced and horizon and minimax.minimax_count(horizon, terms) < MAX_CHECKS,
        InspectionPolicy.STANDBY_REPLACEMENT: replaceable,
        InspectionPolicy.STANDBY_BAYESIAN: replaceable and situation.rate,
        InspectionPolicy.STANDBY_TEST: owned and terms.inspection_cost + terms.inspection_time > 0,
        InspectionPolicy.STANDBY_READINESS: situation.stands_by and known and terms.inspection_time > 0,
        InspectionPolicy.SHOCK: priced and situation.shock_life,
    }
    return [policy for policy, holds in applies.items() if holds]


def plan(policy: InspectionPolicy, situation: Situation) -> Plan | None:
    """None if the policy does not apply, or by its own rule would schedule nothing."""
    if policy not in applicable(situation):
        return None
    terms, life = situation.terms, situation.life
    if policy is InspectionPolicy.MINIMAX and situation.horizon:
        count = minimax.minimax_count(situation.horizon, terms)
        return priced_plan(policy, situation, minimax.minimax_checks(situation.horizon, terms, count))
    if policy is InspectionPolicy.SEQUENTIAL and life:
        return priced_plan(policy, situation, known_life.sequential_checks(life, terms))
    if policy is InspectionPolicy.CONSTANT_RISK and life:
        step = known_life.best_hazard_step(life, terms)
        return priced_plan(policy, situation, known_life.constant_risk_checks(life, step))
    period = situation.current_interval if policy is InspectionPolicy.CURRENT else _period(policy, situation)
    return priced_plan(policy, situation, Checks.every(period)) if period else None


def _period(policy: InspectionPolicy, situation: Situation) -> float | None:
    terms, life = situation.terms, situation.life
    if life is None:
        return None
    ownership, rate = situation.ownership_rate or terms.downtime_cost, 1 / float(life.mean())
    rules: dict[InspectionPolicy, Callable[[], float | None]] = {
        InspectionPolicy.CHEAPEST_PERIOD: partial(_cheapest_period, life, terms),
        InspectionPolicy.PERIODIC: partial(known_life.best_period, life, terms),
        InspectionPolicy.STANDBY_REPLACEMENT: partial(
            standby.best_replacement_interval, life, terms, ownership
        ),
        InspectionPolicy.STANDBY_BAYESIAN: partial(
            standby.best_replacement_interval, situation.rate or life, terms, ownership
        ),
        InspectionPolicy.STANDBY_TEST: partial(standby.best_test_interval, rate, terms, ownership),
        InspectionPolicy.STANDBY_READINESS: partial(standby.readiest_test_interval, rate, terms),
        InspectionPolicy.SHOCK: partial(best_shock_interval, situation.shock_life or life, terms),
    }
    return rules[policy]()


def _cheapest_period(life: Law, terms: Terms) -> float | None:
    def cost_rate(checks: Checks) -> float:
        return inspected_cycle(life, checks, terms).cost_rate

    period = known_life.best_period(life, terms, cost_rate)
    # A unit that is never checked ends up down for good, at the downtime cost.
    return period if cost_rate(Checks.every(period)) < terms.downtime_cost else None


def priced_plan(policy: InspectionPolicy, situation: Situation, checks: Checks) -> Plan:
    """Any schedule, on the one model by which all are compared."""
    terms, life, horizon = situation.terms, situation.life, situation.horizon
    if policy.replaces:
        cycle = replaced_cycle(life, checks.period, terms) if life else None
        return Plan(policy, checks, cycle, None)
    cycle = inspected_cycle(life, checks, terms) if life else None
    return Plan(policy, checks, cycle, worst_cost(checks, horizon, terms) if horizon else None)
