"""Small plants for tests."""

import datetime as dt

from django.utils import timezone

from cmms.days import start_of
from directories.models import Cost, Element, Equipment, Group
from repaircards.models import Card

START = dt.date(2020, 1, 1)


def day(number):
    """The moment `number` days after START."""
    return start_of(START) + dt.timedelta(days=number)


def days_ago(number):
    return timezone.now() - dt.timedelta(days=number)


def group(code="PUMP", **fields):
    return Group.objects.get_or_create(code=code, defaults=fields)[0]


def unit(serial="P-1", of="PUMP", **fields):
    defaults = {"group": group(of), "commissioned_on": START, **fields}
    return Equipment.objects.get_or_create(serial=serial, defaults=defaults)[0]


def element(code="seal", of="PUMP"):
    return Element.objects.get_or_create(group=group(of), code=code)[0]


def cost(part="seal", work="repair", of="PUMP", **fields):
    fields = {"planned_cost": 100, "failure_cost": 1000, **fields}
    return Cost.objects.create(group=group(of), element=part and element(part, of), work=work, **fields)


def card(kind, at, part="seal", on=None, **fields):
    """A completed card; `at` is a moment or a number of days after START."""
    on = on or unit()
    moment = at if isinstance(at, dt.datetime) else day(at)
    fields = {"completed": True, "element": part and element(part, on.group.code), **fields}
    return Card.objects.create(equipment=on, kind=kind, started_at=moment, **fields)


def wearing_out(lives=(95, 110, 102, 88, 120, 99, 105, 93), on=None, part="seal"):
    """Failures at the ends of these lives. Returns the day of the last."""
    moment = 0
    for life in lives:
        moment += life
        card("failure", moment, part, on)
    return moment


def edit(row, **fields):
    for name, value in fields.items():
        setattr(row, name, value)
    row.save()
