"""What a person can do with a job in the schedule."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.models import Job
from repaircards.cards.actions import record_card
from repaircards.models import Card, WorkOrder
from repaircards.orders.states import move


def _take(job: Job) -> Job:
    """Lock the row, so that of two people acting on one job, the second is told."""
    if taken := Job.objects.select_for_update().filter(pk=job.pk).order_by().first():
        return taken
    raise ValidationError(_("This job has just been done or rescheduled. Reload the schedule."))


@transaction.atomic
def issue_job(job: Job) -> WorkOrder:
    job = _take(job)
    if job.order:
        raise ValidationError(
            _("This job is already issued, as work order %(order)s.") % {"order": job.order}
        )
    if not job.is_next:
        raise ValidationError(_("The same work is due earlier on this unit. Issue that job first."))
    job.order = WorkOrder.objects.create(
        title=job.task[:200],
        equipment=job.equipment,
        element=job.element,
        kind=job.work,
        due_on=job.due_on,
        planned_cost=job.cost,
        planned_hours=job.hours,
        from_schedule=True,
    )
    job.save()
    return job.order


@transaction.atomic
def complete_job(job: Job, **details: Any) -> Card:
    """Record the work as a card, and complete its work order if it has one."""
    job = _take(job)
    card = (job.order and job.order.card) or Card(equipment=job.equipment, element=job.element, kind=job.work)
    for name, value in details.items():
        setattr(card, name, value)
    card.started_at, card.completed = card.started_at or card.finished_at or timezone.now(), True
    record_card(card)
    if job.order and job.order.card is None:
        job.order.card = card
        move(job.order, WorkOrder.Status.COMPLETED)
    job.delete()  # the refit brings the next one
    return card
