"""A synthetic plant of any size: `python -m benchmarks.large_plant UNITS` fills an empty installation.

Every 50 units are a group with 5 streams and 1,000 cards from the last five years. One group in 20 runs on
an hour meter that is read each quarter. There is one closed work order for each unit, and an open one for
each tenth.
"""

import datetime as dt
import os
import sys
from decimal import Decimal
from typing import Any

import django
import numpy as np

UNITS_PER_GROUP, CARDS_PER_GROUP = 50, 1000
UNITS_PER_LINE, LINES_PER_SHOP = 100, 20
DAYS = 5 * 365
HOURS_A_DAY = 16
# Element, work, typical life against the others, planned cost.
STREAMS = [
    ("Bearing", "repair", 1.0, 400),
    ("Seal", "repair", 0.8, 250),
    ("Coupling", "repair", 1.3, 300),
    ("Filter", "maintenance", 0.6, 60),
    (None, "overhaul", 4.0, 5000),
]
SYMPTOMS = ["Leak", "Noise", "Overheating", "Vibration", "Blockage", "Crack"]
MACHINES = ["Pump", "Fan", "Conveyor", "Compressor", "Mixer", "Press", "Hoist", "Crusher"]


def _events(draw: np.random.Generator) -> tuple[list[tuple[float, int, int, bool]], list[float]]:
    """(day, unit, stream, failed) under replacement by age, and each stream's interval in days."""
    shapes = draw.lognormal(np.log(2.3), 0.35, len(STREAMS))
    scales = np.array([life for _element, _work, life, _cost in STREAMS]) * draw.uniform(0.8, 1.25, 5)
    intervals = scales * draw.uniform(0.6, 1.0, len(STREAMS))
    events = []
    for unit in range(UNITS_PER_GROUP):
        lives = scales[:, None] * draw.weibull(shapes[:, None], (len(STREAMS), 40))
        ends = np.cumsum(np.minimum(lives, intervals[:, None]), axis=1)
        overhauls = ends[-1]
        events += [(end, unit, 4, life < intervals[4]) for end, life in zip(overhauls, lives[4], strict=True)]
        for stream in range(4):
            renewed, passed = 0.0, 0
            for life in lives[stream, :20]:
                end = renewed + min(life, intervals[stream])
                if end > overhauls[passed]:
                    renewed, passed = overhauls[passed], passed + 1
                else:
                    renewed = end
                    events.append((end, unit, stream, life < intervals[stream]))
    events.sort()
    # Time is scaled so that the card after the last one wanted falls on today.
    days = (DAYS - 1) / events[CARDS_PER_GROUP][0]
    return [(end * days, *rest) for end, *rest in events[:CARDS_PER_GROUP]], (intervals * days).tolist()


def _stored(model: Any, records: list[Any]) -> list[Any]:
    from cmms.bulk import insert_rows

    for record, pk in zip(records, insert_rows(model, records), strict=True):
        record.pk = pk
    return records


