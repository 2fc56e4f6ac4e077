"""Least squares of cost on maintenance frequency (Bestmann et al., 2021)."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Regression:
    """None marks what the points cannot tell."""

    intercept: float
    slope: float
    r_squared: float | None
    slope_error: float | None = None
    slope_low: float | None = None  # 95% confidence limits
    slope_high: float | None = None
    p_value: float | None = None  # of a slope of zero


def cost_regression(frequencies: ArrayLike, costs: ArrayLike) -> Regression | None:
    """None unless at least two frequencies differ."""
    x, y = np.asarray(frequencies, dtype=float), np.asarray(costs, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or not np.isfinite([x, y]).all():
        raise ValueError("frequencies and costs must be finite and of one length")
    if len(x) < 2 or np.ptp(x) <= 1e-12 * max(abs(x).max(), 1e-12):
        return None
    if np.ptp(y) == 0:
        return Regression(float(y[0]), 0.0, None)
    line = scipy.stats.linregress(x, y)
    fitted = float(line.intercept), float(line.slope), float(line.rvalue**2)
    if len(x) == 2:
        return Regression(*fitted)
    margin = scipy.stats.t.ppf(0.975, len(x) - 2) * line.stderr
    low, high = float(line.slope - margin), float(line.slope + margin)
    return Regression(*fitted, float(line.stderr), low, high, float(line.pvalue))
