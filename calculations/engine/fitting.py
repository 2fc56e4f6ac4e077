"""Maximum-likelihood fits with right and interval censoring and left truncation, for all streams at once."""

from dataclasses import dataclass
from enum import StrEnum
from functools import partial

import numpy as np
from scipy import special

from calculations.engine.arrays import Bools, Floats, Real
from calculations.engine.laws import Exponential, Law, Weibull
from calculations.engine.likelihood import at_midpoints, found_at_inspection, log_likelihood, maximise
from calculations.engine.lives import Lives

# A likelihood still rising at these shapes is reported as having no maximum.
LOWEST_SHAPE = 1e-2
HIGHEST_SHAPE = 1e6
# Of a step in the log of the shape. What error is left after a Newton step is about its square.
_TOLERANCE = 1e-6
_MAX_STEPS = 100


class FitStatus(StrEnum):
    OK = "ok"
    NO_FAILURES = "no_failures"
    NO_MAXIMUM = "no_maximum"


@dataclass(frozen=True)
class ExponentialFits:
    """One value per stream, NaN where the status is not OK."""

    status: list[FitStatus]
    rate: Floats
    loglik: Floats


@dataclass(frozen=True)
class WeibullFits:
    """One value per stream, NaN where the status is not OK."""

    status: list[FitStatus]
    shape: Floats
    scale: Floats
    loglik: Floats

    def law(self, stream: int) -> Weibull | None:
        if self.status[stream] is not FitStatus.OK:
            return None
        return Weibull(float(self.shape[stream]), float(self.scale[stream]))


@dataclass(frozen=True)
class LawFits:
    """Fits of any one law: a value per stream, NaN where the status is not OK."""

    kind: type[Law]
    status: list[FitStatus]
    parameters: dict[str, Floats]
    loglik: Floats

    def law(self, stream: int) -> Law | None:
        if self.status[stream] is not FitStatus.OK:
            return None
        return self.kind(**{name: float(values[stream]) for name, values in self.parameters.items()})


def fit_law(kind: type[Law], lives: Lives, floor: Real = -np.inf) -> LawFits:
    """To save time, a stream whose log-likelihood cannot reach `floor` may be left at NO_MAXIMUM."""
    if kind is Exponential:
        constant = fit_exponential(lives)
        return LawFits(kind, constant.status, {"rate": constant.rate}, constant.loglik)
    if kind is Weibull:
        fits = fit_weibull(lives)
        return LawFits(kind, fits.status, {"shape": fits.shape, "scale": fits.scale}, fits.loglik)
    chosen = lives.failures > 0
    law, loglik = _search(kind, lives.select(chosen), np.broadcast_to(floor, len(lives))[chosen])
    table = np.full((3, len(lives)), np.nan)
    table[:, chosen] = *law.parameters().values(), loglik
    return LawFits(
        kind, _statuses(lives, table[2]), dict(zip(law.parameters(), table[:2], strict=True)), table[2]
    )


def fit_exponential(lives: Lives) -> ExponentialFits:
    rate = np.full(len(lives), np.nan)
    np.divide(lives.failures, lives.exposure, out=rate, where=lives.failures > 0)
    loglik = lives.failures * (np.log(rate) - 1)
    if (inspected := _inspected_streams(lives)).any():
        part = lives.select(inspected)
        rate[inspected] = _rate_with_gaps(part)
        loglik[inspected] = log_likelihood(Exponential(rate[inspected]), part)
    return ExponentialFits(_statuses(lives, rate), rate, loglik)


def fit_weibull(lives: Lives) -> WeibullFits:
    shape, scale, loglik = _weibull_at_exits(lives)
    if (inspected := _inspected_streams(lives)).any():
        law, loglik[inspected] = _search(Weibull, lives.select(inspected))
        shape[inspected], scale[inspected] = law.parameters().values()
    return WeibullFits(_statuses(lives, shape), shape, scale, loglik)


def _inspected_streams(lives: Lives) -> Bools:
    return lives.total(found_at_inspection(lives)) > 0


def _rate_with_gaps(lives: Lives) -> Floats:
    """Bisects between the rates with every failure at the end of its gap, and at its start."""
    working = lives.total(lives.last_working - lives.entry)
    working[working == 0] = np.nan  # nothing was ever seen working, so no rate is too high
    low, high = lives.failures / lives.exposure, lives.failures / working
    for _ in range(50):
        rate = np.sqrt(low * high)
        gap_hazard = lives.spread(rate) * (lives.exit - lives.last_working)
        rises = lives.total(lives.failed / special.exprel(gap_hazard)) > rate * working
        low, high = np.where(rises, rate, low), np.where(rises, high, rate)
    return rate


def _search(kind: type[Law], lives: Lives, floor: Real = -np.inf) -> tuple[Law, Floats]:
    """Climbs from a rough Weibull fit, or from the exponential where that is wild or missing."""
    shape, scale, _ = _weibull_at_exits(at_midpoints(lives))
    tame = shape > 0.1
    start = Weibull(np.where(tame, shape, 1.0), np.where(tame, scale, lives.exposure / lives.failures))
    return maximise(kind, lives, start, floor)


