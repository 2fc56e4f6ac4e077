"""What planned work at an interval costs in the long run, and the interval that costs least."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy import optimize

from calculations.engine.arrays import Floats, Real
from calculations.engine.laws import Law
from calculations.engine.renewal import renewal_function

# An interval that beats running to failure by less than this share is rounding, not a saving.
_LEAST_GAIN = 1e-9


class Strategy(StrEnum):
    AGE = "age"
    MINIMAL = "minimal"
    READINESS = "readiness"
    BLOCK = "block"


@dataclass(frozen=True)
class Policy:
    """A strategy and what it weighs: money, or for readiness, downtime on the law's clock."""

    strategy: Strategy
    planned: float
    failure: float
    mission_time: float = 0.0


@dataclass(frozen=True)
class Optimum:
    interval: float | None  # None means run to failure
    loss: float


def loss(law: Law, interval: Real, policy: Policy) -> Floats:
    """Cost per unit time, or for readiness its shortfall from 1, with planned work every `interval`."""
    if policy.strategy is Strategy.MINIMAL:
        return (policy.planned + policy.failure * law.cumulative_hazard(interval)) / interval
    if policy.strategy is Strategy.BLOCK:
        return (policy.planned + policy.failure * renewal_function(law, interval)) / interval
    uptime = law.mean_uptime(interval)
    per_cycle = policy.planned * law.survival(interval) + policy.failure * law.failure_probability(interval)
    if policy.strategy is Strategy.AGE:
        return per_cycle / uptime
    mission = policy.mission_time
    unready = uptime - law.mean_uptime(interval + mission) + law.mean_uptime(mission)
    return (unready + per_cycle) / (uptime + per_cycle)


def run_to_failure_loss(law: Law, policy: Policy) -> Floats:
    if policy.strategy is Strategy.MINIMAL:
        return policy.failure * law.final_hazard_rate()
    if policy.strategy is Strategy.READINESS:
        return (law.mean_uptime(policy.mission_time) + policy.failure) / (law.mean() + policy.failure)
    return policy.failure / law.mean()


def best_interval(law: Law, policy: Policy) -> Optimum:
    """Scan ages spaced by cumulative hazard, so the unit of time drops out, then refine the best."""
    # Under minimal repair many failures may fall in one cycle; otherwise none survives a hazard of 40.
    ages = law.age_at_hazard(np.geomspace(1e-15, 1e12 if policy.strategy is Strategy.MINIMAL else 40, 600))
    ages = ages[(ages > 0) & np.isfinite(ages)]
    with np.errstate(over="ignore"):
        lowest = int(np.argmin(loss(law, ages, policy)))
    never = Optimum(None, float(run_to_failure_loss(law, policy)))
    if lowest == len(ages) - 1:
        return never
    centre = ages[lowest]
    found = optimize.minimize_scalar(
        lambda factor: float(loss(law, centre * factor, policy)),
        bounds=(ages[max(lowest - 1, 0)] / centre, ages[lowest + 1] / centre),
        method="bounded",
        options={"xatol": 1e-9},
    )
    if found.fun >= never.loss * (1 - _LEAST_GAIN):
        return never
    return Optimum(float(centre * found.x), float(found.fun))
