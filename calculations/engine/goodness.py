"""Does a fitted law explain when the failures came? Hjort's chi-square test for censored lives."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats
from calculations.engine.empirical import sum_before
from calculations.engine.laws import Law
from calculations.engine.likelihood import spread_over_gaps
from calculations.engine.lives import Lives

_FAILURES_PER_BAND = 5
_MOST_BANDS = 6
_SLICES_PER_BAND = 40


@dataclass(frozen=True)
class GoodnessOfFit:
    statistic: float
    degrees_of_freedom: int
    p_value: float  # small when the law does not fit


def goodness_of_fit(law: Law, lives: Lives) -> GoodnessOfFit | None:
    """`law` is the maximum-likelihood fit of this one stream. None with fewer than 10 failures.

    Failures are counted in bands of age that expect equally many. The statistic is the part of the
    residuals that the bands explain and that a change of the law's own parameters would not.
    """
    bands = min(int(lives.failures[0] // _FAILURES_PER_BAND), _MOST_BANDS)
    if bands < 2:
        return None
    lives, _ = spread_over_gaps(lives, law)
    first, last = law.cumulative_hazard(lives.entry), law.cumulative_hazard(lives.exit)
    knots = np.unique(np.concatenate([first, last]))
    accrued = expected_below(first, last, lives.weight, knots)
    slices = bands * _SLICES_PER_BAND
    expected = accrued[-1] / slices
    place = np.interp(last, knots, accrued) / expected
    observed = np.bincount(np.clip(place, 0, slices - 1).astype(int), lives.weight * lives.failed, slices)
    residuals = (observed - expected) / np.sqrt(expected)

    middles = law.age_at_hazard(np.interp((np.arange(slices) + 0.5) * expected, accrued, knots))
    own = np.column_stack([np.ones(slices), *_log_hazard_slopes(law, middles)])
    in_band = np.repeat(np.eye(bands), _SLICES_PER_BAND, axis=0)
    without, own_rank = _explained(own, residuals)
    with_bands, rank = _explained(np.hstack([own, in_band]), residuals)
    statistic, degrees = max(with_bands - without, 0.0), rank - own_rank
    return GoodnessOfFit(statistic, degrees, float(special.chdtrc(degrees, statistic)))


def expected_below(first: Floats, last: Floats, weight: Floats, limits: Floats) -> Floats:
    """Failures expected below each cumulative hazard, from lives that run from `first` to `last` on it."""

    def past(points: Floats) -> Floats:
        return limits * sum_before(points, weight, limits) - sum_before(points, weight * points, limits)

    return np.maximum.accumulate(past(first) - past(last))


def _log_hazard_slopes(law: Law, ages: Floats) -> list[Floats]:
    """How the log of the hazard rate moves with each parameter."""
    parameters = law.parameters()

    def log_hazard(name: str, share: float) -> Floats:
        # A location moves in units of sigma, because it may itself be zero.
        step = share * parameters["sigma" if name == "mu" else name]
        moved = type(law)(**{**parameters, name: parameters[name] + step})
        return moved.log_density(ages) + moved.cumulative_hazard(ages)

    return [(log_hazard(name, 1e-5) - log_hazard(name, -1e-5)) / 2e-5 for name in parameters]


def _explained(columns: Floats, residuals: Floats) -> tuple[float, int]:
    """The sum of squares that least squares on the columns explains, and their rank."""
    columns = columns / np.linalg.norm(columns, axis=0)
    solution, _, rank, _ = np.linalg.lstsq(columns, residuals, rcond=1e-6)
    return float(np.sum((columns @ solution) ** 2)), int(rank)
