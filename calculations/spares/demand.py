import datetime as dt
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.management.spares import forecast_demand, stock_for
from calculations.models import GroupPlan, Job, Stream
from calculations.refit.log import DEPTHS
from calculations.reports.scope import Scope
from calculations.risk.outlook import Exposed, Outlook
from directories.models import Work
from directories.parts.models import PLACES, ElementPart, Part

DAYS = 365
# The engine counts pieces, so litres and kilograms go in steps: at most this many to the largest quantity.
MOST_STEPS = 100
Place = tuple[int, int | None]  # group and element ids
Renewal = tuple[int | None, frozenset[int]]  # a job's own element, and the others that it renews


@dataclass(frozen=True)
class Need:
    """Over a year, in the part's unit. Without a lead time there is no stock to advise."""

    part: Part
    planned: float
    for_failures: float | None
    is_partial: bool  # failures of some element that takes it cannot be forecast
    stock: float | None
    stock_for_failures: float | None


def _renewed_with_the_unit(places: set[Place]) -> dict[tuple[int, str], set[int]]:
    """By group and work, the elements whose parts that work on the whole unit takes."""
    renewed = defaultdict(set)
    for group, element in places:
        if element:
            renewed[group, Work.OVERHAUL.value].add(element)
    streams = Stream.objects.filter(group__in={group for group, _element in places}, work__in=DEPTHS)
    # One stray maintenance card makes a stream, and must not put a seal into every weekly round.
    streams = streams.exclude(work=Work.MAINTENANCE, applied_interval=None).order_by()
    for group, element, own_work in streams.values_list("group", "element", "work"):
        for work, depth in DEPTHS.items():
            if element and (group, element) in places and depth >= DEPTHS[own_work]:
                renewed[group, work].add(element)
    return renewed


class Spares:
    def __init__(self, scope: Scope) -> None:
        self.outlook = outlook = Outlook(scope, GroupPlan.day() + dt.timedelta(DAYS - 1))
        self.used: list[Exposed] = []
        self._uses: dict[Part, list[ElementPart]] = defaultdict(list)
        uses = ElementPart.objects.filter(group__in={unit.group_id for unit in outlook.units})
        for use in uses.select_related("part").order_by("part__code"):
            self._uses[use.part].append(use)
        places = {(use.group_id, use.element_id) for own in self._uses.values() for use in own}
        self._renewed = _renewed_with_the_unit(places)
        self._days: dict[int, dict[Renewal, list[int]]] = defaultdict(lambda: defaultdict(list))  # by group
        self._failures: dict[Place, Floats] = {}
        for unit in outlook.units:
            jobs = outlook.jobs.get(unit.pk, [])
            self._note_work(unit.group_id, [job for job in jobs if job.work in DEPTHS])
            for exposed in outlook.exposed.get(unit.pk, []):
                if (place := (unit.group_id, exposed.stream.element_id)) in places:
                    daily = outlook.failures(exposed, outlook.unattended(exposed), jobs)
                    self._failures[place] = self._failures.get(place, 0) + daily
                    self.used.append(exposed)

    def _note_work(self, group: int, jobs: Sequence[Job]) -> None:
        """An element that has a job of its own on the day of the whole unit's is renewed once."""
        worked_on = defaultdict(set)
        for job in jobs:
            worked_on[self.outlook.day(job.due_on)].add(job.element_id)
        for job in sorted(jobs, key=lambda job: -DEPTHS[job.work]):
            day = self.outlook.day(job.due_on)
            others = frozenset(() if job.element_id else self._renewed[group, job.work] - worked_on[day])
            worked_on[day] |= others
            self._days[group][job.element_id, others].append(day)

    def _planned(self, taken: Mapping[Place, float]) -> list[tuple[int, float]]:
        """Day and quantity. A part listed for the whole unit and for its elements is the same part."""
        planned = []
        for group in {group for group, _element in taken}:
            for (own, others), days in self._days[group].items():
                for_others = sum(taken.get((group, element), 0) for element in others)
                if quantity := max(taken.get((group, own), 0), for_others):
                    planned += [(day, quantity) for day in days]
        return planned

    def needs(self, service_level: float) -> list[Need]:
        return [self._need(part, uses, service_level) for part, uses in self._uses.items()]

    def _need(self, part: Part, uses: Sequence[ElementPart], service_level: float) -> Need:
        taken = {(use.group_id, use.element_id): use.quantity for use in uses}
        common = math.gcd(*(round(quantity * 10**PLACES) for quantity in taken.values())) / 10**PLACES
        step = max(common, max(taken.values()) / MOST_STEPS)
        jobs = [(day, quantity / step) for day, quantity in self._planned(taken)]
        demand, expected = forecast_demand(DAYS, jobs), 0.0
        for place, quantity in taken.items():
            daily, pieces = self._failures.get(place, np.zeros(DAYS)), math.ceil(round(quantity / step, 6))
            demand.failures[pieces] = demand.failures.get(pieces, 0) + daily
            expected += quantity * float(daily.sum())
        stock, is_forecast = None, bool(taken.keys() & self._failures.keys())
        if part.lead_time_days is not None:
            stock = stock_for(demand, service_level, min(max(part.lead_time_days, 1), DAYS))
        return Need(
            part,
            planned=round(float(demand.planned.sum()) * step, PLACES),
            for_failures=expected if is_forecast else None,
            is_partial=not taken.keys() <= self._failures.keys(),
            stock=round(stock.level * step, PLACES) if stock else None,
            stock_for_failures=round(stock.for_failures * step, PLACES) if stock and is_forecast else None,
        )
