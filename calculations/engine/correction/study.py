"""The paper's study: refit on simulated samples, then measure the errors on fresh ones."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats, Ints
from calculations.engine.correction.design import features, simulate
from calculations.engine.correction.rate import Range, factors_and_ranges
from calculations.engine.correction.regression import Regression, regress

_HISTOGRAM_BARS = 40


@dataclass(frozen=True)
class Errors:
    """Of each sample, as (true rate - estimate) / true rate (equation 17)."""

    before: Floats
    after: Floats  # every sample corrected, as in the paper
    checked: Floats  # only those in range corrected, as in the product
    share_in_range: float


@dataclass(frozen=True)
class Histograms:
    edges: Floats
    before: Ints
    after: Ints


def measure(
    size: int, count: int, coefficients: Floats, rng: np.random.Generator, rate_factor: float = 1.0
) -> Errors:
    samples, rates = simulate(size, count, rng, rate_factor)
    factors, ranges = factors_and_ranges(samples, coefficients)
    inside = np.array([each is Range.INSIDE for each in ranges])
    before, after = 1 - samples.mle_rate / rates, 1 - samples.mle_rate * factors / rates
    return Errors(before, after, np.where(inside, after, before), float(inside.mean()))


def study(size: int, count: int, seed: int) -> tuple[Regression, Errors]:
    rng = np.random.default_rng(seed)
    samples, rates = simulate(size, count, rng)
    regression = regress(features(samples), rates / samples.mle_rate)
    return regression, measure(size, count, regression.coefficients, rng)


def histograms(errors: Errors) -> Histograms:
    """On shared bars. The outermost bars also take the 0.5% of errors beyond them."""
    low, high = np.quantile([errors.before, errors.after], [0.005, 0.995])
    edges = np.linspace(low, high, _HISTOGRAM_BARS + 1)
    before, after = (
        np.histogram(np.clip(each, low, high), edges)[0] for each in (errors.before, errors.after)
    )
    return Histograms(edges, before, after)
