"""What is believed about a stream before its own lives are read."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from calculations.engine.arrays import Floats, Real

# Every shape that the decision considers lies on or between these.
LOG_SHAPES = np.linspace(np.log(0.2), np.log(40), 54)

# A small share of every prior is broad, so that a stream unlike the rest can show it.
_ODD_SHARE = 0.02
_ODD_MEDIAN = 1.8
_ODD_SPREAD = 0.8


@dataclass(frozen=True)
class ShapePrior:
    """A lognormal belief about the Weibull shape. The defaults serve a plant with no history."""

    median: float = 1.8
    log_spread: float = 0.6
    streams: int = 0  # how many it was learned from

    def log_density(self, log_shape: Floats) -> Floats:
        return np.log(shape_density(log_shape, np.log(self.median), self.log_spread))


def shape_density(log_shape: Floats, centre: Real, spread: Real) -> Floats:
    """The density of the log of the shape, up to a constant."""
    usual = np.exp(-(((log_shape - centre) / spread) ** 2) / 2) / spread
    odd = np.exp(-(((log_shape - np.log(_ODD_MEDIAN)) / _ODD_SPREAD) ** 2) / 2) / _ODD_SPREAD
    return (1 - _ODD_SHARE) * usual + _ODD_SHARE * odd


class WearOut(StrEnum):
    EARLY = "early"  # fails mostly when new
    NONE = "none"  # fails at random
    MILD = "mild"
    CLEAR = "clear"
    SHARP = "sharp"  # nearly all fail at about the same age


class Sureness(StrEnum):
    GUESS = "guess"
    FAIRLY_SURE = "fairly_sure"
    SURE = "sure"


_SHAPES = {WearOut.EARLY: 0.7, WearOut.NONE: 1.0, WearOut.MILD: 1.6, WearOut.CLEAR: 2.5, WearOut.SHARP: 4.0}
_SHAPE_SPREADS = {Sureness.GUESS: 0.45, Sureness.FAIRLY_SURE: 0.3, Sureness.SURE: 0.15}
# Nine times in ten, the mean life is within this factor of the estimate.
_LIFE_FACTORS = {Sureness.GUESS: 3.0, Sureness.FAIRLY_SURE: 2.0, Sureness.SURE: 1.3}
# Student's law has heavy tails, so data that contradict the estimate soon outweigh it.
_FREEDOM = 4
_STUDENT_95 = 2.132


@dataclass(frozen=True)
class EngineerPrior:
    """An engineer's estimate. Any part may be left out; `shape` wins over `wear_out`."""

    mean_life: float | None = None
    wear_out: WearOut | None = None
    shape: float | None = None
    sureness: Sureness = Sureness.FAIRLY_SURE

    def shape_prior(self, plant: ShapePrior) -> ShapePrior:
        shape = self.shape or (_SHAPES[self.wear_out] if self.wear_out else None)
        return plant if shape is None else ShapePrior(shape, _SHAPE_SPREADS[self.sureness])

    def log_density(self, mean_life: Floats) -> Floats:
        """The density of the log of the mean life, up to a constant."""
        if self.mean_life is None:
            return np.zeros_like(mean_life)
        score = np.log(mean_life / self.mean_life) * _STUDENT_95 / np.log(_LIFE_FACTORS[self.sureness])
        return -(_FREEDOM + 1) / 2 * np.log1p(score**2 / _FREEDOM)
