"""Small plants whose jobs fall on known days."""

import datetime as dt

from django.utils import timezone

from calculations.levelling.duty import level_work
from calculations.models import Job
from calculations.refit.runs import recalculate
from calculations.resources.models import Window
from cmms.days import start_of
from directories.models import Cost, Location
from tests import plant


def on(days):
    return timezone.localdate() + dt.timedelta(days)


def due_in(days, every=200, part="seal", work="repair", serial="P-1", **row):
    """Work with too few failures for a law, so that a move costs `cost x (shift / every)²`."""
    unit = plant.unit(serial, commissioned_on=on(days - every))
    if not Cost.objects.filter(element=part and plant.element(part), work=work).exists():
        plant.cost(part, work, current_interval=every, **row)
    plant.card(work, start_of(on(days - every)), part, unit)
    return unit


def settle():
    assert not recalculate().failed
    assert level_work()


def jobs(part="seal", serial="P-1"):
    return list(Job.with_included.filter(equipment__serial=serial, element__code=part).order_by("due_on"))


def days(part="seal", serial="P-1"):
    return [(job.due_on - on(0)).days for job in jobs(part, serial)]


def window(kind, first, last, **fields):
    return Window.objects.create(title=kind, kind=kind, starts_on=on(first), ends_on=on(last), **fields)


def limit_to(user, unit):
    unit.location = Location.objects.create(code="SHOP")
    unit.save()
    unit.location.people.add(user)
