"""Which jobs are ready to be issued, and which wait for a planner's word."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.issuing.models import IssuingPolicy, IssuingRun
from calculations.models import GroupPlan, Job, StaleMark
from calculations.models.jobs import series_of
from calculations.schedule.models import Occurrence
from cmms.days import start_of
from directories.models import Group

# A job that is this much overdue when first seen comes from an old log or a changed interval.
LONGEST_UNASKED_DELAY = dt.timedelta(days=14)
_COLUMNS = ("pk", "group_id", "equipment_id", "element_id", "work", "cycle", "due_on")


class Hold(models.TextChoices):
    LONG_OVERDUE = "long_overdue", _("Long overdue when it appeared")
    LOG_ENDED = "log_ended", _("The group's log has ended")
    TOO_MANY = "too_many", _("Too many at once")


@dataclass
class Selection:
    """Jobs are loaded only when asked for, because a large plant may hold back thousands."""

    due: QuerySet[Job]
    verdicts: dict[int, Hold | None]  # by job id; None is ready

    @property
    def ready(self) -> list[Job]:
        return self._load([pk for pk, hold in self.verdicts.items() if hold is None])

    @property
    def held(self) -> list[tuple[Job, Hold]]:
        jobs = self._load([pk for pk, hold in self.verdicts.items() if hold])
        return [(job, hold) for job in jobs if (hold := self.verdicts[job.pk])]

    def _load(self, ids: list[int]) -> list[Job]:
        found = self.due.select_related("equipment", "element").in_bulk(ids)
        return [found[pk] for pk in ids if pk in found]


def plans_of_today() -> QuerySet[GroupPlan]:
    """A plan worked out as of another day is a what-if, and issues nothing."""
    today = timezone.localdate()
    return GroupPlan.objects.filter(as_of__gte=start_of(today), as_of__lt=start_of(today + dt.timedelta(1)))


def settled(plans: QuerySet[GroupPlan]) -> QuerySet[GroupPlan]:
    return plans.exclude(group__in=StaleMark.objects.filter(group__isnull=False).values("group"))


def _unissued(jobs: QuerySet[Job]) -> list[Any]:
    """Of jobs that count from a renewal, those that have had no order since it."""
    found = list(jobs.values_list(*_COLUMNS, named=True))
    past = Occurrence.objects.filter(plan=None, equipment__in=jobs.values("equipment"))
    issued, cancelled = set(past.values_list("equipment", "series", "cycle")), defaultdict(list)
    for each in past.exclude(cancelled_at=None).select_related("order"):
        cancelled[each.equipment_id, each.series].append(each)

    def has_had_one(job: Any) -> bool:
        work = job.equipment_id, series_of(job.element_id, job.work)
        return (*work, job.cycle) in issued or any(each.calls_off(job.cycle or 0) for each in cancelled[work])

    return [job for job in found if not has_had_one(job)]


def select_adaptive(policy: IssuingPolicy) -> Selection:
    today, plans = timezone.localdate(), plans_of_today()
    last_run = dict(IssuingRun.objects.values_list("group", "day"))
    jobs = Job.objects.filter(group__in=plans.values("group"), plan=None, order=None, is_next=True)
    jobs = jobs.filter(due_on__lte=today + dt.timedelta(policy.lead_days))
    due = _unissued(jobs)
    old = {job for job in due if job.due_on < last_run.get(job.group_id, today) - LONGEST_UNASKED_DELAY}
    # Silence alone is normal between long intervals; silence with work long overdue is not.
    ended = {job.group_id for job in old} & set(
        plans.filter(log_looks_ended=True).values_list("pk", flat=True)
    )
    ended |= {
        group.pk for group in Group.objects.exclude(record_ends_on=None) if group.is_unrecorded_on(today)
    }
    verdicts = {
        job.pk: Hold.LOG_ENDED if job.group_id in ended else Hold.LONG_OVERDUE if job in old else None
        for job in due
    }
    ready = [job for job in due if verdicts[job.pk] is None]
    # Catching up on missed days is no flood.
    days = max(((today - last_run.get(job.group_id, today)).days for job in ready), default=1)
    if len(ready) > policy.most_at_once * max(days, 1):
        verdicts |= {job.pk: Hold.TOO_MANY for job in ready}
    return Selection(jobs, verdicts)