def _lines(units: int) -> list[Any]:
    from directories.models import Location

    site, lines = Location.objects.create(code="SITE", name="Synthetic works", kind="site"), []
    for number in range(-(-units // UNITS_PER_LINE)):
        if number % LINES_PER_SHOP == 0:
            shop = Location.objects.create(code=f"SHOP-{number // LINES_PER_SHOP}", kind="shop", parent=site)
        lines.append(Location(code=f"LINE-{number}", kind="line", parent=shop))
    return _stored(Location, lines)


def _add_group(number: int, lines: list[Any], symptoms: dict[str, list[Any]], start: dt.datetime) -> None:
    from directories.models import Cost, Element, Equipment, Group
    from repaircards.meters.models import Reading
    from repaircards.models import Card

    draw, machine, on_meter = np.random.default_rng(number), MACHINES[number % 8], number % 20 == 19
    clock = "hours" if on_meter else "calendar"
    [group] = _stored(Group, [Group(code=f"G{number:04}", name=f"{machine} type {number}", clock=clock)])
    elements = _stored(Element, [Element(group=group, code=each[0]) for each in STREAMS[:4]])
    element_ids = [*(element.pk for element in elements), None]
    units = [
        Equipment(
            serial=f"U{number * UNITS_PER_GROUP + index:06}",
            name=f"{machine} {number}-{index}",
            group=group,
            location_id=lines[draw.integers(len(lines))].pk,
            commissioned_on=start.date(),
        )
        for index in range(UNITS_PER_GROUP)
    ]
    _stored(Equipment, units)
    events, intervals = _events(draw)
    costs = [
        Cost(
            group=group,
            element_id=element_id,
            work=work,
            strategy="age",
            planned_cost=cost,
            failure_cost=cost * int(draw.integers(3, 10)),
            planned_hours=4,
            current_interval=round(interval * (HOURS_A_DAY if on_meter else 1)),
        )
        for (_code, work, _life, cost), element_id, interval in zip(
            STREAMS, element_ids, intervals, strict=True
        )
    ]
    _stored(Cost, costs)
    cards = []
    for (day, unit, stream, failed), luck in zip(events, draw.random(len(events)).tolist(), strict=True):
        code, work, _life, cost = STREAMS[stream]
        started = start + dt.timedelta(seconds=round(day * 86_400))
        symptom = symptoms[work][int(luck * len(SYMPTOMS))] if failed else None
        cards.append(
            Card(
                equipment_id=units[unit].pk,
                element_id=element_ids[stream],
                kind="failure" if failed else work,
                failure_type_id=symptom and symptom.pk,
                started_at=started,
                finished_at=started + dt.timedelta(minutes=round((60 + 300 * luck) * (3 if failed else 1))),
                completed=True,
                cost=Decimal(round(cost * (0.7 + 0.6 * luck) * (5 if failed else 1))),
                description=f"{code or machine}: {symptom.name if symptom else 'renewed as planned'}",
            )
        )
    _stored(Card, cards)
    _add_orders(units, cards, draw)
    if on_meter:
        days = range(DAYS % 91, DAYS + 1, 91)
        readings = [
            Reading(equipment_id=unit.pk, read_at=start + dt.timedelta(day), value=day * HOURS_A_DAY)
            for unit in units
            for day in (0, *days)
        ]
        _stored(Reading, readings)


def _add_orders(units: list[Any], cards: list[Any], draw: np.random.Generator) -> None:
    from repaircards.models import WorkOrder

    closed = [
        WorkOrder(
            title=card.description,
            status="closed",
            due_on=card.started_at.date(),
            card_id=card.pk,
            **{name: getattr(card, name) for name in ("equipment_id", "element_id", "kind", "started_at")},
        )
        for card in cards[-UNITS_PER_GROUP:]
    ]
    today = dt.datetime.now(dt.UTC).date()
    waiting = [
        WorkOrder(
            title="Tighten the guard",
            equipment_id=unit.pk,
            kind="other",
            due_on=today + dt.timedelta(int(draw.integers(-5, 30))),
        )
        for unit in units[::10]
    ]
    _stored(WorkOrder, closed + waiting)


def fill(units: int) -> None:
    from django.apps import apps
    from django.db import connection, transaction
    from django.utils import timezone

    from cmms.days import start_of
    from cmms.management.database import prepare_database
    from directories.models import FailureType, Group

    prepare_database()
    if Group.objects.exists():
        sys.exit("This installation already holds a plant.")
    start = start_of(timezone.localdate() - dt.timedelta(DAYS))
    with transaction.atomic():
        symptoms = {
            work: _stored(
                FailureType, [FailureType(name=f"{name} ({work})", prevented_by=work) for name in SYMPTOMS]
            )
            for work in ("maintenance", "repair", "overhaul")
        }
        lines = _lines(units)
        for number in range(units // UNITS_PER_GROUP):
            _add_group(number, lines, symptoms, start)
    if connection.vendor == "postgresql":
        # As its autovacuum soon would. Not the empty tables, or it would plan for their staying empty.
        filled = [model._meta.db_table for model in apps.get_models() if model._base_manager.exists()]
        connection.cursor().execute(f"VACUUM ANALYZE {', '.join(filled)}")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "cmms.settings"
    django.setup()
    fill(int(sys.argv[1]))
