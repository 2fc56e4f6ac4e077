"""Planned renewal under imperfect repair. Of a Policy, only the two costs are read.

Expected failures come from a fixed set of quasi-random histories, so the same input gives the same plan.
"""

from functools import cache, lru_cache

import numpy as np
import scipy
from scipy import interpolate

from calculations.engine.arrays import Floats, Real
from calculations.engine.imperfect.model import ImperfectRepair, Kijima, VirtualAges
from calculations.engine.strategies import Optimum, Policy

_PATHS = 512
_PATHS_PER_UNIT = 64
_UNITS_AT_ONCE = 128
# A history is followed through this many failures; a longer cycle is as good as never renewing.
_MOST_FAILURES = 256
_PLANNING_STEPS = 16
# Of the failure rate over the last quarter of the interval, for virtual age to be worth planning by.
_LEAST_RISE = 1.05
# In intervals of real age: however good its repairs look, a unit is renewed by then.
_LONGEST_CYCLE = 2.0
# A smaller saving than this share could be simulation error.
_LEAST_GAIN = 0.005


def expected_failures(model: ImperfectRepair, time: Real) -> Floats:
    """From new. Beyond the histories followed, their last failure rate continues."""
    horizon, late_rate = _far_end(model)
    followed = np.minimum(time, horizon)
    counts = _failures_ahead(model, np.zeros(1), np.zeros(1), np.ravel(followed), _PATHS)
    return counts.reshape(np.shape(time)) + (time - followed) * late_rate


def loss(model: ImperfectRepair, interval: Real, policy: Policy) -> Floats:
    """Long-run cost per unit time when the item is made new every `interval`."""
    return (policy.planned + policy.failure * expected_failures(model, interval)) / interval


def run_to_failure_loss(model: ImperfectRepair, policy: Policy) -> float:
    ages_for_ever = model.restoration == 0 or (model.kind is Kijima.ONE and model.restoration < 1)
    return policy.failure * (float(model.law.final_hazard_rate()) if ages_for_ever else _far_end(model)[1])


def best_interval(model: ImperfectRepair, policy: Policy) -> Optimum:
    never = Optimum(None, run_to_failure_loss(model, policy))
    if model.law.shape <= 1:
        return never
    horizon = _far_end(model)[0]
    # Repairs that restore something never call for renewal much sooner than minimal repairs do.
    minimal = float(model.law.age_at_hazard(policy.planned / policy.failure / (model.law.shape - 1)))
    low, high = min(minimal, horizon) / 4, min(4 * minimal, horizon)
    while True:
        times = np.geomspace(low, high, 33)
        losses = loss(model, times, policy)
        lowest = int(losses.argmin())
        if lowest < len(times) - 1 or high == horizon:
            break
        low, high = high / 2, min(8 * high, horizon)
    times = np.geomspace(times[max(lowest - 1, 0)], times[min(lowest + 1, len(times) - 1)], 33)
    losses = loss(model, times, policy)
    if losses.min() >= never.loss * (1 - _LEAST_GAIN):
        return never
    return Optimum(float(times[losses.argmin()]), float(losses.min()))


def time_to_renewal(model: ImperfectRepair, ages: VirtualAges, interval: float) -> Floats:
    """How long each unit should still run, between 0 and `interval`; ask again at every refit.

    Running time is worth the failure rate that a typical unit has reached at `interval`. Each unit
    runs for the time that earns most over the failures expected from its own virtual age.
    """
    by_real_age = np.maximum(interval - ages.since_renewal, 0.0)
    if model.law.shape <= 1 or interval > _far_end(model)[0]:
        return by_real_age
    times = np.linspace(0, interval, _PLANNING_STEPS + 1)
    typical = expected_failures(model, times)
    rates = np.gradient(typical, times, edge_order=2)
    worth = rates[-1]
    if worth < _LEAST_RISE * rates[_PLANNING_STEPS * 3 // 4] or worth < rates.max():
        # The failure rate has levelled off by then, so it cannot say when a unit is due.
        return by_real_age

    def failures_of(after_repair: Floats, present: Floats) -> Floats:
        return _failures_ahead(model, after_repair, present, times, _PATHS_PER_UNIT)

    # Each unit gets few histories. Taking off their error on a new unit makes that one exact.
    error = failures_of(np.zeros(1), np.zeros(1)) - typical
    fine = np.linspace(0, interval, 50 * _PLANNING_STEPS + 1)
    remaining = np.empty_like(by_real_age)
    for first in range(0, len(remaining), _UNITS_AT_ONCE):
        part = slice(first, first + _UNITS_AT_ONCE)
        net = failures_of(ages.after_repair[part], ages.present[part]) - error - worth * times
        remaining[part] = fine[interpolate.CubicSpline(times, net, axis=1)(fine).argmin(axis=1)]
    return np.clip(_LONGEST_CYCLE * interval - ages.since_renewal, 0, remaining)


@cache
def _hazard_draws() -> Floats:
    """The hazard accrued before each failure (rows) of each history (columns)."""
    return -np.log1p(-scipy.stats.qmc.Sobol(_MOST_FAILURES, rng=np.random.default_rng(0)).random(_PATHS).T)


def _next_failure(
    model: ImperfectRepair, after_repair: Floats, age: Floats, draw: Floats
) -> tuple[Floats, Floats]:
    """The time to the next failure, and the virtual age after its repair."""
    at_failure = np.maximum(model.law.age_at_hazard(model.law.cumulative_hazard(age) + draw), age)
    return at_failure - age, model.kind.after_repair(model.restoration, after_repair, at_failure)


@lru_cache(maxsize=64)
def _far_end(model: ImperfectRepair) -> tuple[float, float]:
    """The time that every history covers, and the failure rate over their second halves."""
    age, gaps = np.zeros(_PATHS), np.empty((_MOST_FAILURES, _PATHS))
    for failure, draw in enumerate(_hazard_draws()):
        gaps[failure], age = _next_failure(model, age, age, draw)
    return float(gaps.sum(axis=0).min()), float(1 / gaps[_MOST_FAILURES // 2 :].mean())


def _failures_ahead(
    model: ImperfectRepair, after_repair: Floats, present: Floats, times: Floats, paths: int
) -> Floats:
    """Expected failures of each unit (rows) within each time (columns).

    Adding up each next failure's chance, and not the failures drawn, gives a smooth and far closer answer.
    """

    def chance_within(age: Floats, span: Floats) -> Floats:
        reached = model.law.cumulative_hazard(age[:, None] + np.maximum(span, 0))
        return -np.expm1(model.law.cumulative_hazard(age)[:, None] - reached)

    # Older than this, a unit fails at once either way, and the hazard would lose its precision.
    oldest = model.law.age_at_hazard(1e9)
    after_repair, present = np.minimum(after_repair, oldest), np.minimum(present, oldest)
    counts = chance_within(present, times)
    unit, path = np.divmod(np.arange(len(present) * paths), paths)
    repaired, age, clock = after_repair[unit], present[unit], np.zeros(len(unit))
    for draws in _hazard_draws()[:-1]:
        gap, age = _next_failure(model, repaired, age, draws[path])
        clock = clock + gap
        inside = clock < times.max(initial=0.0)
        if not inside.any():
            break
        unit, path, age, clock = unit[inside], path[inside], age[inside], clock[inside]
        repaired = age
        units, firsts = np.unique(unit, return_index=True)
        counts[units] += np.add.reduceat(chance_within(age, times - clock[:, None]), firsts) / paths
    return counts
