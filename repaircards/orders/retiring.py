"""The work orders of a unit that leaves service."""

import datetime as dt
from contextlib import suppress

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.models import Conflict
from directories.models import Equipment
from repaircards.models import WorkOrder
from repaircards.orders.models import ChecklistItem
from repaircards.orders.states import Status, move


def cancel_work_of(unit: Equipment, retired_on: dt.date) -> None:
    for order in unit.orders.filter(status__in=WorkOrder.UNFINISHED, due_on__gte=retired_on):
        _cancel(order)
    if retired_on <= timezone.localdate():
        for order in _never_started(unit.orders.all()):
            _cancel(order)


def cancel_leftovers() -> None:
    """For a day of retirement that was set ahead, and has come."""
    for order in _never_started(WorkOrder.objects.filter(equipment__retired_on__lte=timezone.localdate())):
        with suppress(Conflict):  # someone has just taken it up
            _cancel(order)


def _never_started(orders: QuerySet[WorkOrder]) -> QuerySet[WorkOrder]:
    """Issued from the schedule, with no sign of work. One that a planner has reopened is meant."""
    moved = WorkOrder.history.filter(id=OuterRef("pk")).exclude(status=Status.OPEN)
    answered = ChecklistItem.objects.filter(order=OuterRef("pk")).exclude(result="")
    issued = orders.filter(from_schedule=True, status=Status.OPEN, card=None, labour=None, parts=None)
    return issued.filter(~Exists(moved), ~Exists(answered))


def _cancel(order: WorkOrder) -> None:
    move(order, Status.CANCELLED, _("The unit is retired."))
