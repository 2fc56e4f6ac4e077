import datetime as dt
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.management.spares import forecast_demand, stock_for
from calculations.models import GroupPlan
from calculations.refit.log import DEPTHS
from calculations.reports.scope import Scope
from calculations.risk.outlook import Exposed, Outlook
from directories.parts.models import PLACES, ElementPart, Part

DAYS = 365
# The engine counts pieces, so litres and kilograms go in steps: at most this many to the largest quantity.
MOST_STEPS = 100
Place = tuple[int, int | None]  # group and element ids


@dataclass(frozen=True)
class Need:
    """Over a year, in the part's unit. Without a lead time there is no stock to advise."""

    part: Part
    planned: float
    for_failures: float | None
    is_partial: bool  # failures of some element that takes it cannot be forecast
    stock: float | None
    stock_for_failures: float | None


class Spares:
    def __init__(self, scope: Scope) -> None:
        self.outlook = outlook = Outlook(scope, GroupPlan.day() + dt.timedelta(DAYS - 1))
        self.used: list[Exposed] = []
        self._uses: dict[Part, list[ElementPart]] = defaultdict(list)
        uses = ElementPart.objects.filter(group__in={unit.group_id for unit in outlook.units})
        for use in uses.select_related("part").order_by("part__code"):
            self._uses[use.part].append(use)
        places = {(use.group_id, use.element_id) for own in self._uses.values() for use in own}
        self._days: dict[Place, list[int]] = defaultdict(list)
        self._failures: dict[Place, Floats] = {}
        for unit in outlook.units:
            jobs = outlook.jobs.get(unit.pk, [])
            for job in jobs:
                if job.work in DEPTHS:
                    self._days[unit.group_id, job.element_id].append(outlook.day(job.due_on))
            for exposed in outlook.exposed.get(unit.pk, []):
                if (place := (unit.group_id, exposed.stream.element_id)) in places:
                    daily = outlook.failures(exposed, outlook.unattended(exposed), jobs)
                    self._failures[place] = self._failures.get(place, 0) + daily
                    self.used.append(exposed)

    def needs(self, service_level: float) -> list[Need]:
        return [self._need(part, uses, service_level) for part, uses in self._uses.items()]

    def _need(self, part: Part, uses: Sequence[ElementPart], service_level: float) -> Need:
        taken = {(use.group_id, use.element_id): use.quantity for use in uses}
        common = math.gcd(*(round(quantity * 10**PLACES) for quantity in taken.values())) / 10**PLACES
        step = max(common, max(taken.values()) / MOST_STEPS)
        jobs = [(day, quantity / step) for place, quantity in taken.items() for day in self._days[place]]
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
