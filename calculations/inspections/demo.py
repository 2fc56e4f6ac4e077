"""Standby generators that fail at random, and safety valves that age. Only a check finds either fault."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils import timezone
from django.utils.text import slugify

from calculations.inspections.models import InspectionAnswers
from cmms.days import start_of
from directories.models import Cost, Element, Equipment, FailureGroup, FailureType, Group, Location
from repaircards.models import Card, Kind

SEED = 2020


def populate() -> None:
    generators = _fleet("GEN", "Standby generators", "G", "Diesel generator", "SUB", count=4, days=1800)
    starting = _element(
        generators, "Starting system", "Did not start on test", (1.0, 480), 60, (90, 700), max_interval=90
    )
    InspectionAnswers.objects.create(
        cost=starting, stands_by=True, loss_per_day=120, detection=0.95, test_damage=0.002, life="random"
    )
    _element(generators, "Transfer switch", "Did not take the load", (1.0, 800), 180, (150, 1100))
    valves = _fleet("PSV", "Boiler safety valves", "V", "Safety valve", "UTIL", count=6, days=2400)
    seat = _element(valves, "Seat and spring", "Stuck shut", (3.2, 850), 120, (260, 900), max_interval=365)
    InspectionAnswers.objects.create(cost=seat, loss_per_day=45, policy="sequential")


def _fleet(
    code: str, name: str, prefix: str, unit: str, place: str, count: int, days: int
) -> list[Equipment]:
    group, location = Group.objects.create(code=code, name=name), Location.objects.get(code=place)
    return [
        Equipment.objects.create(
            serial=f"{prefix}-{101 + number}",
            name=unit,
            group=group,
            location=location,
            criticality="critical",
            commissioned_on=timezone.localdate() - dt.timedelta(days + 10 + 7 * number),
        )
        for number in range(count)
    ]


def _element(
    units: list[Equipment],
    name: str,
    fault: str,
    law: tuple[float, float],
    every: int,
    costs: tuple[int, int],
    **limits: Any,
) -> Cost:
    """Returns its inspection row. `law` is a Weibull shape and scale; `costs`, a check and a repair."""
    group, (check, repair) = units[0].group, costs
    element = Element.objects.create(group=group, code=slugify(name), name=name)
    cause = FailureType.objects.create(name=fault, failure_group=FailureGroup.objects.get(name="Wear"))
    random = np.random.default_rng([SEED, every])

    def cards(unit: Equipment) -> Iterator[Card]:
        assert unit.commissioned_on
        born, fails_on = start_of(unit.commissioned_on), law[1] * random.weibull(law[0])
        for day in range(every, (timezone.localdate() - unit.commissioned_on).days, every):
            at = born + dt.timedelta(day, hours=9)
            shared = {"equipment": unit, "element": element, "started_at": at, "completed": True}
            yield Card(kind=Kind.INSPECTION, finished_at=at + dt.timedelta(hours=1), cost=check, **shared)
            if fails_on < day:
                found = {"failure_type": cause, "found_at_inspection": True, "remedy": Card.Remedy.REPLACED}
                yield Card(
                    kind=Kind.FAILURE, finished_at=at + dt.timedelta(hours=8), cost=repair, **found, **shared
                )
                fails_on = day + law[1] * random.weibull(law[0])

    Card.objects.bulk_create(card for unit in units for card in cards(unit))
    row = {"group": group, "element": element}
    Cost.objects.create(work="repair", planned_cost=repair, failure_cost=repair + 100, failure_hours=8, **row)
    return Cost.objects.create(
        work="inspection", planned_cost=check, planned_hours=1, current_interval=every, **row, **limits
    )
