"""The worker's duty. It may be repeated, and run by two workers at once."""

import datetime as dt
import logging
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.fixed_plans.models import FixedPlan
from calculations.issuing.models import IssuingPolicy, IssuingRun
from calculations.issuing.selection import plans_of_today, select_adaptive, settled
from calculations.models import Job
from calculations.schedule.actions import issue_job
from repaircards.models import WorkOrder
from repaircards.orders.states import move

logger = logging.getLogger(__name__)
DUTY = "issue-orders"


def issue_due_jobs(except_for: Collection[int] = ()) -> list[WorkOrder]:
    policy, today = IssuingPolicy.load(), timezone.localdate()
    if not policy.enabled:
        return []
    ready = defaultdict(list)
    groups = list(settled(plans_of_today()).exclude(group__in=except_for).values_list("group", flat=True))
    for job in select_adaptive(policy).ready:
        ready[job.group_id].append(job)
    own_lead = FixedPlan.objects.aggregate(longest=Max("lead_days"))["longest"] or 0
    soon = Job.objects.filter(due_on__lte=today + dt.timedelta(max(own_lead, policy.lead_days)))
    for job in soon.filter(group__in=groups, plan__isnull=False, order=None).select_related("plan"):
        if job.plan and _is_within_lead(job, job.plan, policy):
            ready[job.group_id].append(job)
    seen = set(IssuingRun.objects.filter(day=today).values_list("group", flat=True))
    busy = [group for group in groups if ready[group] or group not in seen]
    return [order for group in busy for order in _issue_for_group(group, ready[group])]


def _is_within_lead(job: Job, plan: FixedPlan, policy: IssuingPolicy) -> bool:
    lead = policy.lead_days if plan.lead_days is None else plan.lead_days
    within = job.due_on <= timezone.localdate() + dt.timedelta(lead)
    return within and (job.is_next or plan.if_open == plan.IfOpen.STACK)


@transaction.atomic
def _issue_for_group(group_id: int, jobs: Sequence[Job]) -> list[WorkOrder]:
    # The lock keeps out another worker and a refit's publication. Orders mark the group, so the one
    # who waited finds it unsettled, and the refit that follows wakes this duty again.
    plan = plans_of_today().filter(group=group_id)
    if not plan.select_for_update().first() or not settled(plan).exists():
        return []
    IssuingRun.objects.update_or_create(group_id=group_id, defaults={"day": timezone.localdate()})
    return issue_each(sorted(jobs, key=lambda job: job.cycle or 0))


def issue_each(jobs: Iterable[Job]) -> list[WorkOrder]:
    """One job that is refused stops no other."""
    orders, blocked = [], set()
    for job in jobs:
        if (job.equipment_id, job.series) in blocked:
            continue
        try:
            with transaction.atomic():
                if job.plan is None or _make_way(job, job.plan):
                    orders.append(issue_job(job))
        except ValidationError as refusal:
            blocked.add((job.equipment_id, job.series))
            logger.warning("Job %s was not issued: %s", job.pk, " ".join(refusal.messages))
    return orders


def _make_way(job: Job, plan: FixedPlan) -> bool:
    """Deal with the plan's open orders on this unit; False if the job must wait for them."""
    if plan.if_open == plan.IfOpen.STACK:
        Job.objects.filter(pk=job.pk).update(is_next=True)  # those before it were issued just now
        return True
    unfinished = WorkOrder.objects.filter(status__in=WorkOrder.UNFINISHED)
    earlier = list(unfinished.filter(occurrence__plan=plan, occurrence__equipment=job.equipment_id))
    if not earlier:
        return True
    # An order is superseded only once its own day has passed and its successor's has come.
    today = timezone.localdate()
    lapsed = all(
        order.status == WorkOrder.Status.OPEN and (order.due_on or dt.date.min) < today for order in earlier
    )
    if plan.if_open == plan.IfOpen.SKIP or job.due_on > today or not lapsed:
        return False
    for order in earlier:
        move(order, WorkOrder.Status.CANCELLED, _("Superseded by the plan's next date."))
    return True
