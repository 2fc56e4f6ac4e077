"""The chief reason why each job of a finished plan is off its best date."""

from collections.abc import Sequence

from calculations.engine.planning.outcome import Outcome
from calculations.engine.planning.plant import Period
from calculations.levelling.problem import Problem
from calculations.models.jobs import Reason

# A day off explains a move only about as far as the next working day.
DAY_OFF_REACH = 3


def during(day: int, periods: Sequence[Period]) -> bool:
    return any(first <= day <= last for first, last in periods)


def reasons(problem: Problem, days: Sequence[int], outcome: Outcome) -> list[str]:
    plant, tasks = problem.plant, problem.tasks
    working, weeks = plant.working(), plant.week_of_day()
    capacity = dict(zip(plant.crew_hours, plant.capacity(), strict=True))
    hosts = set(outcome.included_in.values())
    shared = {at for stop in outcome.stops if stop.setup_cost and len(stop.jobs) > 1 for at in stop.jobs}

    def has_moved_neighbour(index: int) -> bool:
        own = (tasks[index].unit, tasks[index].series)
        near = (at for at in (index - 1, index + 1) if 0 <= at < len(tasks))
        return any((tasks[at].unit, tasks[at].series) == own and days[at] != tasks[at].due for at in near)

    def reason(index: int) -> str:
        task, day = tasks[index], days[index]
        best, unit = max(task.due, 0), plant.unit(task.unit)
        if day == task.due:
            return ""
        is_off = not working[best] and not during(best, unit.shutdowns)
        is_full = (
            task.trade in capacity
            and weeks[day] != weeks[best]
            and outcome.hours[task.trade][weeks[best]] + task.hours > capacity[task.trade][weeks[best]]
        )
        gains_shutdown = during(day, unit.shutdowns) and not during(best, unit.shutdowns)
        candidates = {
            Reason.INCLUDED: index in outcome.included_in,
            Reason.BLACKOUT: during(best, unit.blackouts),
            Reason.SHUTDOWN: gains_shutdown and (unit.setup_cost or task.needs_shutdown),
            Reason.SHARED_STOP: index in shared or index in hosts,
            Reason.DAY_OFF: is_off and abs(day - best) <= DAY_OFF_REACH,
            Reason.CREW_HOURS: is_full,
            Reason.NEIGHBOUR: has_moved_neighbour(index),
            Reason.STEADY: day == task.previous,
        }
        otherwise = Reason.DAY_OFF if is_off else Reason.CREW_HOURS if task.trade else Reason.NEIGHBOUR
        return next((each for each, holds in candidates.items() if holds), otherwise)

    return [reason(index) for index in range(len(tasks))]
