"""The one way in which a work order's status changes."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from repaircards.models import WorkOrder

Status = WorkOrder.Status

MOVES: dict[str, tuple[Status, ...]] = {
    Status.OPEN: (Status.IN_PROGRESS, Status.ON_HOLD, Status.COMPLETED, Status.CANCELLED),
    Status.IN_PROGRESS: (Status.ON_HOLD, Status.COMPLETED, Status.CANCELLED),
    Status.ON_HOLD: (Status.OPEN, Status.IN_PROGRESS, Status.COMPLETED, Status.CANCELLED),
    Status.COMPLETED: (Status.CLOSED,),
    Status.CLOSED: (),
    Status.CANCELLED: (Status.OPEN,),
}

# Sent with `order` and `previous` inside the transaction.
order_moved = Signal()


@transaction.atomic
def move(order: WorkOrder, status: str, reason: str = "") -> None:
    previous = order.status
    if status not in MOVES[previous]:
        names = {"previous": Status(previous).label, "status": Status(status).label}
        raise ValidationError(_("A work order cannot go from “%(previous)s” to “%(status)s”.") % names)
    if status == Status.COMPLETED and not (order.card and order.card.completed):
        raise ValidationError(_("A work order is completed only with a card of the finished work."))
    order.status = status
    order._change_reason = reason  # type: ignore[attr-defined]
    order.save()
    order_moved.send(WorkOrder, order=order, previous=previous)
