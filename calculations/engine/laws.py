"""Laws of life. Parameters may be arrays, which broadcast against the ages asked for."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats, Real

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)
# Beyond this cumulative hazard, the chance of survival nears the smallest float.
_FAR_HAZARD = 600.0


class Law(ABC):
    name: ClassVar[str]

    @abstractmethod
    def cumulative_hazard(self, age: Real) -> Floats:
        """H = -ln R."""

    @abstractmethod
    def age_at_hazard(self, hazard: Real) -> Floats:
        """The inverse of `cumulative_hazard`."""

    @abstractmethod
    def log_density(self, age: Real) -> Floats: ...

    @abstractmethod
    def mean_uptime(self, age: Real) -> Floats:
        """M, the integral of R from 0 to `age`, which may be infinite."""

    @abstractmethod
    def final_hazard_rate(self) -> Floats:
        """The limit of H(t) / t: failures per unit time of an item that is never renewed."""

    def survival(self, age: Real) -> Floats:
        return np.exp(-self.cumulative_hazard(age))

    def failure_probability(self, age: Real) -> Floats:
        return -np.expm1(-self.cumulative_hazard(age))

    def quantile(self, probability: Real) -> Floats:
        return self.age_at_hazard(-np.log1p(-np.asarray(probability)))

    def mean(self) -> Floats:
        return self.mean_uptime(np.inf)

    def parameters(self) -> dict[str, Real]:
        """By name, in the constructor's order."""
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def _time_of_survivors(self, age: Real) -> Floats:
        """age x R(age), taken as zero at an infinite age."""
        return np.where(np.isinf(age), 0.0, age) * self.survival(age)


@dataclass(frozen=True)
class Weibull(Law):
    name: ClassVar[str] = "weibull"
    shape: Real
    scale: Real

    def cumulative_hazard(self, age: Real) -> Floats:
        with np.errstate(over="ignore"):
            return np.power(np.divide(age, self.scale), self.shape)

    def age_at_hazard(self, hazard: Real) -> Floats:
        with np.errstate(over="ignore"):
            return self.scale * np.power(hazard, np.divide(1, self.shape))

    def log_density(self, age: Real) -> Floats:
        rise = special.xlogy(self.shape - 1, np.divide(age, self.scale))
        return np.log(self.shape / self.scale) + rise - self.cumulative_hazard(age)

    def mean_uptime(self, age: Real) -> Floats:
        hazard = self.cumulative_hazard(age)
        mean = self.scale * special.gamma(1 + 1 / self.shape)
        # With a steep shape the hazard underflows long before the age is negligible.
        return np.where(hazard < 1e-12, age, mean * special.gammainc(1 / self.shape, hazard))

    def final_hazard_rate(self) -> Floats:
        shape = np.asarray(self.shape)
        return np.select([shape > 1, shape < 1], [np.inf, 0.0], np.divide(1, self.scale))


@dataclass(frozen=True)
class Exponential(Law):
    name: ClassVar[str] = "exponential"
    rate: Real

    def cumulative_hazard(self, age: Real) -> Floats:
        return np.multiply(age, self.rate)

    def age_at_hazard(self, hazard: Real) -> Floats:
        return np.divide(hazard, self.rate)

    def log_density(self, age: Real) -> Floats:
        return np.log(self.rate) - self.cumulative_hazard(age)

    def mean_uptime(self, age: Real) -> Floats:
        return self.failure_probability(age) / self.rate

    def final_hazard_rate(self) -> Floats:
        return np.asarray(self.rate, dtype=float)


@dataclass(frozen=True)
class Lognormal(Law):
    name: ClassVar[str] = "lognormal"
    mu: Real  # mean of the log of life
    sigma: Real

    def _score(self, age: Real) -> Floats:
        with np.errstate(divide="ignore"):
            return (np.log(age) - self.mu) / self.sigma

    def cumulative_hazard(self, age: Real) -> Floats:
        return -special.log_ndtr(-self._score(age))

    def age_at_hazard(self, hazard: Real) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(self.mu - self.sigma * special.ndtri_exp(np.negative(hazard)))

    def log_density(self, age: Real) -> Floats:
        # Written as a square in the score, so that age 0 gives -inf and not inf - inf.
        score = self._score(age)
        return -score * (score / 2 + self.sigma) - self.mu - np.log(self.sigma) - _LOG_ROOT_TWO_PI

    def mean_uptime(self, age: Real) -> Floats:
        log_share = special.log_ndtr(self._score(age) - self.sigma)
        with np.errstate(over="ignore"):
            return self._time_of_survivors(age) + np.exp(self.mu + self.sigma**2 / 2 + log_share)

    def final_hazard_rate(self) -> Floats:
        return np.zeros(np.broadcast(self.mu, self.sigma).shape)


