"""The days on which each job may be done, and what each would cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import zip_longest

import numpy as np

from calculations.engine.arrays import Bools, Floats
from calculations.engine.planning.jobs import Job, Link, series_of, statutory_links
from calculations.engine.planning.moving import move_cost
from calculations.engine.planning.plant import Plant

# A share of the job's cost per interval moved, so that of equally cheap days the nearest wins.
_NEARNESS = 1e-3
# Jobs tied by a statutory gap are solved day by day, not week by week, so their range is kept short.
LINKED_REACH = 28
# Leaving out a statutory job weighs as much as leaving out this many of the weightiest others.
_STATUTORY_WEIGHT = 100


class Cause(StrEnum):
    """Why a job is not in the plan."""

    STATUTORY_DATE_PASSED = "statutory_date_passed"
    STATUTORY_LIMITS = "statutory_limits"
    PINNED_AFTER_PLAN = "pinned_after_plan"
    NO_SHUTDOWN = "no_shutdown"
    NO_WORKING_DAY = "no_working_day"
    BLACKOUT = "blackout"
    CREW_HOURS = "crew_hours"


@dataclass(frozen=True)
class Choices:
    costs: Floats  # by job and day, without set-up; infinite where it cannot be done
    penalties: Floats  # of leaving each job out
    links: list[Link]
    pinned: Bools  # pins that hold
    impossible: dict[int, Cause]


def choices_for(jobs: Sequence[Job], plant: Plant, steadiness: float) -> Choices:
    allowed = np.zeros((len(jobs), plant.days), dtype=bool)
    pinned = np.zeros(len(jobs), dtype=bool)
    costs = np.full(allowed.shape, np.inf)
    impossible: dict[int, Cause] = {}
    links: list[Link] = []
    working = plant.working()
    for series in series_of(jobs):
        chain = statutory_links(jobs, series)
        links += chain
        leads_to = {link.after: link for link in chain}
        for position, index in enumerate(series):
            job, link = jobs[index], leads_to.get(index)
            lawful = _lawful(job, link, allowed)
            if job.pinned is not None and _pin_holds(job, job.pinned, lawful):
                pinned[index] = True
                conditions = {Cause.PINNED_AFTER_PLAN: np.arange(plant.days) == job.pinned}
            else:
                neighbours = [jobs[other] for other in series[max(position - 1, 0) : position + 2]]
                conditions = _conditions(job, neighbours, lawful, plant, working, linked=bool(chain))
            allowed[index] = True
            for cause, condition in conditions.items():
                allowed[index] &= condition
                if not allowed[index].any():
                    impossible.setdefault(index, cause)
        for link in reversed(chain):
            leading = allowed[link.before] & _followers(allowed[link.after][::-1], link)[::-1]
            if leading.any():
                allowed[link.before] = leading
        for index, follower in zip_longest(series, [jobs[other] for other in series[1:]]):
            days = np.flatnonzero(allowed[index])
            costs[index, days] = _costs(jobs[index], follower, days.astype(float), steadiness)
    return Choices(costs, _penalties(jobs, plant, costs, pinned), links, pinned, impossible)


def _lawful(job: Job, link: Link | None, allowed: Bools) -> Bools:
    days = np.arange(allowed.shape[1])
    lawful = days <= (np.inf if job.latest is None else job.latest)
    if link and allowed[link.before].any():
        return lawful & _followers(allowed[link.before], link)
    return lawful & (days >= (job.earliest or 0))


def _followers(days: Bools, link: Link) -> Bools:
    """The days that lie a lawful gap after at least one of `days`."""
    count = np.append(0, np.cumsum(days))
    index = np.arange(len(days))
    first, end = np.clip([index - link.longest, index - link.shortest + 1], 0, len(days)).astype(int)
    return count[end] > count[first]


def _pin_holds(job: Job, pin: int, lawful: Bools) -> bool:
    """A pin overrides the calendar and the crews, but cannot break a statutory limit that can be kept."""
    if pin < 0:
        return False
    if job.latest is not None and job.latest < 0:
        return True
    return bool(lawful[pin]) if pin < len(lawful) else job.latest is None or pin <= job.latest


def _conditions(
    job: Job, neighbours: Sequence[Job], lawful: Bools, plant: Plant, working: Bools, *, linked: bool
) -> dict[Cause, Bools]:
    """What a day must satisfy, in the order in which blame is given."""
    unit, days = plant.unit(job.unit), np.arange(plant.days)
    shutdown = plant.during(unit.shutdowns)
    centre = days[np.where(lawful, abs(days - job.due), np.inf).argmin()]
    distance = abs(days - centre)
    near = distance <= job.interval / 2
    if linked:
        near &= shutdown | (distance <= LINKED_REACH)
    else:
        # Each occurrence keeps to its side of the midpoint, so none overtakes or joins the next.
        for other in neighbours:
            start = max(other.due, 0)
            if start != centre and other is not job:
                near &= 2 * days > start + centre if start < centre else 2 * days <= start + centre
    passed = job.latest is not None and job.latest < 0
    return {
        Cause.STATUTORY_DATE_PASSED if passed else Cause.STATUTORY_LIMITS: lawful & near,
        Cause.NO_SHUTDOWN: shutdown | (not job.needs_shutdown),
        Cause.NO_WORKING_DAY: working | shutdown,
        Cause.BLACKOUT: ~plant.during(unit.blackouts),
    }


def _costs(job: Job, follower: Job | None, days: Floats, steadiness: float) -> Floats:
    if not job.cost:
        # Work with no price entered should still keep near its day.
        job = replace(job, cost=1.0)
    shift = days - max(job.due, 0)
    costs = move_cost(job, days - job.due) + _NEARNESS * job.cost * abs(shift) / job.interval
    if follower:
        # What one gap gains, the next loses.
        costs += move_cost(follower, -shift)
    if job.previous is not None and (days == job.previous).any():
        costs += steadiness * job.cost * (days != job.previous)
    return costs


def _penalties(jobs: Sequence[Job], plant: Plant, costs: Floats, pinned: Bools) -> Floats:
    """Leaving a job out is worse than its worst day; statutory and pinned jobs come before the rest."""
    worst = costs.max(axis=1, where=np.isfinite(costs), initial=0)
    penalties = 2 * (worst + [job.cost + plant.unit(job.unit).setup_cost + 1 for job in jobs])
    binding = pinned | np.array([job.latest is not None for job in jobs], dtype=bool)
    return penalties + binding * _STATUTORY_WEIGHT * penalties.max(initial=0)
