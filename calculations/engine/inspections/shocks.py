"""A life used up by random shocks (Bestmann et al., 2021)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import interpolate, optimize, special

from calculations.engine.arrays import Floats, Real
from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.cycle import Terms, inspected_cycle
from calculations.engine.inspections.known_life import best_period
from calculations.engine.laws import Law

MAX_SHOCKS = 5000
_NEGLIGIBLE = 1e-18


@dataclass(frozen=True)
class Shocks:
    """They arrive at `rate`, and each takes a gamma-distributed share of a life of 1."""

    rate: float
    damage_shape: float
    damage_scale: float

    @classmethod
    def matching(cls, mean_life: float, rate: float, damage_shape: float) -> "Shocks | None":
        """The damage that gives the mean life seen in the log; None if it takes under 1 shock or too many."""

        def excess(log_scale: float) -> float:
            return cls(rate, damage_shape, np.exp(log_scale)).withstood().sum() - rate * mean_life

        if excess(-30) <= 0 or excess(600) >= 0:
            return None
        shocks = cls(rate, damage_shape, float(np.exp(optimize.brentq(excess, -30, 600))))
        return shocks if shocks.tractable else None

    @property
    def tractable(self) -> bool:
        """Whether the unit is sure to fail within MAX_SHOCKS."""
        return bool(special.gammainc(MAX_SHOCKS * self.damage_shape, 1 / self.damage_scale) < _NEGLIGIBLE)

    def withstood(self) -> Floats:
        """The chance of surviving 0, 1, 2... shocks, while it is not negligible."""
        chances = special.gammainc(np.arange(1, MAX_SHOCKS) * self.damage_shape, 1 / self.damage_scale)
        return np.append(1.0, chances[chances > _NEGLIGIBLE])


class ShockLife(Law):
    """The law of life under shocks. Its series is long, so it is tabulated once and interpolated."""

    name: ClassVar[str] = "shocks"

    def __init__(self, shocks: Shocks) -> None:
        if not shocks.tractable:
            raise ValueError(f"The unit may outlast {MAX_SHOCKS} shocks.")
        withstood = shocks.withstood()
        counts = np.arange(len(withstood))
        # The spread of a Poisson count is constant on the scale of its square root.
        expected = np.linspace(0, np.sqrt(len(withstood)) + 6, 600)[:, None] ** 2
        arrived = np.exp(special.xlogy(counts, expected) - expected - special.gammaln(counts + 1))
        survival = arrived @ withstood
        density = shocks.rate * (arrived @ -np.diff(withstood, append=0.0))
        kept = survival > _NEGLIGIBLE
        self._ages, survival, density = expected[kept, 0] / shocks.rate, survival[kept], density[kept]
        self._hazards = np.maximum.accumulate(np.maximum(-np.log(survival), 0))
        self._survival = interpolate.CubicHermiteSpline(self._ages, survival, -density)
        self._uptime = self._survival.antiderivative()
        self._rates = density / survival

    def survival(self, age: Real) -> Floats:
        return np.where(age < self._ages[-1], self._survival(np.minimum(age, self._ages[-1])).clip(0, 1), 0.0)

    def cumulative_hazard(self, age: Real) -> Floats:
        with np.errstate(divide="ignore"):
            return -np.log(self.survival(age))

    def age_at_hazard(self, hazard: Real) -> Floats:
        return np.interp(hazard, self._hazards, self._ages)

    def log_density(self, age: Real) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(np.interp(age, self._ages, self._rates) * self.survival(age))

    def mean_uptime(self, age: Real) -> Floats:
        return self._uptime(np.minimum(age, self._ages[-1]))

    def final_hazard_rate(self) -> Floats:
        return np.asarray(self._rates[-1])


def downtime_share(life: Law, checks: Checks) -> float:
    return 1 - inspected_cycle(life, checks, Terms(0, 0)).availability


def shock_cost_rate(life: Law, checks: Checks, terms: Terms) -> float:
    return terms.inspection_cost / checks.period + terms.downtime_cost * downtime_share(life, checks)


def best_shock_interval(life: Law, terms: Terms) -> float | None:
    """None when no checks pay: leaving the unit down costs less."""
    prices = Terms(terms.inspection_cost, terms.downtime_cost)
    interval = best_period(life, prices, lambda checks: shock_cost_rate(life, checks, terms))
    return interval if shock_cost_rate(life, Checks.every(interval), terms) < terms.downtime_cost else None
