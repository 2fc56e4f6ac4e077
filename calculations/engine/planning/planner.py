"""From forecast jobs to a plan: bundle, level, and account for what was gained and left out."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calculations.engine.arrays import Ints
from calculations.engine.planning.bundling import Bundler
from calculations.engine.planning.checks import require_amounts
from calculations.engine.planning.choices import Cause, choices_for
from calculations.engine.planning.jobs import Job, carried_out
from calculations.engine.planning.levelling import LEFT_OUT, Levelled, Problem, improve, level
from calculations.engine.planning.outcome import Outcome, evaluate
from calculations.engine.planning.plant import Plant

Stops = list[tuple[int, ...]]
_MOST_ROUNDS = 3


@dataclass(frozen=True)
class Plan:
    days: list[int | None]  # for each job as given; None if left out
    left_out: dict[int, Cause]
    refused_pins: list[int]  # in the past or against a statutory limit; these jobs were planned as usual
    outcome: Outcome
    unbundled: Outcome  # the same jobs on their due days, whatever the calendar and crews
    gap: float  # the most that other days for the same bundles could save, as a share of the stops' cost

    @property
    def saving(self) -> float:
        """Set-up and included work saved against unbundled intervals, less the price of moving."""
        return self.unbundled.total - self.outcome.total


def plan(
    jobs: Sequence[Job],
    plant: Plant,
    *,
    bundle: bool = True,
    steadiness: float = 0.01,
    seconds: float = 15.0,
    gap: float = 0.002,
) -> Plan:
    """A job leaves its previous day only to gain more than `steadiness` times its cost.

    The solver stops after `seconds`, or within the share `gap` of its bound.
    """
    require_amounts(steadiness=steadiness, seconds=seconds, gap=gap)
    if late := [index for index, job in enumerate(jobs) if job.due >= plant.days]:
        raise ValueError(f"job {late[0]} is due on day {jobs[late[0]].due}, after the plan's last")
    choices = choices_for(jobs, plant, steadiness)
    bundler = Bundler(jobs, plant, choices)
    stops: Stops = bundler.stops() if bundle else [(index,) for index in bundler.possible]
    stops, levelled = _level_and_split(bundler, stops, seconds, gap)
    day_of = {index: int(day) for stop, day in zip(stops, levelled.days, strict=True) for index in stop}
    days = [None if day_of.get(index, LEFT_OUT) == LEFT_OUT else day_of[index] for index in range(len(jobs))]
    outcome = evaluate(jobs, plant, days)
    due_days = [None if day is None else max(job.due, 0) for job, day in zip(jobs, days, strict=True)]
    return Plan(
        days=days,
        left_out={
            index: choices.impossible.get(index) or _crowded_out(bundler, index, outcome, plant)
            for index, day in enumerate(days)
            if day is None
        },
        refused_pins=[
            index for index, job in enumerate(jobs) if job.pinned is not None and not choices.pinned[index]
        ],
        outcome=outcome,
        unbundled=evaluate(jobs, plant, due_days),
        gap=levelled.gap,
    )


def _level_and_split(bundler: Bundler, stops: Stops, seconds: float, gap: float) -> tuple[Stops, Levelled]:
    """A bundle that does not fit is taken apart, since some of its jobs may, and levelling runs again."""
    deadline = time.monotonic() + seconds
    problem = _problem(bundler, stops)
    rounds = []
    while True:
        levelled = level(problem, deadline - time.monotonic(), gap)
        size, days = len(stops), levelled.days
        while len(parts := _split(bundler.jobs, stops, days)) > len(stops):
            stops = list(parts)
            problem = _problem(bundler, stops)
            days = improve(problem, np.array(list(parts.values())))
        rounds.append((stops, replace(levelled, days=days, value=problem.value(days))))
        if len(stops) == size or len(rounds) == _MOST_ROUNDS or time.monotonic() >= deadline:
            return min(rounds, key=lambda each: each[1].value)


def _split(jobs: Sequence[Job], stops: Stops, days: Ints) -> dict[tuple[int, ...], int]:
    """The stops and their days, with those left out in parts. Included work stays with its job at first."""
    parts = {}
    for stop, day in zip(stops, days, strict=True):
        if day != LEFT_OUT:
            parts[stop] = day
            continue
        groups = defaultdict(list)
        for index, doer in carried_out(jobs, stop).items():
            groups[doer].append(index)
        for part in groups.values() if len(groups) > 1 else ([index] for index in stop):
            parts[tuple(part)] = LEFT_OUT
    return parts


def _problem(bundler: Bundler, stops: Stops) -> Problem:
    costs = np.empty((len(stops), len(bundler.week_of_day)))
    hours = np.empty((len(stops), len(bundler.trades)))
    for row, stop in enumerate(stops):
        costs[row], hours[row] = bundler.price(stop)
    stop_of = {index: row for row, stop in enumerate(stops) for index in stop}
    links = [
        replace(link, before=stop_of[link.before], after=stop_of[link.after])
        for link in bundler.choices.links
        if link.before in stop_of and link.after in stop_of
    ]
    penalties = np.array([bundler.choices.penalties[list(stop)].sum() for stop in stops])
    return Problem(costs, penalties, hours, bundler.capacity, bundler.week_of_day, links)


def _crowded_out(bundler: Bundler, index: int, outcome: Outcome, plant: Plant) -> Cause:
    """If all its weeks still have the hours, it was the gap to a neighbour that kept the job out."""
    job = bundler.jobs[index]
    if job.trade not in bundler.trades:
        return Cause.STATUTORY_LIMITS
    if index not in bundler.link_to and index not in bundler.leading:
        return Cause.CREW_HOURS
    room = plant.capacity()[bundler.trades[job.trade]] - outcome.hours[job.trade]
    weeks = bundler.week_of_day[np.isfinite(bundler.choices.costs[index])]
    return Cause.STATUTORY_LIMITS if (room[weeks] >= job.hours).all() else Cause.CREW_HOURS
