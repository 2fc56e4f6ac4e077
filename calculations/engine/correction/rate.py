"""The corrected rate of a stream, applied only to a sample like those of the paper's design."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.correction.design import Samples, features, least_failure_share
from calculations.engine.correction.regression import factor
from calculations.engine.correction.tables import Coefficients, coefficients_for, refitted
from calculations.engine.fitting import fit_exponential
from calculations.engine.likelihood import found_at_inspection
from calculations.engine.lives import Lives


class Range(StrEnum):
    """Whether the correction applies, or the first reason why not."""

    INSIDE = "inside"
    SIZE = "size"
    INEXACT_LIVES = "inexact_lives"  # a failure found at an inspection, or a fractional count
    FEW_FAILURES = "few_failures"
    MANY_FAILURES = "many_failures"
    UNUSUAL_SAMPLE = "unusual_sample"
    UNUSUAL_FACTOR = "unusual_factor"


@dataclass(frozen=True)
class CorrectedRate:
    mle_rate: float  # NaN with no failure
    factor: float  # what the equation gives, even out of range; NaN if it gives nothing
    range: Range

    @property
    def in_range(self) -> bool:
        return self.range is Range.INSIDE

    @property
    def rate(self) -> float:
        return self.mle_rate * self.factor if self.in_range else self.mle_rate


def corrected_rate(lives: Lives, source: Coefficients) -> CorrectedRate:
    """One stream. A constant rate has no memory, so a life first seen part-way counts from then."""
    plain, size = float(fit_exponential(lives).rate[0]), round(lives.weight.sum())
    if (coefficients := coefficients_for(size, source)) is None:
        return CorrectedRate(plain, np.nan, Range.SIZE)
    if found_at_inspection(lives).any() or (lives.weight % 1).any():
        return CorrectedRate(plain, np.nan, Range.INEXACT_LIVES)
    row = np.repeat(np.arange(len(lives.exit)), lives.weight.astype(int))
    factors, ranges = factors_and_ranges(
        Samples((lives.exit - lives.entry)[None, row], lives.failed[None, row]), coefficients
    )
    return CorrectedRate(plain, float(factors[0]), ranges[0])


def factors_and_ranges(samples: Samples, coefficients: Floats) -> tuple[Floats, list[Range]]:
    size = samples.times.shape[1]
    design, described = refitted()[size], features(samples)
    factors, failures = factor(coefficients, described), samples.failed.sum(axis=1)
    usual = (described >= design["lowest_features"]) & (described <= design["highest_features"])
    reasons = {
        Range.FEW_FAILURES: failures / size < least_failure_share(size),
        Range.MANY_FAILURES: failures > design["most_failures"][0],
        # The first feature is the share of failures, which the two checks above cover.
        Range.UNUSUAL_SAMPLE: ~usual[:, 1:].all(axis=1),
        Range.UNUSUAL_FACTOR: (factors < design["factors"][0]) | (factors > design["factors"][1]),
    }
    return factors, [Range(name) for name in np.select(list(reasons.values()), list(reasons), Range.INSIDE)]
