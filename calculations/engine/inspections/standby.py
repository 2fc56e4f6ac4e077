"""Equipment that waits to be called on (Veselovska et al., 2020, equations 18, 21, 27 and 38)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats, Real
from calculations.engine.inspections.cycle import Terms
from calculations.engine.inspections.search import lowest_point
from calculations.engine.laws import Law

_HAZARDS = np.geomspace(1e-15, 100, 52)


@dataclass(frozen=True)
class UncertainRate(Law):
    """An exponential life whose rate is gamma distributed, as if `failures` were seen in `exposure`."""

    name: ClassVar[str] = "uncertain-rate"
    failures: float
    exposure: float

    @property
    def rate(self) -> float:
        return self.failures / self.exposure

    def updated(self, failures: float, exposure: float) -> "UncertainRate":
        return UncertainRate(self.failures + failures, self.exposure + exposure)

    def cumulative_hazard(self, age: Real) -> Floats:
        return self.failures * np.log1p(np.divide(age, self.exposure))

    def age_at_hazard(self, hazard: Real) -> Floats:
        with np.errstate(over="ignore"):
            return self.exposure * np.expm1(np.divide(hazard, self.failures))

    def log_density(self, age: Real) -> Floats:
        return np.log(self.failures / np.add(age, self.exposure)) - self.cumulative_hazard(age)

    def mean_uptime(self, age: Real) -> Floats:
        return self.exposure * special.boxcox1p(np.divide(age, self.exposure), 1 - self.failures)

    def final_hazard_rate(self) -> Floats:
        return np.asarray(0.0)


def replacement_cost_rate(law: Law, interval: float, terms: Terms, ownership_rate: float) -> float:
    """Cost per unit of sound time when the unit is replaced every `interval`, unchecked."""
    cost = terms.repair_cost + ownership_rate * (interval + terms.repair_time)
    return cost / float(law.mean_uptime(interval))


def best_replacement_interval(law: Law, terms: Terms, ownership_rate: float) -> float:
    overhead = terms.repair_time + terms.repair_cost / ownership_rate
    ages = np.append(law.age_at_hazard(_HAZARDS), overhead * np.geomspace(1e-3, 1e3, 13))
    return lowest_point(
        lambda age: replacement_cost_rate(law, age, terms, ownership_rate), ages[ages < 1e100]
    )


def tested_cost_rate(rate: float, interval: float, terms: Terms, ownership_rate: float) -> float:
    """Cost per unit of sound time when the unit is tested, and replaced only if it fails the test."""
    fails = -np.expm1(-rate * interval)
    replaced = fails + terms.test_damage * (1 - fails)
    length = interval + terms.inspection_time + replaced * terms.repair_time
    return (ownership_rate * length + terms.inspection_cost + replaced * terms.repair_cost) * rate / fails


def best_test_interval(rate: float, terms: Terms, ownership_rate: float) -> float:
    return lowest_point(
        lambda interval: tested_cost_rate(rate, interval, terms, ownership_rate), _HAZARDS / rate
    )


def readiness(rate: float, interval: float, terms: Terms) -> float:
    """The share of time that the unit is sound, when damage by a test may stay hidden until the next."""
    fails = -np.expm1(-rate * interval)
    damaged = terms.test_damage * (1 - fails)
    rounds = 1 + damaged * (1 - terms.damage_detection)
    return (
        fails / rate / ((interval + terms.inspection_time) * rounds + terms.repair_time * (fails + damaged))
    )


def readiest_test_interval(rate: float, terms: Terms) -> float:
    return lowest_point(lambda interval: -readiness(rate, interval, terms), _HAZARDS / rate)
