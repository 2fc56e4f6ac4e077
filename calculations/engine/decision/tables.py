"""The two costly integrals, read from tables, for scanning many laws at many intervals."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats, Real
from calculations.engine.decision.families import law_like
from calculations.engine.decision.priors import LOG_SHAPES
from calculations.engine.laws import Weibull
from calculations.engine.renewal import renewal_function

_UPTIME_SHAPES = np.linspace(LOG_SHAPES[0], LOG_SHAPES[-1], 768)
_LOG_HAZARDS = np.linspace(-12, 4, 384)
_RENEWAL_SHAPES = np.linspace(LOG_SHAPES[0], LOG_SHAPES[-1], 128)
_LOG_MEDIAN_LIVES = np.linspace(-9, 4, 768)


def _cell(value: Floats, grid: Floats) -> tuple[np.ndarray, Floats]:
    """The grid point at or below each value, and how far on towards the next the value lies."""
    position = np.clip((value - grid[0]) * (1 / (grid[1] - grid[0])), 0, len(grid) - 1.000001)
    index = position.astype(int)
    return index, position - index


def _between(table: Floats, index: np.ndarray, share: Floats) -> Floats:
    # "clip" lets the index of a NaN through; the NaN itself comes out by way of `share`.
    left = table.take(index, mode="clip")
    return left + share * (table.take(index + 1, mode="clip") - left)


@cache
def _failed_share_of_mean() -> Floats:
    """The share of a Weibull mean life that comes from lives ended by a given cumulative hazard."""
    table = special.gammainc(1 + np.exp(-_UPTIME_SHAPES)[:, None], np.exp(_LOG_HAZARDS))
    table[:, 0] = 0
    return table


@dataclass(frozen=True)
class TabulatedWeibull(Weibull):
    """Mean uptime is within about 0.1% of the exact one. Ages must be finite."""

    @cached_property
    def _log_scale(self) -> Floats:
        return np.log(self.scale)

    @cached_property
    def _mean(self) -> Floats:
        return self.scale * special.gamma(1 + 1 / self.shape)

    @cached_property
    def _row_start(self) -> np.ndarray:
        row, share = _cell(np.log(self.shape), _UPTIME_SHAPES)
        return (row + (share > 0.5)) * len(_LOG_HAZARDS)

    @cached_property
    def _latest(self) -> list:
        return [None, None, None]

    def _log_hazard_and_survival(self, age: Real) -> list[Floats]:
        """A loss asks three times about one array of ages, and exponentials are most of its cost."""
        if age is not self._latest[0]:
            log_hazard = self.shape * (np.log(age) - self._log_scale)
            self._latest[:] = age, log_hazard, np.exp(-np.exp(np.minimum(log_hazard, 6)))
        return self._latest[1:]

    def cumulative_hazard(self, age: Real) -> Floats:
        return np.exp(np.minimum(self.shape * (np.log(age) - self._log_scale), 600))

    def survival(self, age: Real) -> Floats:
        return self._log_hazard_and_survival(age)[1]

    def failure_probability(self, age: Real) -> Floats:
        return 1 - self.survival(age)

    def mean(self) -> Floats:
        return self._mean

    def mean_uptime(self, age: Real) -> Floats:
        log_hazard, survival = self._log_hazard_and_survival(age)
        column, share = _cell(log_hazard, _LOG_HAZARDS)
        return age * survival + self._mean * _between(
            _failed_share_of_mean(), self._row_start + column, share
        )


@cache
def _repeat_failures(family: str) -> Floats:
    """Expected failures after the first, for a median life of 1."""
    laws = law_like(family, np.exp(_RENEWAL_SHAPES)[:, None], np.ones((len(_RENEWAL_SHAPES), 1)))
    times = np.exp(_LOG_MEDIAN_LIVES)
    return renewal_function(laws, times) - laws.failure_probability(times)


def repeat_failures(family: str, shapes: Floats, medians: Floats, means: Floats, time: Floats) -> Floats:
    """The renewal function less the first failure."""
    table, log_lives = _repeat_failures(family), np.log(time) - np.log(medians)
    row, down = _cell(np.log(shapes), _RENEWAL_SHAPES)
    column, across = _cell(log_lives, _LOG_MEDIAN_LIVES)
    index = row * table.shape[1] + column
    upper, lower = _between(table, index, across), _between(table, index + table.shape[1], across)
    beyond = np.maximum(time - medians * np.exp(_LOG_MEDIAN_LIVES[-1]), 0) / means
    return np.where(log_lives < _LOG_MEDIAN_LIVES[0], 0, upper + down * (lower - upper) + beyond)
