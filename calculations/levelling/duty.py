"""The worker's duty: level the whole plant after refits, apart from them so that they stay quick."""

import datetime as dt
import hashlib
from collections.abc import Sequence

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from calculations.engine.planning import planner
from calculations.engine.planning.outcome import evaluate
from calculations.levelling.arranging import arrange, settle
from calculations.levelling.models import LevellingRun, Placement, levelled_units
from calculations.levelling.problem import Problem
from calculations.levelling.reasons import reasons
from calculations.models import GroupPlan, Job
from calculations.models.jobs import Misfit
from calculations.resources.setting import Setting
from calculations.schedule.writing import stored_rows, write_jobs
from directories.models import Equipment

DUTY = "level-work"
SOLVER_SECONDS = 60.0
TERM = dt.timedelta(minutes=5)


def refits_digest() -> str:
    """Whatever bears on levelling leads to a refit, and so changes this."""
    refits = list(GroupPlan.objects.order_by("pk").values_list("pk", "calculated_at"))
    return hashlib.sha256(repr(refits).encode()).hexdigest()


def level_work(seconds: float = SOLVER_SECONDS) -> bool:
    """False if it must wait: for a refit, for another worker, or for a plan as of today."""
    now, digest = timezone.now(), refits_digest()
    if LevellingRun.objects.filter(refits_digest=digest).exists():
        return True
    if GroupPlan.day() != timezone.localdate() or GroupPlan.objects.filter(leased_until__gt=now).exists():
        return False
    LevellingRun.objects.bulk_create([LevellingRun(pk=1)], ignore_conflicts=True)
    free = LevellingRun.objects.filter(Q(leased_until=None) | Q(leased_until__lt=now))
    if not free.update(leased_until=now + TERM):
        return False
    own, failed = LevellingRun.objects.filter(leased_until=now + TERM), True
    try:
        _level(own, seconds)
        own.update(refits_digest=digest)
        failed = False
    finally:
        own.update(leased_until=None, failed=failed)
    return True


def movable_units(setting: Setting) -> list[Equipment]:
    units = list(Equipment.objects.all())
    levelled = levelled_units(setting, units)
    return [unit for unit in units if unit.pk in levelled]


def _level(run: QuerySet[LevellingRun], seconds: float) -> None:
    setting = Setting()
    if not (units := movable_units(setting)):
        run.update(problem_digest="", levelled_at=None, gap=None)
        return
    problem = Problem(setting, Job.with_included.select_related("element"), units)
    if run.filter(problem_digest=(digest := problem.digest())).exists() and _is_placed(problem):
        return
    plan = planner.plan(problem.tasks, problem.plant, seconds=seconds) if problem.tasks else None
    placements = _placements(problem, plan) if plan else []
    with transaction.atomic():
        if run.update(problem_digest=digest, levelled_at=timezone.now(), gap=plan.gap if plan else None):
            _apply(placements, problem)


def _is_placed(problem: Problem) -> bool:
    """A change that is undone between two runs leaves the same problem, but has dropped placements."""
    placed = set(Placement.objects.filter(lapsed=False).values_list("equipment", "series", "best_on"))
    movable = (job for job in problem.jobs if not problem.is_fixed(job))
    return all((job.equipment_id, job.series, job.best_on) in placed for job in movable)


def _placements(problem: Problem, plan: planner.Plan) -> list[Placement]:
    """A job that does not fit stays on its best date, marked."""
    days = [
        max(task.due, 0) if day is None else day for task, day in zip(problem.tasks, plan.days, strict=True)
    ]
    outcome = evaluate(problem.tasks, problem.plant, days)
    placements = []
    for index, (job, reason) in enumerate(zip(problem.jobs, reasons(problem, days, outcome), strict=True)):
        cause = plan.left_out.get(index)
        is_priced = job.cost or problem.tasks[index].law
        if not problem.is_fixed(job):
            placements.append(
                Placement(
                    equipment_id=job.equipment_id,
                    series=job.series,
                    cycle=job.cycle,
                    series_cycle=problem.series_cycles[index],
                    best_on=job.best_on,
                    planned_on=problem.setting.date(days[index]),
                    reason=reason,
                    price=round(float(outcome.prices[index]), 2) if is_priced else None,
                    misfit=(str(cause) if cause in Misfit.values else Misfit.LIMITS) if cause else "",
                )
            )
    return placements


def _apply(placements: Sequence[Placement], problem: Problem) -> None:
    """To the jobs as they are now, which refits and people may have changed during the search."""
    today = problem.setting.today
    list(GroupPlan.objects.select_for_update().order_by("pk"))  # keeps out refits and pins
    stored = Job.with_included.order_by("pk")
    jobs = list(stored.select_for_update())
    found = {(each.equipment_id, each.series, each.best_on): each for each in placements}
    for pin in Placement.objects.filter(pinned=True, lapsed=False):
        if twin := found.pop((pin.equipment_id, pin.series, pin.best_on), None):
            Placement.objects.filter(pk=pin.pk, planned_on=twin.planned_on).update(price=twin.price)
    # Work that was missed on its planned day stays overdue on that day.
    Placement.objects.filter(pinned=False, planned_on__gte=today).delete()
    Placement.objects.bulk_create(found.values(), batch_size=2000)
    current = list(Placement.objects.filter(lapsed=False).order_by("-pk"))
    arrangement = arrange(jobs, current, movable_units(problem.setting), today)
    settle(current, arrangement, today)
    write_jobs(stored_rows(stored), arrangement.jobs)
