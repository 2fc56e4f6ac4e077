"""The expected added cost of doing work sooner or later than its interval says."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from calculations.engine.arrays import Floats
from calculations.engine.planning.jobs import Job, Task, series_of
from calculations.engine.strategies import Strategy, loss

# Beyond this cumulative hazard, survival is too small to divide by.
_OLDEST_HAZARD = 15.0
_SHORTEST_SHARE = 1e-6


def added_cost_rate(task: Task, interval: ArrayLike) -> Floats:
    """Added cost per day of always working at `interval` days instead of the task's own.

    A gain counts as 0: the task's interval has passed limits and approval that planning must not undo.
    """
    days = np.asarray(interval, dtype=float)
    return np.maximum(_cycle_excess(task, days, per_day=True), 0)


def move_cost(job: Job, shift: ArrayLike) -> Floats:
    """Added cost of ending the job's cycle `shift` days after its due day (negative: before). Never a gain.

    The item is known to work today, and for an overdue job the days already gone cost nothing more.
    """
    age_today, survival = max(job.interval - job.due, 0), 1.0
    if job.law and _worth(job) is not None and _renewed_by_failure(job):
        oldest = float(job.law.age_at_hazard(_OLDEST_HAZARD)) / job.usage
        age_today = min(age_today, oldest)
        survival = float(job.law.survival(age_today * job.usage))
    # Cycles that start after today are as long as the interval when the job falls due.
    age_when_due = job.interval if job.due >= job.interval else age_today + job.due
    cycles = np.append(np.add(shift, age_when_due), age_when_due + max(-job.due, 0))
    excess = _cycle_excess(job, np.maximum(cycles, job.interval * _SHORTEST_SHARE), per_day=False)
    return np.maximum((excess[:-1] - excess[-1]) / survival, 0).reshape(np.shape(shift))


def moving_prices(jobs: Sequence[Job], days: Sequence[int | None]) -> Floats:
    """Each job's added cost in a finished plan, from the gap that it really has to the occurrence before."""
    prices = np.zeros(len(jobs))
    for series in series_of(jobs):
        carried = 0
        for index in series:
            if (day := days[index]) is None:
                continue
            job = jobs[index]
            if stretch := day - job.due - carried:
                prices[index] = move_cost(job, stretch)
            carried = day - max(job.due, 0)
    return prices


def _renewed_by_failure(task: Task) -> bool:
    return task.policy is not None and task.policy.strategy in (Strategy.AGE, Strategy.READINESS)


def _worth(task: Task) -> float | None:
    """Money per day for one unit of the policy's loss, if that is known."""
    if task.policy is None:
        return None
    return task.downtime_cost if task.policy.strategy is Strategy.READINESS else task.usage


def _cycle_excess(task: Task, days: Floats, *, per_day: bool) -> Floats:
    """What a cycle ended at `days` costs beyond the same running time at the task's own interval."""
    law, policy, worth = task.law, task.policy, _worth(task)
    if law is None or policy is None or worth is None:
        # Exact for minimal repair, a Weibull shape of 2, and an interval that is the best one.
        return task.cost * (days / task.interval - 1) ** 2 / (days if per_day else 1)
    ages = days * task.usage
    losses = loss(law, np.append(ages, task.interval * task.usage), policy)
    rate = worth * (losses[:-1] - losses[-1]).reshape(days.shape)
    if per_day:
        return rate
    return rate * (law.mean_uptime(ages) / task.usage if _renewed_by_failure(task) else days)
