"""What any schedule of checks costs, from one renewal to the next. All policies are compared on this."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from calculations.engine.arrays import Floats, Real
from calculations.engine.inspections.checks import LAST_HAZARD, MAX_CHECKS, Checks
from calculations.engine.laws import Law
from calculations.engine.residual import mean_residual_life

# Recurring checks that are summed one by one. Any beyond them are so dense that a closed form serves.
_SUMMED = 1000


@dataclass(frozen=True)
class Terms:
    """Prices, and durations on the law's clock. The unit does not age during a check or a repair."""

    inspection_cost: float
    downtime_cost: float  # per unit of time that the unit is faulty, under test or under repair
    repair_cost: float = 0.0  # of renewing the unit
    inspection_time: float = 0.0
    repair_time: float = 0.0
    detection: float = 1.0  # the chance that a check finds a fault that is there
    test_damage: float = 0.0  # the chance that a check breaks a sound unit
    damage_detection: float = 1.0  # the chance that such damage is seen at once


@dataclass(frozen=True)
class Cycle:
    """Expected values over one cycle."""

    length: float
    uptime: float
    checks: float
    cost: float

    @property
    def cost_rate(self) -> float:
        return self.cost / self.length

    @property
    def availability(self) -> float:
        return self.uptime / self.length


def inspected_cycle(law: Law, checks: Checks, terms: Terms) -> Cycle:
    """The unit is renewed when a check finds it faulty. The law must have a finite mean."""
    count = min(checks.count_by(float(law.age_at_hazard(LAST_HAZARD))) + 1, len(checks.ages) + _SUMMED)
    ages = np.concatenate([[0.0], checks.at(np.arange(count))])
    survival = law.survival(ages)
    unharmed = (1 - terms.test_damage) ** np.arange(count + 1)
    sound = unharmed[:-1] * survival[1:]  # on arriving at each check
    unseen_damage = terms.test_damage * (1 - terms.damage_detection)
    new_faults = -unharmed[:-1] * np.diff(survival)
    new_faults[1:] += unseen_damage * sound[:-1]
    faulty = _carried(new_faults, 1 - terms.detection)
    reached = sound + faulty

    # Past the last summed check, take the life as exponential with the true mean residual life.
    gap = checks.period / checks.repeating
    sound_after = unharmed[-1] * survival[-1]
    later_checks = ((1 - terms.detection) * faulty[-1] + unseen_damage * sound[-1]) / terms.detection
    later_uptime = 0.0
    if sound_after > 1e-10:
        residual = float(mean_residual_life(law, ages[-1]))
        fails = -np.expm1(-gap / residual)
        rounds = sound_after / (fails + terms.test_damage * (1 - fails))
        later_checks += rounds * (1 - fails + (fails + unseen_damage * (1 - fails)) / terms.detection)
        later_uptime = rounds * fails * residual
    if terms.test_damage:
        uptime = unharmed[:-1] @ np.diff(law.mean_uptime(ages)) + later_uptime
    else:
        uptime = law.mean_uptime(ages[-1]) + later_uptime
    return _priced(reached @ np.diff(ages) + later_checks * gap, uptime, reached.sum() + later_checks, terms)


def replaced_cycle(law: Law, interval: float, terms: Terms) -> Cycle:
    """The unit is never checked, and is renewed every `interval` whatever its state."""
    return _priced(interval, float(law.mean_uptime(interval)), 0.0, terms)


def worst_cost(checks: Checks, horizon: float, terms: Terms) -> float:
    """The expected loss up to `horizon` if the fault comes at the worst moment. It needs no law."""
    count = checks.count_by(horizon * (1 - 1e-9))
    if count > MAX_CHECKS:
        return np.inf
    steps = terms.downtime_cost * np.diff(checks.at(np.arange(count)), prepend=0.0, append=horizon)
    steps[:-1] += terms.inspection_cost
    until_found = _carried(steps[::-1], 1 - terms.detection)[::-1]
    return float(np.max(terms.inspection_cost * np.arange(count + 1) + until_found))


def _priced(in_service: float, uptime: Real, checks: float, terms: Terms) -> Cycle:
    length = in_service + checks * terms.inspection_time + terms.repair_time
    cost = terms.inspection_cost * checks + terms.repair_cost + terms.downtime_cost * (length - uptime)
    return Cycle(float(length), float(uptime), float(checks), float(cost))


def _carried(arrivals: Floats, kept: float) -> Floats:
    """x[k] = arrivals[k] + kept * x[k - 1]."""
    if not kept:
        return arrivals
    bands = np.broadcast_to([[1.0], [-kept]], (2, len(arrivals)))
    return linalg.solve_banded((1, 0), bands, arrivals, check_finite=False)