@dataclass(frozen=True)
class Gamma(Law):
    name: ClassVar[str] = "gamma"
    shape: Real
    scale: Real

    def cumulative_hazard(self, age: Real) -> Floats:
        shape, scaled = np.broadcast_arrays(self.shape, np.divide(age, self.scale))
        failed = special.gammainc(shape, scaled)
        old = failed > 0.999
        with np.errstate(divide="ignore"):
            hazard = np.asarray(-np.log1p(-failed))
            hazard[old] = -np.log(special.gammaincc(shape[old], scaled[old]))
        if (far := (hazard > _FAR_HAZARD) & np.isfinite(scaled)).any():
            hazard[far] = _far_gamma_tail(shape[far], scaled[far])[0]
        return hazard

    def age_at_hazard(self, hazard: Real) -> Floats:
        shape, wanted = np.broadcast_arrays(self.shape, hazard)
        young = special.gammaincinv(shape, -np.expm1(-wanted))
        old = special.gammainccinv(shape, np.exp(-np.minimum(wanted, _FAR_HAZARD)))
        scaled = np.where(wanted < 1, young, np.where(np.isinf(wanted), np.inf, old))
        if (far := (wanted > _FAR_HAZARD) & np.isfinite(wanted)).any():
            for _ in range(8):  # Newton steps; the tail is nearly straight
                reached, slope = _far_gamma_tail(shape[far], scaled[far])
                scaled[far] += (wanted[far] - reached) / slope
        return scaled * self.scale

    def log_density(self, age: Real) -> Floats:
        scaled = np.divide(age, self.scale)
        rise = special.xlogy(self.shape - 1, scaled)
        return rise - scaled - special.gammaln(self.shape) - np.log(self.scale)

    def mean_uptime(self, age: Real) -> Floats:
        share = special.gammainc(self.shape + 1, np.divide(age, self.scale))
        return self._time_of_survivors(age) + self.shape * self.scale * share

    def final_hazard_rate(self) -> Floats:
        return np.ones_like(self.shape) / self.scale


def _far_gamma_tail(shape: Floats, age: Floats) -> tuple[Floats, Floats]:
    """Cumulative hazard and hazard rate at scale 1, by Legendre's continued fraction."""
    fraction = age
    for depth in range(12, 0, -1):
        fraction = age + 2 * depth - 1 - shape - depth * (depth - shape) / fraction
    return age - shape * np.log(age) + special.gammaln(shape) + np.log(fraction), fraction / age


@dataclass(frozen=True)
class Normal(Law):
    """Truncated at zero; the parameters are those of the normal law before truncation."""

    name: ClassVar[str] = "normal"
    mu: Real
    sigma: Real

    def _log_share_above_zero(self) -> Floats:
        return special.log_ndtr(self.mu / self.sigma)

    def cumulative_hazard(self, age: Real) -> Floats:
        return self._log_share_above_zero() - special.log_ndtr(np.subtract(self.mu, age) / self.sigma)

    def age_at_hazard(self, hazard: Real) -> Floats:
        age = self.mu - self.sigma * special.ndtri_exp(self._log_share_above_zero() - hazard)
        return np.where(np.equal(hazard, 0), 0.0, np.maximum(age, 0.0))

    def log_density(self, age: Real) -> Floats:
        score = np.subtract(age, self.mu) / self.sigma
        return -(score**2) / 2 - np.log(self.sigma) - _LOG_ROOT_TWO_PI - self._log_share_above_zero()

    def mean_uptime(self, age: Real) -> Floats:
        failed = self.failure_probability(age)
        density_drop = np.exp(self.log_density(0.0)) - np.exp(self.log_density(age))
        uptime = self._time_of_survivors(age) + self.mu * failed + self.sigma**2 * density_drop
        # The terms above cancel at very low ages, where the trapezoid is exact enough.
        return np.where(np.less(age, 1e-6 * self.sigma), age * (1 - failed / 2), uptime)

    def final_hazard_rate(self) -> Floats:
        return np.full(np.broadcast(self.mu, self.sigma).shape, np.inf)


@dataclass(frozen=True)
class Frechet(Law):
    """F = exp(-(age / scale)^-shape). The mean is infinite unless the shape exceeds 1."""

    name: ClassVar[str] = "frechet"
    shape: Real
    scale: Real

    def _log_power(self, age: Real) -> Floats:
        with np.errstate(divide="ignore"):
            return -self.shape * np.log(np.divide(age, self.scale))

    def cumulative_hazard(self, age: Real) -> Floats:
        log_power = self._log_power(age)
        with np.errstate(over="ignore"):
            return np.where(log_power < -40, -log_power, -log_complement(np.exp(log_power)))

    def age_at_hazard(self, hazard: Real) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            log_power = np.where(np.greater(hazard, 40), -hazard, np.log(-log_complement(hazard)))
            return self.scale * np.exp(-log_power / self.shape)

    def log_density(self, age: Real) -> Floats:
        log_power = np.minimum(self._log_power(age), 700)
        return np.log(self.shape / self.scale) + (1 + 1 / self.shape) * log_power - np.exp(log_power)

    def mean_uptime(self, age: Real) -> Floats:
        power = np.exp(np.minimum(self._log_power(age), 700))
        order, power = np.broadcast_arrays(1 - 1 / self.shape, power)
        return self._time_of_survivors(age) + self.scale * _upper_gamma(order, power)

    def final_hazard_rate(self) -> Floats:
        return np.zeros(np.broadcast(self.shape, self.scale).shape)


def _upper_gamma(order: Floats, start: Floats) -> Floats:
    """The upper incomplete gamma function. SciPy's needs a positive order; the rest is by quadrature."""
    result = np.full(order.shape, np.inf)
    positive = order > 0
    result[positive] = special.gamma(order[positive]) * special.gammaincc(order[positive], start[positive])
    if (rest := ~positive & (start > 0)).any():
        nodes, weights = special.roots_legendre(96)
        low = np.log(start[rest])
        half_width = (np.log(start[rest] + 40) - low) / 2
        logs = low[:, None] + half_width[:, None] * (nodes + 1)
        with np.errstate(over="ignore"):
            result[rest] = half_width * (np.exp(order[rest][:, None] * logs - np.exp(logs)) @ weights)
    return result


def log_complement(hazard: Real) -> Floats:
    """ln(1 - exp(-hazard)), the log of the chance of failing, accurate at both ends."""
    hazard = np.asarray(hazard)
    with np.errstate(divide="ignore"):
        return np.where(hazard < 1, np.log(-np.expm1(-hazard)), np.log1p(-np.exp(-hazard)))


LAWS: dict[str, type[Law]] = {
    law.name: law for law in (Weibull, Exponential, Lognormal, Gamma, Normal, Frechet)
}
