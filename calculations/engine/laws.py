"""Laws of life. Parameters may be arrays, which broadcast against the ages asked for."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats, Real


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
        return np.where(hazard < 1e-16, age, mean * special.gammainc(1 / self.shape, hazard))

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
