"""The one way in which a work order's status changes."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from repaircards.models import WorkOrder

Status = WorkOrder.Status
DONE = (Status.COMPLETED, Status.CLOSED)
LONGEST_REASON = 500

MOVES: dict[str, tuple[Status, ...]] = {
    Status.OPEN: (Status.IN_PROGRESS, Status.ON_HOLD, Status.COMPLETED, Status.CANCELLED),
    Status.IN_PROGRESS: (Status.ON_HOLD, Status.COMPLETED, Status.CANCELLED),
    Status.ON_HOLD: (Status.OPEN, Status.IN_PROGRESS, Status.COMPLETED, Status.CANCELLED),
    Status.COMPLETED: (Status.CLOSED, Status.OPEN),
    Status.CLOSED: (Status.OPEN,),
    Status.CANCELLED: (Status.OPEN,),
}

# Sent with `order` and `previous` inside the transaction.
order_moved = Signal()


def check_move(order: WorkOrder, status: str) -> None:
    if status not in MOVES[order.status]:
        names = {"previous": Status(order.status).label, "status": Status(status).label}
        raise ValidationError(_("A work order cannot go from “%(previous)s” to “%(status)s”.") % names)


@transaction.atomic
def move(order: WorkOrder, status: str, reason: str = "") -> None:
    previous = order.status
    check_move(order, status)
    work_is_done = bool(order.card and order.card.completed)
    if status == Status.COMPLETED and not work_is_done:
        raise ValidationError(_("A work order is completed only with a card of the finished work."))
    if status not in DONE and work_is_done:
        raise ValidationError(_("The card of this work order says that the work is done."))
    if status == Status.IN_PROGRESS:
        order.started_at = timezone.now()
    order.status, order.reason = status, reason[:LONGEST_REASON]
    order._change_reason = reason  # type: ignore[attr-defined]
    order.save()
    del order._change_reason  # type: ignore[attr-defined]
    order_moved.send(WorkOrder, order=order, previous=previous)
