"""Repair cycles: each depth of work falls on a whole multiple of the one above it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.limits import Bounds
from calculations.engine.planning.jobs import Task
from calculations.engine.planning.moving import added_cost_rate

DAYS_A_YEAR = 365.25
# Among cycles of one price, prefer the nearest to the intervals asked for.
_NEARNESS = 1e-9


@dataclass(frozen=True)
class Cycle:
    intervals: tuple[int, ...]  # days, shallowest work first
    multiples: tuple[int, ...]  # each interval over the one before
    yearly_price: float  # added expected cost of leaving the tasks' own intervals
    yearly_stops: float
    yearly_stops_apart: float  # with every task on its own interval


def nest(tasks: Sequence[Task], bounds: Sequence[Bounds] | None = None) -> Cycle | None:
    """The cheapest cycle for tasks given shallowest first, or None if the bounds (in days) allow none."""
    limits = [Bounds()] * len(tasks) if bounds is None else bounds
    if not tasks or len(limits) != len(tasks):
        raise ValueError("give at least one task, and bounds for all or none of them")
    longest = max(max(task.interval, limit.minimum or 0) for task, limit in zip(tasks, limits, strict=True))
    days = np.arange(1.0, 2 * math.ceil(longest) + 1)
    # totals[level][d - 1]: the least price of this level at d days and of all deeper ones.
    totals = [_prices(task, limit, days) for task, limit in zip(tasks, limits, strict=True)]
    for deeper, shallower in pairwise(reversed(totals)):
        for position in np.flatnonzero(np.isfinite(shallower)):
            shallower[position] += deeper[position :: position + 1].min()
    if not np.isfinite(totals[0]).any():
        return None
    intervals, step = [], 1
    for total in totals:
        step *= int(total[step - 1 :: step].argmin()) + 1
        intervals.append(step)
    price = sum(float(added_cost_rate(task, each)) for task, each in zip(tasks, intervals, strict=True))
    return Cycle(
        intervals=tuple(intervals),
        multiples=tuple(deeper // shallower for shallower, deeper in pairwise(intervals)),
        yearly_price=price * DAYS_A_YEAR,
        yearly_stops=DAYS_A_YEAR / intervals[0],
        yearly_stops_apart=sum(DAYS_A_YEAR / task.interval for task in tasks),
    )


def _prices(task: Task, bounds: Bounds, days: Floats) -> Floats:
    lawful = (days >= (bounds.minimum or 0)) & (days <= (bounds.maximum or np.inf))
    return np.where(lawful, added_cost_rate(task, days) + _NEARNESS * abs(days / task.interval - 1), np.inf)
