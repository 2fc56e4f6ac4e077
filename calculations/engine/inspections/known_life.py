"""Periodic, constant-risk and sequential checks for a known law (Veselovska et al., 2020).

Each minimises the cost of checks and of undetected time over one life, with instant and sure checks.
"""

from collections.abc import Callable

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.inspections.checks import LAST_HAZARD, MAX_CHECKS, Checks
from calculations.engine.inspections.cycle import Terms, inspected_cycle
from calculations.engine.inspections.search import lowest_point
from calculations.engine.laws import Law

# The sequential rule places this many checks exactly. Any more are dense enough for their approximation.
_EXACT_CHECKS = 150
_FAN = 64


def cost_per_life(law: Law, checks: Checks, terms: Terms) -> float:
    return inspected_cycle(law, checks, Terms(terms.inspection_cost, terms.downtime_cost)).cost


def best_period(law: Law, terms: Terms, cost: Callable[[Checks], float] | None = None) -> float:
    """The fixed period with the least `cost`, which is the cost per life unless given."""
    mean = float(law.mean())
    effort = terms.inspection_cost + terms.test_damage * terms.repair_cost
    guess = np.sqrt(2 * mean * (effort / terms.downtime_cost + terms.inspection_time))
    late = law.quantile(np.array([0.7, 0.95, 0.995, 0.99999]))
    # When lives hardly vary, the cost dips wherever a multiple of the period falls just after most of them.
    multiples = np.unique(np.geomspace(1, np.clip(1.3 * mean / guess, 2, 40), 12).round())
    spread = guess * np.geomspace(1 / 30, 30, 17)
    candidates = np.concatenate([spread, np.divide.outer(late, multiples).ravel()])
    price = cost or (lambda checks: cost_per_life(law, checks, terms))
    return lowest_point(lambda interval: price(Checks.every(interval)), candidates)


def constant_risk_checks(law: Law, step: float) -> Checks:
    """A check whenever the cumulative hazard has grown by `step`: a risk of 1 - exp(-step) each time."""
    count = int(min(LAST_HAZARD / step + 2, MAX_CHECKS))
    return Checks(law.age_at_hazard(step * np.arange(1, count + 1, dtype=np.float64)))


def best_hazard_step(law: Law, terms: Terms) -> float:
    guess = np.sqrt(2 * terms.inspection_cost / terms.downtime_cost / float(law.mean()))
    steps = np.geomspace(min(guess, 1) / 4, min(guess * 1000, LAST_HAZARD), 14)
    return lowest_point(lambda step: cost_per_life(law, constant_risk_checks(law, step), terms), steps)


def sequential_checks(law: Law, terms: Terms) -> Checks:
    """The cheapest of all schedules.

    Run forwards from a guess of the first check, the rule that links three checks multiplies every error.
    Run backwards it damps them, so we start a fan of schedules late in life and keep those that land on 0.
    """
    balance = terms.inspection_cost / terms.downtime_cost
    counts, hazards = _approximate_counts(law, balance)

    def approximate(positions: Floats) -> Floats:
        return law.age_at_hazard(np.interp(positions, counts, hazards))

    total = min(np.interp(LAST_HAZARD, hazards, counts) + 3, MAX_CHECKS)
    starts = min(total - 2, _EXACT_CHECKS) + np.linspace(-1, 1, _FAN)
    starts = starts[starts > 0]
    fan = _walk_back(law, balance, approximate(starts), approximate(starts + 1))
    lengths = (fan > 0).sum(axis=0)
    schedules = [approximate(np.arange(1, total))]
    for left in np.flatnonzero(np.abs(np.diff(lengths)) == 1):
        length = lengths[left : left + 2].min()
        before, after = fan[length, left : left + 2]
        mix = np.array([-after, before]) / (before - after)
        exact = law.age_at_hazard(fan[:length, left : left + 2][::-1] @ mix)
        schedules.append(
            np.append(exact, approximate(np.arange(starts[left : left + 2] @ mix + 1, total + 1)))
        )
    options = [Checks(np.unique(ages)) for ages in schedules]
    return min(options, key=lambda checks: cost_per_life(law, checks, terms))


def _hazard_rate(law: Law, ages: Floats, hazards: Floats) -> Floats:
    return np.exp(law.log_density(ages) + hazards)


def _approximate_counts(law: Law, balance: float) -> tuple[Floats, Floats]:
    """Checks so far against cumulative hazard, if each gap suited the hazard rate of its moment."""
    hazards = np.geomspace(1e-9, 6 * LAST_HAZARD, 2000)
    middles = np.sqrt(hazards[:-1] * hazards[1:])
    weight = balance * _hazard_rate(law, law.age_at_hazard(middles), middles)
    # Close to the root of exp(x) - 1 - x = weight, the best step of hazard for an exponential life.
    steps = np.log1p(weight + np.log1p(weight + np.sqrt(2 * weight)))
    return np.concatenate([[0.0], np.cumsum(np.diff(hazards) / steps)]), hazards


def _walk_back(law: Law, balance: float, ages: Floats, following: Floats) -> Floats:
    """Cumulative hazards at ever earlier checks: a column per schedule, until each has passed 0."""
    rows = [law.cumulative_hazard(ages)]
    hazards = rows[0]
    while (rows[-1] > 0).any() and len(rows) < 4 * _EXACT_CHECKS:
        earlier = hazards - np.log1p(_hazard_rate(law, ages, hazards) * (following - ages + balance))
        rows.append(np.where(rows[-1] > 0, earlier, -1.0))
        going = rows[-1] > 0
        hazards = np.where(going, earlier, hazards)
        ages, following = law.age_at_hazard(hazards), np.where(going, ages, following)
    return np.vstack([*rows, np.full(len(ages), -1.0)])
