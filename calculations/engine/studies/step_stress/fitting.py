"""Maximum likelihood for a step-stress test, with intervals from the observed information."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from scipy import optimize, special

from calculations.engine.arrays import Floats
from calculations.engine.studies.step_stress.model import StepStressModel, StepStressTest

# Logs of the shape, of the scale in change times, and of the acceleration. A maximum outside is none.
_BOUNDS = np.log([[0.02, 1e3], [1e-9, 1e9], [1e-6, 1e9]])
_FEWEST_DISTINCT_TIMES = 3


class StepStressStatus(StrEnum):
    OK = "ok"
    NO_FAILURES_BEFORE_CHANGE = "no_failures_before_change"
    NO_FAILURES_AFTER_CHANGE = "no_failures_after_change"
    NO_MAXIMUM = "no_maximum"


@dataclass(frozen=True)
class Estimate:
    """`log_spread` is the standard error of the value's logarithm, which is what a lognormal prior needs."""

    value: float
    low: float
    high: float
    log_spread: float


@dataclass(frozen=True)
class StepStressFit:
    model: StepStressModel
    loglik: float
    covariance: Floats  # of the logs of shape, scale and acceleration
    confidence: float

    @property
    def shape(self) -> Estimate:
        return self._estimate(self.model.shape, [1, 0, 0])

    @property
    def scale(self) -> Estimate:
        return self._estimate(self.model.scale, [0, 1, 0])

    @property
    def acceleration(self) -> Estimate:
        return self._estimate(self.model.acceleration, [0, 0, 1])

    def life_quantile(self, probability: float) -> Estimate:
        """The age at use stress by which this share of units has failed."""
        log_ratio = -np.log(-np.log(probability)) / self.model.shape
        return self._estimate(self.model.scale * np.exp(log_ratio), [-log_ratio, 1, 0])

    @property
    def mean_life(self) -> Estimate | None:
        """At use stress. A Frechet life has a mean only if its shape is above 1.

        So there is none for a lower shape, and no upper bound while the shape's interval reaches 1.
        """
        shape = self.model.shape
        if shape <= 1:
            return None
        mean = self._estimate(float(self.model.law.mean()), [special.digamma(1 - 1 / shape) / shape, 1, 0])
        # The mean soars as the shape nears 1, so a symmetric interval is too short above. Take instead
        # its range over the ellipse whose shadows are the intervals of the shape and the scale.
        angles = np.linspace(0, 2 * np.pi, 361)
        offsets = self._reach * np.linalg.cholesky(self.covariance[:2, :2]) @ [np.cos(angles), np.sin(angles)]
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            shapes, scales = np.array([[shape], [self.model.scale]]) * np.exp(offsets)
            means = np.where(shapes > 1, scales * special.gamma(1 - 1 / shapes), np.inf)
        return replace(mean, low=float(means.min()), high=float(means.max()))

    @property
    def _reach(self) -> float:
        """Half an interval's width, in standard errors."""
        return float(special.ndtri((1 + self.confidence) / 2))

    def _estimate(self, value: float, log_gradient: list[float]) -> Estimate:
        spread = float(np.sqrt(log_gradient @ self.covariance @ log_gradient))
        with np.errstate(over="ignore"):
            factor = np.exp(self._reach * spread)
            return Estimate(float(value), float(value / factor), float(value * factor), spread)


def fit_step_stress(
    test: StepStressTest, confidence: float = 0.95
) -> tuple[StepStressStatus, StepStressFit | None]:
    """The fit is None unless the status is OK. The way removals were chosen does not enter it."""
    failure_times = test.times[test.failed]
    if not (failure_times <= test.change_time).any():
        return StepStressStatus.NO_FAILURES_BEFORE_CHANGE, None
    if not (failure_times > test.change_time).any():
        return StepStressStatus.NO_FAILURES_AFTER_CHANGE, None
    if len(np.unique(failure_times)) < _FEWEST_DISTINCT_TIMES:
        return StepStressStatus.NO_MAXIMUM, None
    likelihood = _Likelihood(test)
    options = {"ftol": 1e-14, "gtol": 1e-9, "maxfun": 400}
    searches = (
        optimize.minimize(likelihood.loss, start, jac=True, bounds=_BOUNDS, options=options)
        for start in likelihood.starts()
    )
    best = min(searches, key=lambda search: search.fun)
    information = likelihood.information(best.x)
    inside = (abs(best.x[:, None] - _BOUNDS) > 1e-3).all()
    if not inside or not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] < 1e-6:
        return StepStressStatus.NO_MAXIMUM, None
    covariance = np.linalg.inv(information).astype(float)
    # What one more Newton step would gain shows whether the search really arrived.
    if best.jac @ covariance @ best.jac > 1e-5:
        return StepStressStatus.NO_MAXIMUM, None
    shape, scale, acceleration = np.exp(best.x).tolist()
    model = StepStressModel(shape, scale * test.change_time, acceleration)
    loglik = float(-best.fun - len(failure_times) * np.log(test.change_time))
    return StepStressStatus.OK, StepStressFit(model, loglik, covariance, confidence)


def removal_probability(test: StepStressTest) -> float | None:
    """The binomial chance that a spare unit leaves at a failure; None if the test cannot show it."""
    removed = test.removed[np.lexsort((test.removed, test.times))]
    chances = np.cumsum(removed[::-1])[1:].sum()
    return float(removed[:-1].sum() / chances) if chances and test.failed.all() else None


class _Likelihood:
    """In the logs of the parameters, with time measured in change times."""

    def __init__(self, test: StepStressTest) -> None:
        times = test.times / test.change_time
        self.before, self.after = np.minimum(times, 1), np.maximum(times - 1, 0)
        self.failed, self.removed = test.failed, test.removed
        self.accelerated_failures = np.count_nonzero(self.after[self.failed])

    def starts(self) -> list[Floats]:
        """With few failures on one side there can be several maxima, so try unlike accelerations."""
        matched = 1 / np.median(self.after[self.failed & (self.after > 0)])
        starts = []
        for acceleration in (1, matched / 10, matched * 3):
            log_ages = np.log(self.before + acceleration * self.after)[self.failed]
            shape = 1 / max(log_ages.std(), 1e-3)
            start = [np.log(shape), log_ages.min() + 1 / shape, np.log(acceleration)]
            starts.append(np.clip(start, *_BOUNDS.T))
        return starts

    def loss(self, logs: Floats) -> tuple[float, Floats]:
        """Minus the log-likelihood, and its gradient."""
        shape, gained = np.exp(logs[0]), np.exp(logs[2]) * self.after
        ages = self.before + gained
        log_ages = np.log(ages)
        # The exponent is -ln F. Its cap keeps a wild trial step finite, and is far from any maximum.
        log_exponent = np.minimum(shape * (logs[1] - log_ages), 30)
        exponent = np.exp(log_exponent)
        log_survival = log_exponent + np.log(special.exprel(-exponent))
        log_density = logs[0] - log_ages + log_exponent - exponent
        loglik = self.failed @ log_density + self.removed @ log_survival + self.accelerated_failures * logs[2]
        slope = self.failed * (1 - exponent) + self.removed / special.exprel(exponent)
        gradient = [
            self.failed.sum() + slope @ log_exponent,
            shape * slope.sum(),
            self.accelerated_failures - (self.failed + shape * slope) @ (gained / ages),
        ]
        return -loglik, -np.array(gradient)

    def information(self, logs: Floats) -> Floats:
        step = 1e-6
        rows = np.array([self.loss(logs + move)[1] - self.loss(logs - move)[1] for move in step * np.eye(3)])
        return (rows + rows.T) / (4 * step)
