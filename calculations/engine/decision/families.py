"""Every family of laws in the same two terms, a Weibull shape and a median life, so they share priors."""

import numpy as np
from scipy import special

from calculations.engine.arrays import Real
from calculations.engine.laws import Exponential, Frechet, Gamma, Law, Lognormal, Normal, Weibull


def law_like(family: str, shape: Real, median: Real) -> Law:
    """The law of `family` with this median, whose lives scatter as those of a Weibull law of `shape` do."""
    match family:
        case Weibull.name:
            return Weibull(shape, median / np.log(2) ** (1 / shape))
        case Exponential.name:
            return Exponential(np.log(2) / median)
        case Lognormal.name:
            return Lognormal(np.log(median), np.pi / np.sqrt(6) / shape)
        case Frechet.name:
            return Frechet(shape, median * np.log(2) ** (1 / shape))
        case Gamma.name:
            order = _variation(shape) ** -2
            return Gamma(np.maximum(order, 0.05), median / Gamma(np.maximum(order, 0.05), 1.0).quantile(0.5))
        case Normal.name:
            centre = median / Normal(1.0, _variation(shape)).quantile(0.5)
            return Normal(centre, centre * _variation(shape))
    raise ValueError(f"unknown family of laws: {family}")


def _variation(shape: Real) -> Real:
    """The Weibull law's standard deviation over its mean."""
    return np.sqrt(np.expm1(special.gammaln(1 + 2 / shape) - 2 * special.gammaln(1 + 1 / shape)))
