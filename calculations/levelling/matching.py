"""Which job a stored placement belongs to, now that a refit may have changed the best dates."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from calculations.levelling.models import Placement
from calculations.models import Job

# How far a best date may drift, as a share of the interval, and still be the same job's.
PIN_DRIFT = 0.5
DRIFT = 0.25
UNKNOWN_INTERVAL = 365


def usual_gap(series: Sequence[Job]) -> int:
    """In days."""
    if known := next((job.interval_days for job in series if job.interval_days), None):
        return known
    gaps = [(after.best_on - before.best_on).days for before, after in pairwise(series)]
    return min((gap for gap in gaps if gap > 0), default=UNKNOWN_INTERVAL)


def matches(series: Sequence[Job], placements: Iterable[Placement]) -> Iterator[tuple[Job, Placement]]:
    """Pins choose first. Each job and each placement comes at most once."""
    gap, pairs = usual_gap(series), []
    by_cycle = {job.cycle: position for position, job in enumerate(series)}
    by_date = {job.best_on: position for position, job in enumerate(series)}
    for number, placement in enumerate(placements):
        if placement.cycle is not None:
            # The next job of its kind: a renewal since then has made it another job.
            position = by_cycle.get(placement.cycle)
        elif (position := by_date.get(placement.best_on)) is None:
            position = min(range(len(series)), key=lambda at: abs(series[at].best_on - placement.best_on))
        if position is None:
            continue
        drift = abs(series[position].best_on - placement.best_on).days
        is_firm = placement.pinned and placement.series_cycle == series[0].cycle
        if drift <= gap * (PIN_DRIFT if is_firm else DRIFT):
            pairs.append((not placement.pinned, drift, number, position, placement))
    taken = set()
    for *_rank, position, placement in sorted(pairs):
        if position not in taken:
            taken.add(position)
            yield series[position], placement