def _weibull_at_exits(lives: Lives) -> tuple[Floats, Floats, Floats]:
    """Shape, scale and log-likelihood when failures count at their exit age."""
    shape, scale, loglik = np.full((3, len(lives)), np.nan)
    bounded = lives.failures > 0
    profile = _Profile(lives).select(bounded)
    bounded[bounded] = peaked = profile.has_maximum()
    profile = profile.select(peaked)
    shape[bounded] = profile.best_shape()
    scale[bounded], loglik[bounded] = profile.scale_and_loglik(shape[bounded])
    # A shape near zero can push the scale outside what a float holds.
    unusable = ~np.isfinite(scale) | (scale == 0)
    shape[unusable] = scale[unusable] = loglik[unusable] = np.nan
    return shape, scale, loglik


def _statuses(lives: Lives, estimate: Floats) -> list[FitStatus]:
    return [
        FitStatus.OK if found else FitStatus.NO_MAXIMUM if failures else FitStatus.NO_FAILURES
        for found, failures in zip(np.isfinite(estimate).tolist(), lives.failures.tolist(), strict=True)
    ]


class _Profile:
    """The Weibull log-likelihood with the scale solved out, which is concave in the shape.

    Ages are divided by each stream's longest, so no power overflows.
    """

    def __init__(self, lives: Lives) -> None:
        self.lives = lives
        self.log_exit = np.log(lives.exit / lives.spread(lives.longest))
        self.late = np.flatnonzero(lives.entry > 0)
        self.log_span = np.log(lives.exit[self.late] / lives.entry[self.late])
        self.mean_log_failure = lives.total(lives.failed * self.log_exit) / np.maximum(lives.failures, 1e-300)

    def select(self, chosen: Bools) -> "_Profile":
        return self if chosen.all() else _Profile(self.lives.select(chosen))

    def _sums(self, shape: Floats) -> tuple[Floats, Floats, Floats]:
        """The sum of exit^shape - entry^shape, and its first two derivatives in the shape."""
        row_shape = self.lives.spread(shape)
        power = np.exp(row_shape * self.log_exit)
        power *= self.lives.weight
        first = power * self.log_exit
        second = first * self.log_exit
        if len(self.late):
            # Written with expm1, because an entry just below its exit would cancel.
            late, span = self.late, self.log_span
            at_exit, log_exit = power[late], self.log_exit[late]
            kept = -np.expm1(-row_shape[late] * span)
            at_entry = at_exit * (1 - kept)
            power[late] = at_exit * kept
            first[late] = first[late] * kept + at_entry * span
            second[late] = second[late] * kept + at_entry * span * (2 * log_exit - span)
        fold = partial(self.lives.reduce, np.add)
        return fold(power), fold(first), fold(second)

    def _slope_and_curvature(self, shape: Floats) -> tuple[Floats, Floats]:
        total, first, second = self._sums(shape)
        mean = first / total
        return 1 / shape + self.mean_log_failure - mean, mean**2 - second / total - 1 / shape**2

    def has_maximum(self) -> Bools:
        # Without late entry there is one, unless the failures lie at the longest age or absurdly below it.
        certain = (self.mean_log_failure < -0.01) & (self.mean_log_failure > -1 / LOWEST_SHAPE)
        certain &= self.lives.reduce(np.maximum, self.lives.entry) == 0
        doubtful, ones = self.select(~certain), np.ones(np.count_nonzero(~certain))
        rises = doubtful._slope_and_curvature(LOWEST_SHAPE * ones)[0] > 0
        certain[~certain] = rises & (doubtful._slope_and_curvature(HIGHEST_SHAPE * ones)[0] < 0)
        return certain

    def best_shape(self) -> Floats:
        """Newton steps on the log of the shape, bisecting wherever a step leaves its bracket."""
        found = np.empty(len(self.lives))
        profile, streams = self, np.arange(len(found))
        log_shape, low, high = np.log([[1.6], [LOWEST_SHAPE], [HIGHEST_SHAPE]]) * np.ones(len(found))
        for _ in range(_MAX_STEPS):
            shape = np.exp(log_shape)
            slope, curvature = profile._slope_and_curvature(shape)
            low = np.where(slope > 0, log_shape, low)
            high = np.where(slope < 0, log_shape, high)
            with np.errstate(divide="ignore", invalid="ignore"):
                newton = log_shape + np.clip(-slope / (curvature * shape), -1.5, 1.5)
            target = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
            moving = np.abs(target - log_shape) > _TOLERANCE
            found[streams] = log_shape = target
            if not moving.any():
                break
            if moving.mean() < 0.5:
                profile = profile.select(moving)
                streams, log_shape, low, high = streams[moving], log_shape[moving], low[moving], high[moving]
        return np.exp(found)

    def scale_and_loglik(self, shape: Floats) -> tuple[Floats, Floats]:
        failures, longest = self.lives.failures, self.lives.longest
        log_mean_power = np.log(self._sums(shape)[0] / failures)
        per_failure = np.log(shape / longest) - log_mean_power + (shape - 1) * self.mean_log_failure - 1
        with np.errstate(over="ignore"):
            return longest * np.exp(log_mean_power / shape), failures * per_failure
