"""Opening counts, a delivery, and parts taken for the mill's work."""

import datetime as dt

from django.utils import timezone

from cmms.accounts.models import User
from directories.parts.models import Part
from repaircards.models import WorkOrder
from repaircards.stock.ledger import Kind, post
from repaircards.stock.models import Movement
from repaircards.stock.usage import parts_suggested

ORDER = 80
# What was taken since the count, for the parts that have run low.
TAKEN = {"SEAL-45": 7, "COIL-220": 5}


def after_plan() -> None:
    planner, technician = User.objects.get(username="planner"), User.objects.get(username="technician")
    today = timezone.localdate()
    for part in Part.objects.all():
        minimum, counted_on = part.minimum_level or 1, today - dt.timedelta(60)
        post(Movement(part=part, kind=Kind.COUNT, quantity=2 * minimum, moved_on=counted_on), planner)
        delivery = {"moved_on": today - dt.timedelta(30), "reference": f"DN-{4100 + part.pk}"}
        post(Movement(part=part, kind=Kind.RECEIPT, quantity=minimum, **delivery), planner)
        if taken := TAKEN.get(part.code):
            post(Movement(part=part, kind=Kind.ISSUE, quantity=taken), technician)
    begun = (WorkOrder.Status.IN_PROGRESS, WorkOrder.Status.COMPLETED)
    for order in WorkOrder.objects.filter(status__in=begun)[:4]:
        for usage in parts_suggested(order, []):
            if usage.quantity <= usage.part.on_hand:
                post(
                    Movement(part=usage.part, kind=Kind.ISSUE, quantity=usage.quantity, order=order),
                    technician,
                )
