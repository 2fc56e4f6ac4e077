"""What a person can do with a job in the schedule."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.models import Job
from calculations.schedule.models import Occurrence
from repaircards.cards.actions import record_card
from repaircards.models import Card, WorkOrder
from repaircards.orders.closing import asks_for_fault
from repaircards.orders.states import move
from repaircards.orders.templates import create_order, template_for


def take(job: Job) -> Job:
    """Lock the row, so that of two people acting on one job, the second is told."""
    if taken := Job.objects.select_for_update().filter(pk=job.pk).order_by().first():
        return taken
    raise ValidationError(_("This job has just been done or rescheduled. Reload the schedule."))


def _check_unclaimed(job: Job) -> None:
    """A refit that began before the job was issued may have listed it again."""
    earlier = Occurrence.like(job).filter(cycle=job.cycle or 0).first()
    if order := job.order or (earlier.order if earlier and earlier.is_open else None):
        raise ValidationError(_("This job is already issued, as work order %(order)s.") % {"order": order})
    if earlier and job.plan_id:
        raise ValidationError(_("This job has just been done or rescheduled. Reload the schedule."))
    if not job.is_next:
        raise ValidationError(_("The same work is due earlier on this unit. Take that job first."))


def _remember(job: Job, order: WorkOrder | None = None, card: Card | None = None) -> None:
    Occurrence.objects.update_or_create(
        equipment=job.equipment,
        series=job.series,
        cycle=job.cycle or 0,
        defaults={
            "plan": job.plan,
            "computed_on": job.computed_on or job.due_on,
            "due_usage": job.due_usage,
            "meter": job.plan.meter if job.plan else "",
            "order": order,
            "card": card,
            "cancelled_at": None,
        },
    )


def cancelled_order(job: Job) -> WorkOrder | None:
    """The order for this job that was cancelled since the work was last done."""
    if job.plan_id or job.cycle is None:
        return None
    cancelled = Occurrence.like(job).exclude(cancelled_at=None).select_related("order").order_by("pk")
    return next((each.order for each in cancelled if each.calls_off(job.cycle)), None)


def _order_for(job: Job) -> WorkOrder:
    """The job says where, what and when. A fixed plan's own figures win; else the template's do."""
    plan = job.plan
    template = (plan and plan.template) or template_for(job.equipment.group_id, job.element_id, job.work)
    fields: dict[str, Any] = {"planned_cost": job.cost or None, "planned_hours": job.hours or None}
    if template:
        fields = {name: value for name, value in fields.items() if not getattr(template, name)}
    if plan:
        fields |= {
            name: value for name in ("planned_cost", "planned_hours") if (value := getattr(plan, name))
        }
    if template is None or (plan and not (plan.template and template.title)):
        fields["title"] = job.task[:200]
    return create_order(
        template,
        equipment=job.equipment,
        element=job.element,
        kind=job.work,
        due_on=job.due_on,
        from_schedule=True,
        **fields,
    )


@transaction.atomic
def issue_job(job: Job) -> WorkOrder:
    job = take(job)
    _check_unclaimed(job)
    job.order = _order_for(job)
    job.reason, job.price, job.misfit = "", None, ""
    job.save()
    _remember(job, order=job.order)
    return job.order


@transaction.atomic
def complete_job(job: Job, fault_was_asked: bool = True, **details: Any) -> Card:
    """Record the work as a card, and complete its work order if it has one."""
    job = take(job)
    if job.order and not fault_was_asked and asks_for_fault(job.order):
        raise ValidationError({"fault_found": _("Say whether a fault was found.")})
    if job.plan_id and not job.order:
        _check_unclaimed(job)
    card = (job.order and job.order.card) or Card(equipment=job.equipment, element=job.element, kind=job.work)
    for name, value in details.items():
        setattr(card, name, value)
    began = job.order.started_at if job.order else None
    card.started_at, card.completed = card.started_at or began or card.finished_at or timezone.now(), True
    record_card(card)
    if job.order and job.order.card is None:
        job.order.card = card
        move(job.order, WorkOrder.Status.COMPLETED)
    if job.plan_id and not job.order:
        _remember(job, card=card)
    job.delete()  # the refit brings the next one
    return card
