"""A Weibull law that reads its costly integral from a table, for scanning many laws at many intervals."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats, Real
from calculations.engine.decision.priors import LOG_SHAPES
from calculations.engine.laws import Weibull

_LOG_SHAPES = np.linspace(LOG_SHAPES[0], LOG_SHAPES[-1], 1024)
_LOG_HAZARDS = np.linspace(-12, 4, 512)


@cache
def _failed_share_of_mean() -> Floats:
    """The share of the mean life that comes from lives ended by a given cumulative hazard."""
    table = special.gammainc(1 + np.exp(-_LOG_SHAPES)[:, None], np.exp(_LOG_HAZARDS))
    table[:, 0] = 0
    return table.ravel()


def _position(value: Real, grid: Floats) -> Floats:
    return np.clip((value - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1.000001)


@dataclass(frozen=True)
class TabulatedWeibull(Weibull):
    """Mean uptime is within 0.1% of the exact one. Ages must be finite and above zero."""

    def _log_hazard(self, age: Real) -> Floats:
        return self.shape * (np.log(age) - np.log(self.scale))

    def cumulative_hazard(self, age: Real) -> Floats:
        return np.exp(np.minimum(self._log_hazard(age), 600))

    def survival(self, age: Real) -> Floats:
        # The exponential function is slow where it underflows.
        return np.exp(-np.exp(np.minimum(self._log_hazard(age), 6)))

    def mean(self) -> Floats:
        return self.scale * special.gamma(1 + 1 / self.shape)

    def mean_uptime(self, age: Real) -> Floats:
        if np.ndim(age) == 0:
            return super().mean_uptime(age) if age else np.zeros(np.shape(self.scale))
        position = _position(self._log_hazard(age), _LOG_HAZARDS)
        column = position.astype(int)
        cell = np.rint(_position(np.log(self.shape), _LOG_SHAPES)).astype(int) * len(_LOG_HAZARDS) + column
        table = _failed_share_of_mean()
        left = table.take(cell)
        return age * self.survival(age) + self.mean() * (
            left + (position - column) * (table.take(cell + 1) - left)
        )
