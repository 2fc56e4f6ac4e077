"""Orders from the schedule whose work was done another way after they were issued, as after a failure."""

import datetime as dt
from dataclasses import dataclass

from django.db.models import F, QuerySet

from calculations.models import Job
from calculations.refit.log import moment_to_datetime
from repaircards.models import WorkOrder


@dataclass(frozen=True)
class Overtaken:
    order: WorkOrder
    renewed_at: dt.datetime


def overtaken_among(jobs: QuerySet[Job]) -> list[Overtaken]:
    """Only those that nobody has started. A fixed plan keeps to its own rule."""
    # Not `plan=None`, which would make SQLite start from that index and read nearly every job.
    restarted = jobs.filter(order__status=WorkOrder.Status.OPEN, cycle__gt=F("order__occurrence__cycle"))
    return [
        Overtaken(job.order, moment_to_datetime(job.cycle))
        for job in restarted.select_related("order__occurrence", "order__equipment")
        if job.order and job.cycle and not job.plan_id and job.order.occurrence.is_overtaken_by(job.cycle)
    ]
