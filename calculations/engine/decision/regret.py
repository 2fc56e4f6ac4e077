"""The loss of every action under every law of a posterior, and the action with the least expected regret.

Streams of one `Case.kind` are worked together. Axes are (stream, interval, draw), and an
infinite interval stands for running to failure.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.decision.families import law_like
from calculations.engine.decision.likelihood import DRAWS
from calculations.engine.decision.posterior import Posterior
from calculations.engine.decision.tables import TabulatedWeibull, repeat_failures
from calculations.engine.laws import Weibull
from calculations.engine.strategies import Policy, Strategy, loss, run_to_failure_loss

NEAR_BEST = 0.02

# Candidate intervals, in logs of cumulative hazard from a first guess: dense near it, and reaching far.
_OFFSETS = 1.5 * np.sinh(np.linspace(-2.4, 2.8, 33))
_FINE = np.linspace(0, 1, 7)
# Under minimal repair, "never" is judged over this many times the longest age that matters.
_HORIZON = 10.0
# A law under which upkeep is almost free would make every relative regret huge, however unlikely it is.
_LEAST_SHARE_OF_USUAL_LOSS = 0.5
# A law that gains less than this from its own best interval counts as one to run to failure.
_ROUNDING = 1e-3


class Losses:
    def __init__(self, posteriors: Sequence[Posterior], policies: Sequence[Policy]) -> None:
        self.family = posteriors[0].family
        self.shapes = np.array([each.shapes for each in posteriors])[:, None]
        self.medians = np.array([each.medians for each in posteriors])[:, None]
        laws = law_like(self.family, self.shapes, self.medians)
        # A mission's risk is a small difference of two uptimes, which needs the exact ones.
        if isinstance(laws, Weibull) and not policies[0].mission_time:
            laws = TabulatedWeibull(laws.shape, laws.scale)
        self.laws = laws
        # The strategies' formulas broadcast, so one policy can carry every stream's amounts.
        amounts: Any = np.array([(each.planned, each.failure, each.mission_time) for each in policies], float)
        self.policy = Policy(Strategy(policies[0].strategy), *amounts.T[..., None, None])

    def at(self, intervals: Floats) -> Floats:
        """For finite intervals, by (stream, interval)."""
        ages = intervals[..., None]
        if self.policy.strategy is not Strategy.BLOCK:
            return loss(self.laws, ages, self.policy)
        repeats = repeat_failures(self.family, self.shapes, self.medians, self.laws.mean(), ages)
        return (
            self.policy.planned + self.policy.failure * (self.laws.failure_probability(ages) + repeats)
        ) / ages

    def risk(self, intervals: Floats) -> Floats:
        """The chance of a failure within each interval, by (stream, interval)."""
        return -np.expm1(-self.laws.cumulative_hazard(intervals[..., None])).mean(axis=-1)


class Actions(Losses):
    def __init__(self, posteriors: Sequence[Posterior], policies: Sequence[Policy], longest: Floats) -> None:
        super().__init__(posteriors, policies)
        policy, shape = self.policy, self.shapes[:, 0, DRAWS // 2]
        self.typical = law_like(self.family, shape, np.median(self.medians[:, 0], axis=-1))
        ratio = np.ravel(policy.planned / (policy.failure + policy.mission_time))
        minimal = policy.strategy is Strategy.MINIMAL
        guess = self.typical.age_at_hazard(np.clip(ratio, 1e-9, 20 if minimal else 0.7))
        self.grid = np.log(guess)[:, None] + _OFFSETS / np.maximum(shape, 0.7)[:, None]
        if minimal:
            horizon = _HORIZON * np.maximum(guess, longest)[:, None, None]
            self.grid = np.minimum(self.grid, np.log(horizon[:, 0]))
            self.never = (policy.failure * self.laws.cumulative_hazard(horizon) / horizon)[:, 0]
        else:
            self.never = run_to_failure_loss(self.laws, policy)[:, 0]
        self.scanned = self.at(np.exp(self.grid))
        log_best, least = _lowest(self.grid, self.scanned)
        self.best_by_draw = np.where(least < self.never * (1 - _ROUNDING), np.exp(log_best), np.inf)
        self.least = np.minimum(least, self.never)
        floor = _LEAST_SHARE_OF_USUAL_LOSS * np.quantile(self.least, 0.75, axis=-1, keepdims=True)
        self.weights = 1 / np.maximum(self.least, floor) / DRAWS

    def of(self, intervals: Floats) -> Floats:
        """The losses of one action per stream, by (stream, draw)."""
        never = np.isinf(intervals)[:, None]
        return np.where(never, self.never, self.at(np.where(never, 1.0, intervals[:, None]))[:, 0])

    def regret(self, losses: Floats) -> Floats:
        return np.maximum(np.vecdot(self.weights, losses - self.least), 0)

    def best_interval(self) -> tuple[Floats, Floats]:
        """The finite interval of least regret, and its gain on running to failure in relative loss."""
        weights = self.weights[..., None]
        lowest = (self.scanned @ weights).argmin(axis=1)
        ends = np.clip(lowest + np.array([-1, 1]), 0, len(_OFFSETS) - 1)
        low, high = np.take_along_axis(self.grid, ends, axis=1).T[..., None]
        fine = low + (high - low) * _FINE
        log_best, relative_loss = _lowest(fine, self.at(np.exp(fine)) @ weights)
        return np.exp(log_best[:, 0]), 1 - relative_loss[:, 0] / np.vecdot(self.weights, self.never)

    def near_best(self, intervals: Floats, expected: Floats) -> tuple[Floats, Floats]:
        """The stretch round each interval in which the expected loss is at most 2% above `expected`."""
        centre, excess = np.log(intervals)[:, None], self.scanned.mean(axis=-1) / expected[:, None] - 1
        low = -_first_crossing(-self.grid[:, ::-1], excess[:, ::-1], -centre)
        return np.where(np.isinf(low), np.inf, np.exp(low)), np.exp(
            _first_crossing(self.grid, excess, centre)
        )


def _lowest(grid: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Where `values` are lowest along the intervals, and how low, by a parabola through three points."""
    stream, draw = np.ogrid[: len(values), : values.shape[2]]
    lowest = values.argmin(axis=1)
    sides = np.maximum(lowest - 1, 0), lowest, np.minimum(lowest + 1, grid.shape[1] - 1)
    before, at, after = (values[stream, index, draw] for index in sides)
    first, middle, last = (grid[stream, index] for index in sides)
    fall = (at - before) / (middle - first)
    curvature = ((after - at) / (last - middle) - fall) / (last - first)
    slope = fall + curvature * (middle - first)
    # At an end of the grid the curvature is NaN. Beside a cliff a parabola would dip far below the curve.
    smooth = (curvature > 0) & (np.maximum(before, after) < 2 * at)
    shift = np.where(smooth, -slope / (2 * curvature), 0.0)
    return middle + shift, at + np.where(smooth, slope * shift / 2, 0.0)


def _first_crossing(grid: Floats, excess: Floats, centre: Floats) -> Floats:
    """Where, above `centre`, the excess first passes NEAR_BEST; infinite if it never does."""
    excess = np.where(grid > centre, excess, 0.0)
    grid = np.maximum(grid, centre)
    stream, past = np.arange(len(grid)), (excess > NEAR_BEST).argmax(axis=1)
    inside = np.maximum(past - 1, 0)
    share = (NEAR_BEST - excess[stream, inside]) / (excess[stream, past] - excess[stream, inside])
    return np.where(
        past > 0, grid[stream, inside] + share * (grid[stream, past] - grid[stream, inside]), np.inf
    )
