from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from calculations.schedule.models import Occurrence
from repaircards.models import WorkOrder
from repaircards.orders.states import order_moved


@receiver(order_moved)
def note_cancellation(order: WorkOrder, previous: str, **_signal: Any) -> None:
    cancelled = WorkOrder.Status.CANCELLED
    if cancelled in (previous, order.status):
        moment = timezone.now() if order.status == cancelled else None
        Occurrence.objects.filter(order=order).update(cancelled_at=moment)
