"""The worker's duty: level the whole plant after refits, apart from them so that they stay quick."""

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils import timezone

from calculations.engine.planning import planner
from calculations.engine.planning.outcome import evaluate
from calculations.levelling.leases import lease
from calculations.levelling.models import LevellingRun, Placement, movable_units
from calculations.levelling.problem import Problem
from calculations.levelling.reach import stopping_day
from calculations.levelling.reasons import reasons
from calculations.levelling.storing import store
from calculations.models import GroupPlan, Job, StaleMark
from calculations.models.jobs import Misfit
from calculations.resources.setting import Setting
from cmms.status.outages import outage_of

DUTY = "level-work"
SOLVER_SECONDS = 60.0

work_levelled = Signal()


def _refits() -> dict[str, str]:
    """Whatever bears on levelling leads to a refit, and so changes this."""
    return {str(pk): str(moment) for pk, moment in GroupPlan.objects.values_list("pk", "calculated_at")}


def unlevelled_groups(run: LevellingRun | None) -> set[int]:
    """Those whose dates may still move."""
    seen = run.refits if run else {}
    behind = {int(pk) for pk, moment in _refits().items() if seen.get(pk) != moment}
    return behind if behind and ((run and run.levelled_at) or movable_units(Setting()).exists()) else set()


def level_work(seconds: float = SOLVER_SECONDS) -> bool:
    """False if it must wait: for a full run, for another worker, or for a plan as of today."""
    if StaleMark.run_is_under_way():
        return False
    now, refits = timezone.now(), _refits()
    if LevellingRun.objects.values_list("refits", flat=True).first() == refits:
        return True
    if GroupPlan.day() != timezone.localdate() or GroupPlan.objects.filter(leased_until__gt=now).exists():
        return False
    with lease() as own:
        if own is None:
            return False
        try:
            _level(own, seconds)
        except Exception as problem:
            if not outage_of(problem):  # which passes, so orders can wait
                own.update(failed=True)
            raise
        is_stored = bool(own.update(refits=refits, failed=False))
    work_levelled.send(LevellingRun)
    return is_stored


def _level(run: QuerySet[LevellingRun], seconds: float) -> None:
    setting = Setting()
    if not (units := movable_units(setting)).exists():
        run.update(problem_digest="", levelled_at=None, gap=None, stops_on=None)
        return
    jobs = Job.with_included.filter(equipment__in=units)
    if stops_on := stopping_day(units, setting):
        jobs = jobs.filter(computed_on__lt=stops_on)
        units = units.filter(pk__in=jobs.values("equipment"))
    problem = Problem(setting, jobs.select_related("element").order_by("due_on", "pk"), units)
    if run.filter(problem_digest=(digest := problem.digest())).exists() and _is_placed(problem):
        run.update(stops_on=stops_on)
        return
    plan = planner.plan(problem.tasks, problem.plant, seconds=seconds) if problem.tasks else None
    placements = _placements(problem, plan) if plan else []
    found = {"levelled_at": timezone.now(), "gap": plan.gap if plan else None, "stops_on": stops_on}
    with transaction.atomic():
        if run.update(problem_digest=digest, **found):
            store(placements, setting)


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
