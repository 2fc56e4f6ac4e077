"""One unit's courses of action. It ages by the failures that only an overhaul prevents."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.engine.management import life_cycle
from calculations.engine.management.life_cycle import Ageing, Option, Wear
from calculations.lifecycle.models import ReplacementPrice
from calculations.models import Source
from calculations.risk.outlook import Exposed, Outlook
from directories.models import Equipment, Work

DAYS_A_YEAR = 365.25


class Course(models.TextChoices):
    KEEP = "keep", _("Keep")
    OVERHAUL = "overhaul", _("Overhaul")
    REPLACE = "replace", _("Replace")


class Lack(models.TextChoices):
    FAILURES = "too_few_failures", _("Too few failures")
    PRICE = "no_price", _("No replacement price")
    COSTS = "no_costs", _("No repair costs")


class Ceiling(models.TextChoices):
    STATUTORY = "statutory", _("statutory limit")
    BOUND = "lower_bound", _("at least")
    EXTRAPOLATED = "extrapolated", _("beyond the ages observed")


@dataclass(frozen=True)
class Priced:
    course: Course
    outlay: float
    years: int
    annual_costs: Sequence[float]  # if kept for 1, 2, ... years

    @property
    def annual_cost(self) -> float:
        return self.annual_costs[self.years - 1]


@dataclass(frozen=True)
class Appraised:
    unit: Equipment
    age_years: float | None
    lack: Lack | None = None
    courses: Sequence[Priced] = ()
    chances: Sequence[float] = ()  # of failing in each coming year
    acceptable: float | None = None
    more_years: int | None = None
    ceiling: Ceiling | None = None

    @property
    def best(self) -> Course | None:
        """The cheapest, except that a unit is not kept as it is at more than the acceptable risk."""
        allowed = [each for each in self.courses if self.more_years or each.course != Course.KEEP]
        return min(allowed, key=lambda each: each.annual_cost).course if allowed else None

    def annual_cost(self, course: Course) -> float | None:
        return next((each.annual_cost for each in self.courses if each.course == course), None)


def ageing_items(outlook: Outlook, unit: Equipment) -> list[Exposed]:
    return [each for each in outlook.exposed.get(unit.pk, []) if each.stream.work == Work.OVERHAUL]


def appraise(outlook: Outlook, unit: Equipment, terms: ReplacementPrice | None) -> Appraised:
    born = unit.commissioned_on or unit.released_on
    result = Appraised(unit, max((outlook.today - born).days, 0) / DAYS_A_YEAR if born else None)
    items = ageing_items(outlook, unit)
    # A way of ageing with no law would pass for one that never fails.
    unknown = any(each.group_id == unit.group_id and each.work == Work.OVERHAUL for each in outlook.lawless)
    if unknown or not items:
        return replace(result, lack=Lack.FAILURES)
    result = _extended(result, items, (terms or ReplacementPrice()).acceptable_chance / 100)
    if any(each.is_bound for each in items):
        return replace(result, lack=Lack.FAILURES)
    if terms is None:
        return replace(result, lack=Lack.PRICE)
    if not all(each.stream.has_money for each in items):
        return replace(result, lack=Lack.COSTS)
    if terms.overhaul_cost is None and any(
        each.stream.planned_cost_source == Source.ASSUMED for each in items
    ):
        return replace(result, lack=Lack.COSTS)
    return replace(result, courses=_courses(items, terms, result.age_years or 0, _upkeep(outlook, unit)))


def _extended(result: Appraised, items: Sequence[Exposed], acceptable: float) -> Appraised:
    yearly = items[0].item.usage * DAYS_A_YEAR
    ageing = Ageing([Wear(each.item.law, each.item.age) for each in items])
    extension = life_cycle.life_extension(ageing, 0, acceptable, yearly)
    limits = [
        (each.case.row.max_interval - each.item.age) / yearly for each in items if each.case.row.max_interval
    ]
    years, ceiling = min([extension.years, *(max(math.floor(left), 0) for left in limits)]), None
    if years < extension.years:
        ceiling = Ceiling.STATUTORY
    elif any(each.is_bound for each in items):
        ceiling = Ceiling.BOUND
    elif years and any(
        each.item.age + years * yearly > each.case.history.lives.exit.max(initial=0) for each in items
    ):
        ceiling = Ceiling.EXTRAPOLATED
    chances = extension.yearly_chances.tolist()
    return replace(result, chances=chances, acceptable=acceptable, more_years=years, ceiling=ceiling)


def _upkeep(outlook: Outlook, unit: Equipment) -> float:
    """The coming year's lesser work and failures, which every course is taken to share."""
    jobs = outlook.jobs.get(unit.pk, [])
    return sum(float(job.cost or 0) for job in jobs if job.work != Work.OVERHAUL) + sum(
        float(outlook.failures(each, outlook.unattended(each), jobs).sum()) * each.stream.failure_cost
        for each in outlook.exposed[unit.pk]
        if each.stream.work != Work.OVERHAUL and each.stream.has_money and not each.is_bound
    )


def _courses(
    items: Sequence[Exposed], terms: ReplacementPrice, age_years: float, upkeep: float
) -> list[Priced]:
    aged = [Wear(each.item.law, each.item.age, each.stream.failure_cost) for each in items]
    new = [replace(wear, age=0.0) for wear in aged]
    by_rows = sum(each.stream.planned_cost for each in items)
    overhaul = by_rows if terms.overhaul_cost is None else float(terms.overhaul_cost)
    # A new unit will be overhauled in its turn, or its life would be reckoned far too short.
    kept_up = [
        replace(
            wear,
            renewed_at=each.stream.applied_interval,
            renewal_weight=each.stream.planned_cost * overhaul / by_rows,
        )
        for wear, each in zip(new, items, strict=True)
    ]
    running, growth, resale = (
        float(terms.running_cost or 0),
        terms.running_growth / 100,
        float(terms.resale_value or 0),
    )
    keep = Option(
        law=Ageing(aged),
        failure_cost=1.0,
        yearly_usage=items[0].item.usage * DAYS_A_YEAR,
        value=resale,
        salvage=resale,
        running_cost=running * (1 + growth) ** age_years,
        running_growth=growth,
    )
    options = {
        Course.KEEP: keep,
        Course.OVERHAUL: replace(keep, law=Ageing(new), outlay=overhaul),
        Course.REPLACE: replace(
            keep, law=Ageing(kept_up), outlay=float(terms.price), value=0.0, running_cost=running
        ),
    }
    found = {
        course: life_cycle.appraise(option, terms.discount_rate / 100) for course, option in options.items()
    }
    return [
        Priced(course, options[course].outlay, each.years, (each.annual_costs + upkeep).tolist())
        for course, each in found.items()
    ]
