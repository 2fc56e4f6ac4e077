"""Predicted against actual failures, for a law fitted before the lives were observed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from calculations.engine.goodness import expected_below
from calculations.engine.laws import Law
from calculations.engine.likelihood import spread_over_gaps
from calculations.engine.lives import Lives

# Calibration bins are stages of life: a stage begins where the law's chance of having failed is this.
# They have no unit, so streams add up, and an outcome never decides which bin its prediction falls in.
STAGES = (0.0, 0.05, 0.15, 0.3, 0.5, 0.75)


@dataclass(frozen=True)
class Tally:
    predicted: float
    actual: float
    fit_variance: float  # of the prediction, from fitting on few failures

    def interval(self, level: float = 0.9) -> tuple[int, int]:
        """Where the actual count should lie: Poisson, widened to negative binomial for the fit's error."""
        if self.predicted <= 0:
            return 0, 0
        if self.predicted > 1e9:  # a wild fit; the exact quantiles would take very long
            reach = scipy.stats.norm.ppf((1 + level) / 2) * np.sqrt(self.predicted + self.fit_variance)
            return int(max(self.predicted - reach, 0)), int(self.predicted + reach)
        if self.fit_variance < 1e-9 * self.predicted:
            low, high = scipy.stats.poisson.interval(level, self.predicted)
        else:
            chance = self.predicted / (self.predicted + self.fit_variance)
            low, high = scipy.stats.nbinom.interval(level, self.predicted**2 / self.fit_variance, chance)
        return int(low), int(high)

    def agrees(self, level: float = 0.9) -> bool:
        low, high = self.interval(level)
        return low <= round(self.actual) <= high


@dataclass(frozen=True)
class Backtest:
    total: Tally
    bins: tuple[Tally, ...]  # one for each of STAGES


def backtest(law: Law, later: Lives, fitted_failures: float = np.inf) -> Backtest:
    """One stream. A life in `later` that spans the date enters at its age on that date.

    The prediction is the hazard accrued over the ages really run, so planned work is allowed for.
    `fitted_failures` is how many failures the law was fitted on.
    """
    later, _ = spread_over_gaps(later, law)
    # The cap keeps sums finite when a wild fit meets ages far beyond its own.
    first, last = (np.minimum(law.cumulative_hazard(ages), 1e12) for ages in (later.entry, later.exit))
    edges = -np.log1p(-np.array(STAGES))
    limits = np.append(edges, last.max(initial=edges[-1]))
    predicted = np.diff(expected_below(first, last, later.weight, limits))
    actual = np.bincount(np.searchsorted(edges[1:], last), later.weight * later.failed, len(STAGES))

    def tally(expected: float, seen: float) -> Tally:
        return Tally(float(expected), float(seen), float(expected**2 / max(fitted_failures, 1)))

    return Backtest(tally(predicted.sum(), actual.sum()), tuple(map(tally, predicted, actual)))


def combined(backtests: Sequence[Backtest]) -> Backtest:
    """Many streams as one, taking their fits' errors as independent."""
    bins = (_sum(each.bins[stage] for each in backtests) for stage in range(len(STAGES)))
    return Backtest(_sum(each.total for each in backtests), tuple(bins))


def _sum(tallies: Iterable[Tally]) -> Tally:
    rows = [(0.0, 0.0, 0.0), *((each.predicted, each.actual, each.fit_variance) for each in tallies)]
    return Tally(*np.sum(rows, axis=0).tolist())
