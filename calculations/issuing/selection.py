"""Which jobs are ready to be issued, and which wait for a planner's word."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field

from django.db import models
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.issuing.models import IssuingPolicy, IssuingRun
from calculations.models import GroupPlan, Job, StaleMark
from calculations.schedule.models import Occurrence
from cmms.days import start_of

# A job that is this much overdue when first seen comes from an old log or a changed interval.
LONGEST_UNASKED_DELAY = dt.timedelta(days=14)


class Hold(models.TextChoices):
    LONG_OVERDUE = "long_overdue", _("Long overdue when it appeared")
    LOG_ENDED = "log_ended", _("The group's log has ended")
    TOO_MANY = "too_many", _("Too many at once")


@dataclass
class Selection:
    ready: list[Job] = field(default_factory=list)
    held: list[tuple[Job, Hold]] = field(default_factory=list)


def plans_of_today() -> QuerySet[GroupPlan]:
    """A plan worked out as of another day is a what-if, and issues nothing."""
    today = timezone.localdate()
    return GroupPlan.objects.filter(as_of__gte=start_of(today), as_of__lt=start_of(today + dt.timedelta(1)))


def settled(plans: QuerySet[GroupPlan]) -> QuerySet[GroupPlan]:
    return plans.exclude(group__in=StaleMark.objects.filter(group__isnull=False).values("group"))


def _unissued(jobs: QuerySet[Job]) -> list[Job]:
    """Of jobs that count from a renewal, those that have had no order since it."""
    found = list(jobs.select_related("equipment", "element"))
    past = defaultdict(list)
    issued = Occurrence.objects.filter(plan=None, equipment__in=jobs.values("equipment"))
    for unit, series, cycle, cancelled in issued.values_list("equipment", "series", "cycle", "cancelled_at"):
        past[unit, series].append((cycle, cancelled))
    return [
        job
        for job in found
        if not any(
            cycle == job.cycle or (cancelled and cancelled.timestamp() >= (job.cycle or 0))
            for cycle, cancelled in past[job.equipment_id, job.series]
        )
    ]


def select_adaptive(policy: IssuingPolicy) -> Selection:
    today, selection = timezone.localdate(), Selection()
    plans = {plan.group_id: plan for plan in plans_of_today().select_related("group")}
    last_run = dict(IssuingRun.objects.values_list("group", "day"))
    jobs = Job.objects.filter(group__in=plans, plan=None, order=None, is_next=True)
    due = _unissued(jobs.filter(due_on__lte=today + dt.timedelta(policy.lead_days)))
    old = [job for job in due if job.due_on < last_run.get(job.group_id, today) - LONGEST_UNASKED_DELAY]
    old_ids = {job.pk for job in old}
    # Silence alone is normal between long intervals; silence with work long overdue is not.
    ended = {job.group_id for job in old if plans[job.group_id].log_looks_ended}
    ended |= {pk for pk, plan in plans.items() if plan.group.is_unrecorded_on(today)}
    for job in due:
        if job.group_id in ended:
            selection.held.append((job, Hold.LOG_ENDED))
        elif job.pk in old_ids:
            selection.held.append((job, Hold.LONG_OVERDUE))
        else:
            selection.ready.append(job)
    # Catching up on missed days is no flood.
    days = max(((today - last_run.get(job.group_id, today)).days for job in selection.ready), default=1)
    if len(selection.ready) > policy.most_at_once * max(days, 1):
        return Selection([], selection.held + [(job, Hold.TOO_MANY) for job in selection.ready])
    return selection
