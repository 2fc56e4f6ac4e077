"""A synthetic group of wood chippers, each of whose parts shows one kind of evidence."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils import timezone

from calculations.engine.imperfect.model import ImperfectRepair, Kijima
from calculations.engine.laws import Exponential, Frechet, Law, Weibull
from cmms.days import start_of
from directories.models import Cost, Element, Equipment, Group, Location, Work
from repaircards.models import Card, Kind

SEED = 5
AGES = (2190, 1950, 1800, 1620, 1400)  # of the units, in days
LOG_DAYS = max(AGES)
INSPECTED_EVERY = 120

Event = tuple[float, str]  # the day of the log, and the kind of card


def populate() -> None:
    born = [timezone.localdate() - dt.timedelta(age + 1) for age in AGES]
    group, location = (
        Group.objects.create(code="CHIP", name="Wood chippers"),
        Location.objects.get(code="PULP"),
    )
    units = [
        Equipment.objects.create(
            serial=f"W-{101 + number}",
            name="Wood chipper",
            group=group,
            location=location,
            commissioned_on=day,
        )
        for number, day in enumerate(born)
    ]
    for index, (code, name, events, row) in enumerate(_PARTS):
        element = Element.objects.create(group=group, code=code, name=name)
        Cost.objects.create(group=group, element=element, work=Work.REPAIR, **row)
        Card.objects.bulk_create(
            Card(
                equipment=unit,
                element=element,
                kind=kind,
                completed=True,
                started_at=start_of(born[number] + dt.timedelta(int(day))) + dt.timedelta(hours=9),
                found_at_inspection=kind == Kind.FAILURE and events is _interlock,
            )
            for number, unit in enumerate(units)
            for day, kind in events(number, np.random.default_rng([SEED, index, number]))
            if day < AGES[number]
        )


def _renewed(
    law: Law, random: np.random.Generator, interval: float = np.inf, wear: float = 1
) -> Iterator[Event]:
    """Each life is `wear` times as long as the one before would have been."""
    day, factor = 0.0, 1.0
    while day < LOG_DAYS:
        life = max(factor * float(law.age_at_hazard(random.exponential())), 1)
        day, factor = day + min(life, interval), max(factor * wear, 0.3)
        yield day, Kind.FAILURE if life < interval else Kind.REPAIR


def _gearbox(unit: int, random: np.random.Generator) -> Iterator[Event]:
    """Repairs undo part of the ageing, and a rebuild all of it."""
    model, renewed = ImperfectRepair(Kijima.ONE, Weibull(3.0, 420), 0.6), 0.0
    while renewed < LOG_DAYS:
        day, virtual_age, rebuilt = renewed, np.zeros(()), renewed + 1200 * random.uniform(0.75, 1.1)
        while True:
            at_failure = model.law.age_at_hazard(
                model.law.cumulative_hazard(virtual_age) + random.exponential()
            )
            if (day := day + float(at_failure - virtual_age)) >= rebuilt:
                break
            yield day, Kind.FAILURE
            virtual_age = model.kind.after_repair(model.restoration, virtual_age, at_failure)
        yield rebuilt, Kind.REPAIR
        renewed = rebuilt


def _chain(unit: int, random: np.random.Generator) -> Iterator[Event]:
    """One chipper is out of line."""
    return _renewed(Weibull(1.8, 170 if unit == 2 else 700), random, interval=500)


def _hoses(unit: int, random: np.random.Generator) -> Iterator[Event]:
    return _renewed(Weibull(2.5, 700), random, wear=0.72)


def _anvil(unit: int, random: np.random.Generator) -> Iterator[Event]:
    return _renewed(Frechet(3.0, 260), random)


def _sensor(unit: int, random: np.random.Generator) -> Iterator[Event]:
    return _renewed(Exponential(1 / 2400), random, interval=1000)


def _interlock(unit: int, random: np.random.Generator) -> Iterator[Event]:
    """A failure shows only at the next inspection."""
    law = Weibull(2.0, 1300)
    fails = float(law.age_at_hazard(random.exponential()))
    for day in range(INSPECTED_EVERY, LOG_DAYS, INSPECTED_EVERY):
        yield day, Kind.FAILURE if fails < day else Kind.INSPECTION
        if fails < day:
            fails = day + float(law.age_at_hazard(random.exponential()))


def _row(planned: int, failure: int, interval: int | None, **more: Any) -> dict[str, Any]:
    return {"planned_cost": planned, "failure_cost": failure, "current_interval": interval, **more}


_PARTS = [
    ("gearbox", "Gearbox", _gearbox, _row(3800, 1500, 1200, strategy="imperfect", max_interval=1460)),
    ("feed-chain", "Feed chain", _chain, _row(420, 1900, 500)),
    ("hoses", "Hydraulic hoses", _hoses, _row(260, 900, None)),
    ("anvil", "Anvil", _anvil, _row(350, 1100, None)),
    ("speed-sensor", "Speed sensor", _sensor, _row(180, 420, 1000, law="exponential", correction="refitted")),
    (
        "interlock",
        "Guard interlock",
        _interlock,
        _row(150, 900, None, prior_mean_life=3, prior_life_unit="years", prior_wear_out="clear"),
    ),
]
