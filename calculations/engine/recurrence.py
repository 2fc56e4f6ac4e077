"""Failures unit by unit: are they coming faster, and is one unit far worse than the others?

Each function takes one stream and the index of each row's unit. A unit's rows are in order of time.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Self

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats, Ints
from calculations.engine.empirical import sum_before
from calculations.engine.laws import Exponential, Law
from calculations.engine.likelihood import at_midpoints, spread_over_gaps
from calculations.engine.lives import Lives

# A plant has many streams and each is tested at every refit, so a warning needs more than the usual 5%.
SIGNIFICANCE = 0.01
LEAST_FAILURES = 5
FAR_WORSE = 2.0  # times the failures of the other units, at equal ages

_quadrature = cache(special.roots_sh_legendre)


class Direction(StrEnum):
    NONE = "none"
    WORSENING = "worsening"
    IMPROVING = "improving"


@dataclass(frozen=True)
class Trend:
    score: float  # standard normal when there is no trend; positive when failures come faster

    @property
    def p_value(self) -> float:
        return float(2 * special.ndtr(-abs(self.score)))

    @property
    def direction(self) -> Direction:
        if self.p_value >= SIGNIFICANCE:
            return Direction.NONE
        return Direction.WORSENING if self.score > 0 else Direction.IMPROVING


@dataclass(frozen=True)
class Histories:
    """Failures on each unit's own clock, which runs while the unit is observed."""

    unit: Ints  # of each failure; indexes `end`
    time: Floats  # of each failure; ties are allowed
    count: Floats  # failures at that time
    end: Floats  # of each unit's record

    @classmethod
    def of(cls, lives: Lives, unit: Ints) -> Self:
        """A failure found at an inspection counts at the middle of its gap."""
        _, index = np.unique(unit, return_inverse=True)
        start = _time_observed_before(lives, index)
        end = np.zeros(index.max(initial=-1) + 1)
        np.maximum.at(end, index, start + (lives.exit - lives.entry))
        time = start + (at_midpoints(lives).exit - lives.entry)
        return cls(index[lives.failed], time[lives.failed], lives.weight[lives.failed], end)


@dataclass(frozen=True)
class MeanCumulative:
    """Mean failures per unit by each distinct time of failure, with a pointwise band."""

    times: Floats
    at_risk: Floats
    mean: Floats
    lower: Floats  # NaN with a single unit
    upper: Floats


@dataclass(frozen=True)
class WorseUnit:
    unit: int
    failures: float
    expected: float  # had it failed like the other units
    p_value: float  # already multiplied by the number of units


def laplace_test(histories: Histories) -> Trend | None:
    """Against a constant rate within each unit. None with too few failures."""
    if histories.count.sum() < LEAST_FAILURES:
        return None
    ends = histories.end[histories.unit]
    return Trend(
        float(histories.count @ (histories.time - ends / 2) / np.sqrt(histories.count @ ends**2 / 12))
    )


def unexplained_trend(lives: Lives, unit: Ints, law: Law) -> Trend | None:
    """Laplace's test against the fitted law, so that wear-out which the law expects is no trend.

    It compares the mean time of the failures with the mean time at which the law expected them.
    """
    if lives.failures[0] < LEAST_FAILURES:
        return None
    offset = _time_observed_before(lives, unit) - lives.entry
    lives, row = spread_over_gaps(lives, law)
    first, last = law.cumulative_hazard(lives.entry)[:, None], law.cumulative_hazard(lives.exit)[:, None]
    nodes, weights = _quadrature(12)
    times = offset[row, None] + law.age_at_hazard(first + (last - first) * nodes)
    expected = lives.weight[:, None] * (last - first) * weights
    centre = np.average(times, weights=expected)
    variance = np.average((times - centre) ** 2, weights=expected) * lives.failures[0]
    return Trend(
        float(lives.total(lives.failed * (offset[row] + lives.exit - centre))[0] / np.sqrt(variance))
    )


def mean_cumulative(histories: Histories, level: float = 0.9) -> MeanCumulative:
    """Nelson's estimate, with Lawless and Nadeau's variance, which allows units to differ."""
    unit, end = histories.unit, histories.end
    times, step = np.unique(histories.time, return_inverse=True)
    at_risk = len(end) - sum_before(end, np.ones_like(end), times)
    share = histories.count / at_risk[step]
    rises = np.bincount(step, share).astype(float)
    mean, common = np.cumsum(rises), np.cumsum(rises / at_risk)

    # The variance sums (own shares - common)^2 over the units, each frozen at the end of its record.
    # Expanding the square gives running sums, and avoids a table of units by times.
    order = np.argsort(step, stable=True)
    earlier = _sum_earlier_in_group(share[order], unit[order])
    squares = np.cumsum(np.bincount(step[order], share[order] * (share[order] + 2 * earlier)))
    own_at_end = np.bincount(unit, share, len(end)).astype(float)
    common_at_end = sum_before(times, rises / at_risk, end, inclusive=True)
    ended = sum_before(end, common_at_end * (common_at_end - 2 * own_at_end), times)
    running = common * (at_risk * common - 2 * (mean - sum_before(end, own_at_end, times)))
    error = np.sqrt(np.maximum(squares + ended + running, 0)) if len(end) > 1 else np.nan
    widening = np.exp(special.ndtri((1 + level) / 2) * error / mean)
    return MeanCumulative(times, at_risk, mean, mean / widening, mean * widening)


def worse_units(lives: Lives, unit: Ints, law: Law | None = None) -> list[WorseUnit]:
    """Units with far more failures than the rest, worst first. With no law, time observed is compared.

    Given the total, a unit's count is binomial in its share of the hazard accrued. Bonferroni's
    correction keeps the chance of any false warning in the group below SIGNIFICANCE.
    """
    units, index = np.unique(unit, return_inverse=True)
    total = lives.failures[0]
    if len(units) < 2 or total == 0:
        return []
    law = law or Exponential(total / lives.exposure[0])
    lives, row = spread_over_gaps(lives, law)
    accrued = law.cumulative_hazard(lives.exit) - law.cumulative_hazard(lives.entry)
    share = np.bincount(index[row], lives.weight * accrued).astype(float)
    share /= share.sum()
    failures = np.bincount(index[row], lives.weight * lives.failed)
    expected = (total - failures) * share / np.maximum(1 - share, 1e-300)
    p_values = len(units) * special.betainc(np.maximum(failures, 1), total - failures + 1, share)
    # One early failure says more about the law than about the unit.
    flagged = np.flatnonzero((p_values < SIGNIFICANCE) & (failures >= np.maximum(FAR_WORSE * expected, 3)))
    return [
        WorseUnit(int(units[i]), float(failures[i]), float(expected[i]), float(p_values[i]))
        for i in flagged[np.argsort(p_values[flagged])]
    ]


def _time_observed_before(lives: Lives, unit: Ints) -> Floats:
    return _sum_earlier_in_group(lives.exit - lives.entry, unit)


def _sum_earlier_in_group(amounts: Floats, group: Ints) -> Floats:
    """For each row, the sum over the earlier rows of its group."""
    sums = np.zeros_like(amounts)
    order = np.argsort(group, stable=True)
    # Summed group by group: one running total would round equal times of different units apart.
    for rows in np.split(order, np.flatnonzero(np.diff(group[order])) + 1):
        sums[rows[1:]] = np.cumsum(amounts[rows[:-1]])
    return sums
