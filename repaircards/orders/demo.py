"""The demo plant's job templates, and work orders in every state."""

import datetime as dt
from decimal import Decimal
from typing import Any

from django.utils import timezone

from cmms.accounts.models import User
from directories.models import Element, Equipment, Group
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.actions import change_status
from repaircards.orders.closing import close_out
from repaircards.orders.entries import add_comment, save_labour
from repaircards.orders.failures import open_repair
from repaircards.orders.models import JobTemplate, Labour
from repaircards.orders.states import Status
from repaircards.orders.templates import create_order

ORDER = 20
RATE = Decimal(48)

# Name: group, element, kind, hours, instructions, checklist.
_TEMPLATES = {
    "Replace the mechanical seal": (
        *("PUMP", "mechanical-seal", Kind.REPAIR, 4),
        "Close both valves and drain the casing. Do not touch the seal faces.",
        "Locked out\nShaft run-out | mm | | 0.05\nFlush flow | l/min | 4 | 8\nNo leak after start",
    ),
    "Grease the pump bearings": (
        *("PUMP", "bearings", Kind.MAINTENANCE, 1),
        "Grease while the pump runs, until clean grease comes out.",
        "Old grease is free of metal\nBearing temperature | °C | | 75\nVibration | mm/s | | 4.5",
    ),
    "Change the fan belts": (
        *("FAN", "v-belts", Kind.REPAIR, 1.5),
        "Change all belts as a set.",
        "Isolated and locked out\nBelt deflection | mm | 10 | 16\nGuard refitted",
    ),
    "Trip-test the breaker": (
        *("BRK", None, Kind.INSPECTION, 1),
        "Rack the breaker out to its test position first.",
        "Trips on command\nOpening time | ms | 30 | 60\nContact resistance | µΩ | | 80",
    ),
}


def populate() -> None:
    technician, planner = User.objects.get(username="technician"), User.objects.get(username="planner")
    templates = {name: _template(name, technician, *row) for name, row in _TEMPLATES.items()}
    today, now = timezone.localdate(), timezone.now().replace(second=0, microsecond=0)

    def order(serial: str, template: str | None = None, **fields: Any) -> WorkOrder:
        unit = Equipment.objects.get(serial=serial)
        return create_order(templates[template] if template else None, equipment=unit, **fields)

    for serial, days_ago in (("Q-101", 6), ("Q-102", 2)):
        tested = order(serial, "Trip-test the breaker", due_on=today - dt.timedelta(days_ago))
        _do_trip_test(tested, technician, now - dt.timedelta(days_ago))
    change_status(WorkOrder.objects.get(equipment__serial="Q-101"), Status.CLOSED, planner)
    order("Q-103", "Trip-test the breaker", due_on=today + dt.timedelta(2))

    held = order("F-102", title="Replace the cracked belt guard", kind=Kind.OTHER, assignee=technician)
    change_status(held, Status.ON_HOLD, technician, "The new guard arrives next week.")
    dropped = order("C-102", title="Move the drain line", kind=Kind.OTHER)
    change_status(dropped, Status.CANCELLED, planner, "Not needed after the floor was relaid.")

    fan = Equipment.objects.get(serial="F-104")
    failure = Card(equipment=fan, kind=Kind.FAILURE, started_at=now - dt.timedelta(hours=3))
    failure.element, failure.description = fan.group.elements.get(code="v-belts"), "No airflow, motor running"
    repair = open_repair(failure)
    change_status(repair, Status.IN_PROGRESS, technician)
    save_labour(Labour(order=repair, hours=0.5, note="Found the cause"), technician)
    add_comment(repair, technician, "Two of the three belts have snapped. The pulleys look fine.")


def _template(name: str, assignee: User, *row: Any) -> JobTemplate:
    group, element, kind, hours, instructions, checklist = row
    return JobTemplate.objects.create(
        name=name,
        group=Group.objects.get(code=group),
        element=Element.objects.filter(group__code=group, code=element or "").first(),
        kind=kind,
        assignee=assignee,
        planned_hours=hours,
        instructions=instructions,
        checklist=checklist,
    )


def _do_trip_test(order: WorkOrder, technician: User, began: dt.datetime) -> None:
    for item, value in zip(order.checklist.all(), (None, 44, 52), strict=True):
        item.value, item.result = value, item.Result.PASSED
        item.save()
    save_labour(Labour(order=order, hours=1, rate=RATE, worked_on=timezone.localdate(began)), technician)
    close_out(
        order, technician, started_at=began, finished_at=began + dt.timedelta(hours=1), fault_found=False
    )
