"""Synthetic forklifts that age by engine hours, one of them not read for weeks, and a vibration meter."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from django.utils import timezone
from django.utils.text import slugify

from cmms.days import start_of
from directories.models import Cost, Element, Equipment, Group, Location
from repaircards.meters.actions import record_reading
from repaircards.meters.models import Meter, Reading
from repaircards.models import Card, Kind

ORDER = 40
DAYS = 1400
READ_EVERY = 14
UNREAD_FOR = 56  # the last unit's days without a reading
HOURS_A_DAY = (14, 12, 11, 9, 8, 6, 5, 7)
# Element, symptom, true Weibull shape and scale in hours, today's interval, planned and failure costs.
WEAR = (
    ("Hydraulic hoses", "Hose burst under load", 3.2, 3600, 4000, 320, 2400),
    ("Brakes", "Does not hold on the ramp", 2.8, 2900, 1500, 450, 1900),
    ("Mast chains", "Chain stretched beyond the gauge", 3.6, 5200, 5000, 700, 4200),
)


def populate() -> None:
    random, born = np.random.default_rng(7), timezone.localdate() - dt.timedelta(DAYS + 3)
    group = Group.objects.create(code="FORK", name="Forklifts", clock="hours")
    elements = {}
    for name, _symptom, _shape, _scale, interval, planned, failed in WEAR:
        elements[name] = Element.objects.create(group=group, code=slugify(name), name=name)
        costs = {"planned_cost": planned, "failure_cost": failed, "planned_hours": 3, "failure_hours": 8}
        Cost.objects.create(
            group=group, element=elements[name], work="repair", current_interval=interval, **costs
        )
    shop = Location.objects.get(code="PAPER")
    for number, rate in enumerate(HOURS_A_DAY, start=1):
        unit = Equipment.objects.create(
            serial=f"FL-{100 + number}", name="Forklift", group=group, location=shop, commissioned_on=born
        )
        hours = np.append(0, np.cumsum(rate * random.uniform(0.5, 1.5, DAYS)))
        last = DAYS - UNREAD_FOR * (number == len(HOURS_A_DAY))
        Reading.objects.bulk_create(
            Reading(equipment=unit, read_at=_morning(born, day), value=round(hours[day]))
            for day in range(0, last + 1, READ_EVERY)
        )
        Card.objects.bulk_create(_cards(unit, born, hours[: last + 1], elements, random))
    _add_vibration_meter(random)


def _morning(born: dt.date, day: int) -> dt.datetime:
    return start_of(born + dt.timedelta(day)).replace(hour=7)


def _cards(
    unit: Equipment,
    born: dt.date,
    hours: np.ndarray,
    elements: dict[str, Element],
    random: np.random.Generator,
) -> Iterator[Card]:
    for name, symptom, shape, scale, interval, planned, failed in WEAR:
        run = 0.0
        while (run := run + min(life := scale * random.weibull(shape), interval)) < hours[-1]:
            broke, started = life < interval, _morning(born, int(np.searchsorted(hours, run)))
            yield Card(
                equipment=unit,
                element=elements[name],
                kind=Kind.FAILURE if broke else Kind.REPAIR,
                description=symptom if broke else "",
                started_at=started,
                finished_at=started + dt.timedelta(hours=8 if broke else 3),
                completed=True,
                cost=Decimal(round((failed if broke else planned) * random.lognormal(0, 0.2))),
            )


def _add_vibration_meter(random: np.random.Generator) -> None:
    fan = Equipment.objects.get(serial="F-101")
    meter = Meter.objects.create(
        equipment=fan, name="Vibration", kind=Meter.Kind.CONDITION, unit="mm/s", upper_limit=7.1
    )
    for weeks_ago in range(20, -1, -1):
        value = round(2.4 + 5.4 * np.exp(-weeks_ago / 3) + random.uniform(-0.2, 0.2), 1)
        read_at = _morning(timezone.localdate(), -1 - 7 * weeks_ago)
        record_reading(Reading(equipment=fan, meter=meter, read_at=read_at, value=float(value)))
