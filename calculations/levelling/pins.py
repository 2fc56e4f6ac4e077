"""Moving a job by hand: what it would cost, and the pin that keeps it there."""

import datetime as dt
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from calculations.levelling.arranging import Arrangement, arrange, by_series, settle
from calculations.levelling.models import Placement
from calculations.levelling.problem import Problem
from calculations.levelling.reasons import during
from calculations.models import GroupPlan, Job
from calculations.models.jobs import Reason
from calculations.resources.setting import Setting
from calculations.schedule.actions import take
from calculations.schedule.writing import stored_rows, write_jobs
from cmms.accounts.models import User
from cmms.web.display import as_text, number
from directories.models import Work
from directories.signals import plan_input_changed


@dataclass(frozen=True)
class Quote:
    """Against the plan as it stands, before levelling fits the other work around the move."""

    day: dt.date
    cost: float | None  # the sum of the next three; None where the job has no known cost
    timing: float  # of leaving the best intervals
    setup: float
    work: float  # of jobs that deeper work now includes, or no longer does
    warnings: list[str]

    @property
    def saving(self) -> float:
        return -(self.cost or 0)


def _unit_jobs(job: Job) -> list[Job]:
    return list(Job.with_included.filter(equipment=job.equipment_id, group=job.group_id))


def _check(job: Job, day: dt.date, setting: Setting) -> None:
    if job.order_id:
        raise ValidationError(_("This job is issued. Change the date on its work order."))
    if GroupPlan.day() != setting.today:
        raise ValidationError(_("The schedule was worked out as of another day. Recalculate it first."))
    last = min(setting.last_day, (job.equipment.retired_on or dt.date.max) - dt.timedelta(1))
    if not setting.today <= day <= last:
        raise ValidationError({"day": _("Choose a day from today to %(last)s.") % {"last": as_text(last)}})
    if job.best_on > setting.last_day or job.reason == Reason.FOLLOW_UP:
        raise ValidationError(_("This job is too far ahead to move, or follows the one before it."))


def _with_pin(job: Job, day: dt.date, setting: Setting) -> tuple[Placement, Arrangement]:
    _check(job, day, setting)
    jobs = _unit_jobs(job)
    if (moved := next((each for each in jobs if each.pk == job.pk), None)) is None:
        raise ValidationError(_("This job has just been done or rescheduled. Reload the schedule."))
    series = by_series(jobs)[job.equipment_id, job.series]
    position = series.index(moved)
    if any(each.due_on >= day for each in series[:position]) or any(
        each.due_on <= day for each in series[position + 1 :]
    ):
        raise ValidationError({"day": _("The job cannot pass the same work before or after it.")})
    pin = Placement(
        equipment_id=job.equipment_id,
        series=job.series,
        task=job.task[:500],
        cycle=job.cycle,
        series_cycle=series[0].cycle,
        best_on=job.best_on,
        planned_on=day,
        pinned=True,
    )
    others = Placement.objects.filter(equipment=job.equipment_id, lapsed=False).exclude(
        Q(series=job.series, best_on=job.best_on)
    )
    arrangement = arrange(jobs, [pin, *others], [job.equipment], setting.today)
    if moved.due_on != day:
        message = _("That would break a statutory limit or risk cap. The nearest day allowed is %(day)s.")
        raise ValidationError({"day": message % {"day": as_text(moved.due_on)}})
    return pin, arrangement


def quote(job: Job, day: dt.date) -> Quote:
    setting = Setting()
    _pin, arrangement = _with_pin(job, day, setting)
    before = Problem(setting, _unit_jobs(job), [job.equipment]).as_planned()
    after = Problem(setting, arrangement.jobs, [job.equipment]).as_planned()
    return Quote(
        day=day,
        cost=round(after.total - before.total, 2) if job.cost else None,
        timing=round(after.price - before.price, 2),
        setup=round(after.setup_cost - before.setup_cost, 2),
        work=round(after.work_cost - before.work_cost, 2),
        warnings=_warnings(job, day, setting),
    )


def _warnings(job: Job, date: dt.date, setting: Setting) -> list[str]:
    day, unit, calendar, warnings = setting.day(date), setting.unit(job.equipment), setting.calendar, []
    if during(day, unit.blackouts):
        warnings.append(_("That day is in a blackout."))
    if not during(day, unit.shutdowns):
        if not calendar.working()[day]:
            warnings.append(_("That is a day off."))
        if job.work == Work.OVERHAUL and setting.rules_of(job.group_id).overhauls_need_shutdown:
            warnings.append(_("This work needs a shutdown, and that day is in none."))
    if job.past_limit:
        warnings.append(_("This job is already past its statutory limit or risk cap."))
    if job.plan_id and date > job.best_on:
        warnings.append(_("That is later than the fixed plan allows for."))
    if (crew := setting.crew_of(job)) is not None:
        monday, week = date - dt.timedelta(date.weekday()), int(calendar.week_of_day()[day])
        others = Job.objects.filter(due_on__lte=monday + dt.timedelta(6)).exclude(pk=job.pk)
        others = others.filter(due_on__gte=monday) if week else others
        hours = sum(each.hours or 0 for each in (job, *others) if setting.crew_of(each) == crew)
        if (excess := hours - calendar.capacity()[list(calendar.crew_hours).index(crew), week]) > 1e-6:
            message = _("%(crew)s would be %(hours)s h short that week, so other work may have to move.")
            warnings.append(message % {"crew": setting.crews[crew], "hours": number(excess)})
    return warnings


def _lock(job: Job) -> Job:
    list(GroupPlan.objects.select_for_update().filter(group=job.group_id))
    list(Job.with_included.select_for_update().filter(equipment=job.equipment_id).order_by("pk"))
    return take(job)


def _publish(job: Job, arrangement: Arrangement) -> None:
    stored = Job.with_included.filter(equipment=job.equipment_id, group=job.group_id)
    write_jobs(stored_rows(stored), arrangement.jobs)
    plan_input_changed.send(Placement, group_ids={job.group_id})


@transaction.atomic
def pin_job(job: Job, day: dt.date, user: User | None, note: str = "") -> Quote:
    job, setting = _lock(job), Setting()
    quoted = quote(job, day)
    pin, arrangement = _with_pin(job, day, setting)
    Placement.objects.filter(equipment=job.equipment_id, series=job.series, best_on=job.best_on).delete()
    pin.pinned_by, pin.note = user, note
    pin.save()
    _publish(job, arrangement)
    return quoted


@transaction.atomic
def unpin_job(job: Job) -> None:
    job, today = _lock(job), Setting().today
    if not Placement.pins_of(job).delete()[0]:
        raise ValidationError(_("This job is not pinned."))
    placements = list(Placement.objects.filter(equipment=job.equipment_id, lapsed=False))
    arrangement = arrange(_unit_jobs(job), placements, [job.equipment], today)
    settle(placements, arrangement, today)
    _publish(job, arrangement)
