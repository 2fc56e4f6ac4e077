"""What work orders add to the indicators: compliance with due dates, and the backlog."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

import numpy as np
from django.db.models import Count, F, Q, Sum
from django.db.models.functions import Coalesce, TruncDate
from django.utils import timezone

from directories.models import Work
from repaircards.models import WorkOrder


def order_sums(units: Any, positions: Mapping[int, int], first: dt.date, last: dt.date) -> dict[str, Any]:
    """By unit position. The backlog is today's, whatever the period."""
    is_open = Q(status__in=WorkOrder.UNFINISHED)
    # An open order is not late until its day has passed.
    judged = Q(kind__in=Work.values, due_on__range=(first, last)) & (
        ~is_open | Q(due_on__lt=timezone.localdate())
    )
    counts = {
        "orders_due": Count("pk", filter=judged),
        "orders_on_time": Count("pk", filter=judged & ~is_open & Q(done_on__lte=F("due_on"))),
        "orders_open": Count("pk", filter=is_open),
        "open_estimated": Count("planned_hours", filter=is_open),
    }
    sums: dict[str, Any] = {name: np.zeros(len(positions), dtype=np.int64) for name in counts}
    sums["open_hours"] = np.zeros(len(positions))
    orders = WorkOrder.objects.filter(equipment__in=units).exclude(status=WorkOrder.Status.CANCELLED)
    dated = orders.alias(done_on=TruncDate(Coalesce("card__finished_at", "card__started_at")))
    by_unit = dated.order_by().values("equipment")
    for row in by_unit.annotate(**counts, open_hours=Sum("planned_hours", filter=is_open, default=0.0)):
        if row["equipment"] in positions:
            for name, column in sums.items():
                column[positions[row["equipment"]]] = row[name]
    return sums | {"keeps_orders": np.full(len(positions), int(WorkOrder.objects.exists()))}
