"""What one stream's lives show with no law assumed: Kaplan-Meier, and points for a probability plot."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats
from calculations.engine.laws import Law
from calculations.engine.likelihood import at_midpoints
from calculations.engine.lives import Lives


@dataclass(frozen=True)
class SurvivalCurve:
    """Steps at the distinct ages of failure, for items that had reached the age `start`."""

    start: float
    ages: Floats
    at_risk: Floats
    failures: Floats
    survival: Floats  # just after each age
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class PlottingPositions:
    ages: Floats
    probability: Floats  # of failure by that age


def sum_before(positions: Floats, amounts: Floats, limits: Floats, *, inclusive: bool = False) -> Floats:
    """For each limit, the sum of the amounts whose position lies below it."""
    order = np.argsort(positions)
    running = np.cumulative_sum(amounts[order], dtype=float, include_initial=True)
    return running[np.searchsorted(positions[order], limits, side="right" if inclusive else "left")]


def kaplan_meier(lives: Lives, level: float = 0.9) -> SurvivalCurve:
    """With Greenwood's pointwise band on the log-log scale. A failure in a gap counts at its middle."""
    lives = at_midpoints(lives)
    ages, step = np.unique(lives.exit[lives.failed], return_inverse=True)
    failures = np.bincount(step, lives.weight[lives.failed]).astype(float)
    at_risk = sum_before(lives.entry, lives.weight, ages) - sum_before(lives.exit, lives.weight, ages)
    # Fractional weights leave rounding behind where nobody survives.
    survivors = np.where(at_risk - failures > 1e-9 * at_risk, at_risk - failures, 0.0)
    survival = np.cumprod(survivors / at_risk, dtype=np.float64)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        error = np.sqrt(np.cumsum(failures / (at_risk * survivors))) / -np.log(survival)
        widening = np.exp(special.ndtri((1 + level) / 2) * error)
        lower, upper = survival**widening, survival ** (1 / widening)
    # The formula has no answer once survival is zero; the last upper bound still holds.
    upper = np.where(survival > 0, upper, np.min(upper[survival > 0], initial=1.0))
    start = float(lives.entry.min()) if len(lives.entry) else 0.0
    return SurvivalCurve(start, ages, at_risk, failures, survival, np.nan_to_num(lower), upper)


def plotting_positions(curve: SurvivalCurve, law: Law | None = None) -> PlottingPositions:
    """The middle of each step. Give the fitted law to allow for failures before `curve.start`."""
    survival = curve.survival
    if (survival[:-1] == 0).any():
        # Everything at risk failed, yet later lives entered. Nelson and Aalen's estimate carries on.
        survival = np.exp(-np.cumsum(curve.failures / curve.at_risk))
    middles = (np.concatenate([[1.0], survival[:-1]]) + survival) / 2
    reached = 1.0 if law is None else law.survival(curve.start)
    return PlottingPositions(curve.ages, np.minimum(1 - reached * middles, 1 - 1e-15))
