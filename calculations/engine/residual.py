"""What is left of a life that has reached a given age. Ages and the law's parameters broadcast."""

import numpy as np

from calculations.engine.arrays import Floats, Real
from calculations.engine.laws import Law

# Past this cumulative hazard, the mean life less the uptime so far is mostly rounding.
_OLD = 12.0
_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(24)


def residual_hazard(law: Law, age: Real, duration: Real) -> Floats:
    """The hazard met in the next `duration`. It adds up over elements in series."""
    so_far = law.cumulative_hazard(age)
    ahead = law.cumulative_hazard(np.add(age, duration)) - np.where(np.isinf(so_far), 0.0, so_far)
    return np.where(np.greater(duration, 0), np.maximum(ahead, 0.0), 0.0)


def failure_chance(law: Law, age: Real, duration: Real) -> Floats:
    """The chance of failing in the next `duration`."""
    return -np.expm1(-residual_hazard(law, age, duration))


def time_to_hazard(law: Law, age: Real, hazard: Real) -> Floats:
    """The inverse of `residual_hazard`. An exponential draw for `hazard` gives a residual life."""
    so_far = law.cumulative_hazard(age)
    return np.where(np.isinf(so_far), 0.0, np.maximum(law.age_at_hazard(so_far + hazard) - age, 0.0))


def residual_quantile(law: Law, age: Real, order: Real) -> Floats:
    """The further time by which the chance of failure reaches `order`."""
    return time_to_hazard(law, age, -np.log1p(-np.asarray(order)))


def mean_residual_life(law: Law, age: Real) -> Floats:
    hazard, mean = law.cumulative_hazard(age), law.mean()
    young = (mean - law.mean_uptime(age)) * np.exp(np.minimum(hazard, _OLD))
    old = (hazard > _OLD) & np.isfinite(mean)
    if not np.any(old):
        return young
    lives = time_to_hazard(law, age, _NODES.reshape(-1, *[1] * np.ndim(hazard)))
    return np.where(old, np.tensordot(_WEIGHTS, lives, 1), young)


def survival_after_repair(law: Law, age: Real, restoration: Real, duration: Real) -> Floats:
    """Survival after a repair at `age`: a restoration of 1 is as good as new, and 0 as bad as old."""
    as_new, as_old = law.survival(duration), np.exp(-residual_hazard(law, age, duration))
    return as_new**restoration * as_old ** (1 - restoration)
