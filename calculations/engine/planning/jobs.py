"""The work that is to be planned."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from calculations.engine.laws import Law
from calculations.engine.planning.checks import require_amounts, require_positive
from calculations.engine.strategies import Policy


class Depth(IntEnum):
    MAINTENANCE = 1
    REPAIR = 2
    OVERHAUL = 3


@dataclass(frozen=True, kw_only=True)
class Task:
    """Recurring work, with what is known about the cost of doing it sooner or later."""

    interval: float  # days
    cost: float  # without the set-up of the stop
    law: Law | None = None
    policy: Policy | None = None
    usage: float = 1.0  # units of the law's clock per day
    downtime_cost: float | None = None  # per day; turns a readiness policy's loss into money

    def __post_init__(self) -> None:
        require_positive(interval=self.interval, usage=self.usage)
        require_amounts(cost=self.cost, downtime_cost=self.downtime_cost or 0)


@dataclass(frozen=True, kw_only=True)
class Job(Task):
    """One occurrence of a task. Those of one unit, element, depth and `series` form a series.

    After the first of a series, `earliest` and `latest` are taken to be counted from the due day of the
    occurrence before, so that they limit the gap between the two wherever that one goes.
    """

    unit: Hashable
    element: Hashable | None = None  # None is the whole unit
    depth: Depth = Depth.REPAIR
    due: int  # negative when overdue
    hours: float = 0.0
    trade: Hashable = None
    earliest: int | None = None
    latest: int | None = None
    pinned: int | None = None
    previous: int | None = None  # its day in the last plan
    needs_shutdown: bool = False
    series: Hashable = None
    separate: bool = False  # no other work does it, as when it has a work order of its own

    def __post_init__(self) -> None:
        super().__post_init__()
        require_amounts(hours=self.hours)
        for name in ("due", "earliest", "latest", "pinned", "previous"):
            if (day := getattr(self, name)) is not None and not hasattr(day, "__index__"):
                raise ValueError(f"{name} must be a whole day number, not {day!r}")

    def includes(self, other: "Job") -> bool:
        if other.separate or self.unit != other.unit or self.element not in (None, other.element):
            return False
        if (self.depth, self.element) == (other.depth, other.element):
            return self.separate and self.series != other.series
        return self.depth >= other.depth


@dataclass(frozen=True)
class Link:
    """The days from one job (or stop) to a later one must lie within these limits."""

    before: int
    after: int
    shortest: int
    longest: float

    def holds(self, first_day: int, second_day: int) -> bool:
        return self.shortest <= second_day - first_day <= self.longest


def series_of(jobs: Sequence[Job]) -> list[list[int]]:
    """Indices of the occurrences of each task, in order of due day."""
    series = defaultdict(list)
    for index in sorted(range(len(jobs)), key=lambda index: jobs[index].due):
        job = jobs[index]
        series[job.unit, job.element, job.depth, job.series].append(index)
    return list(series.values())


def statutory_links(jobs: Sequence[Job], series: Sequence[int]) -> list[Link]:
    links = []
    for before, after in pairwise(series):
        job, start = jobs[after], jobs[before].due
        if start < 0:
            # The follower of an overdue job may have been counted from today instead.
            start = max(start, job.due - math.ceil(job.interval))
        if (job.earliest is not None or job.latest is not None) and (job.latest or 0) >= 0:
            shortest = 1 if job.earliest is None else max(job.earliest - start, 1)
            longest = math.inf if job.latest is None else job.latest - start
            links.append(Link(before, after, shortest, longest))
    return links


def carried_out(jobs: Sequence[Job], stop: Iterable[int]) -> dict[int, int]:
    """For each job of one stop, the job that does its work: itself, or the deepest that includes it."""
    deepest_first = sorted(
        stop, key=lambda at: (-jobs[at].depth, jobs[at].element is not None, not jobs[at].separate)
    )
    return {
        index: next((other for other in deepest_first if jobs[other].includes(jobs[index])), index)
        for index in deepest_first
    }
