"""Keep, overhaul or replace; and how much longer a unit may serve."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.laws import Law
from calculations.engine.planning.checks import require_amounts, require_positive, require_probability


class Course(StrEnum):
    KEEP = "keep"
    OVERHAUL = "overhaul"
    REPLACE = "replace"


@dataclass(frozen=True)
class Wear:
    """One way in which a unit ages."""

    law: Law
    age: float = 0.0
    weight: float = 1.0  # of one failure
    renewed_at: float | None = None  # the age at which planned work makes it new, again and again
    renewal_weight: float = 0.0

    def accrued(self, run: Floats) -> Floats:
        hazard = self.law.cumulative_hazard
        if self.renewed_at is None:
            return self.weight * hazard(self.age + run)
        cycles, age = np.divmod(self.age + run, self.renewed_at)
        return self.weight * hazard(age) + cycles * (
            self.weight * hazard(self.renewed_at) + self.renewal_weight
        )


@dataclass(frozen=True)
class Ageing:
    """Stands in for a law, counting from today. With costs for weights, its hazard is money."""

    wears: Sequence[Wear]

    def cumulative_hazard(self, run: Floats) -> Floats:
        return sum((wear.accrued(run) for wear in self.wears), np.zeros_like(run))


@dataclass(frozen=True, kw_only=True)
class Option:
    """One course of action. Its failures are repaired without making the unit younger."""

    law: Law | Ageing
    failure_cost: float
    yearly_usage: float = 365.25  # units of the law's clock
    age: float = 0.0  # on that clock, once the outlay is made
    outlay: float = 0.0  # paid now
    value: float = 0.0  # what the present unit would fetch, which keeping or overhauling it gives up
    running_cost: float = 0.0  # in the first year, planned work included
    running_growth: float = 0.0  # share per year
    salvage: float = 0.0  # received at the end of service
    most_years: int = 30

    def __post_init__(self) -> None:
        require_positive(yearly_usage=self.yearly_usage, most_years=self.most_years)
        names = ("failure_cost", "age", "outlay", "value", "running_cost", "running_growth", "salvage")
        require_amounts(**{name: getattr(self, name) for name in names})


@dataclass(frozen=True)
class Appraisal:
    years: int  # the economic life: the length of service with the least annual cost
    annual_cost: float
    present_cost: float
    annual_costs: Floats  # if kept for 1, 2, ... years


@dataclass(frozen=True)
class Comparison:
    best: Course
    appraisals: dict[Course, Appraisal]


@dataclass(frozen=True)
class Extension:
    years: int  # whole years, in none of which the chance of failing exceeds the acceptable
    capped: bool  # the risk was still acceptable at the last year examined
    yearly_chances: Floats  # of failing in each coming year, having reached it
    overall_chance: float  # of failing at some time in `years`


def appraise(option: Option, discount_rate: float) -> Appraisal:
    """Equivalent annual cost, with each year's costs paid at its end."""
    require_amounts(discount_rate=discount_rate)
    years = np.arange(1.0, option.most_years + 1)
    discount = (1 + discount_rate) ** -years
    failures = _yearly_hazard(option.law, option.age, option.yearly_usage, option.most_years)
    yearly = option.running_cost * (1 + option.running_growth) ** (years - 1) + option.failure_cost * failures
    present = option.outlay + option.value + np.cumsum(yearly * discount) - option.salvage * discount
    annual = present / np.cumsum(discount)
    best = int(annual.argmin())
    return Appraisal(best + 1, float(annual[best]), float(present[best]), annual)


def compare(options: dict[Course, Option], discount_rate: float) -> Comparison:
    if not options:
        raise ValueError("give at least one option")
    appraisals = {course: appraise(option, discount_rate) for course, option in options.items()}
    return Comparison(min(appraisals, key=lambda course: appraisals[course].annual_cost), appraisals)


def life_extension(
    law: Law | Ageing, age: float, acceptable: float, yearly_usage: float = 365.25, most_years: int = 30
) -> Extension:
    """`acceptable` is the chance of failing within one year."""
    require_amounts(age=age)
    require_probability(acceptable=acceptable)
    require_positive(yearly_usage=yearly_usage, most_years=most_years)
    hazard = _yearly_hazard(law, age, yearly_usage, most_years)
    chances = -np.expm1(-hazard)
    years = int(np.append(chances > acceptable, True).argmax())
    return Extension(years, years == most_years, chances, float(-np.expm1(-hazard[:years].sum())))


def _yearly_hazard(law: Law | Ageing, age: float, yearly_usage: float, years: int) -> Floats:
    hazard = law.cumulative_hazard(age + yearly_usage * np.arange(years + 1.0))
    # A steep law overflows; the largest hazard that costs can still be multiplied by stands in for it.
    return np.where(hazard[1:] > 1e100, 1e100, np.diff(np.minimum(hazard, 1e100)))
