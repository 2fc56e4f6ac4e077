"""The risk that each of a unit's jobs removes, when several jobs guard the same item."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Unattended:
    """An item's expected failures on each day if left alone: from its present age, and from new."""

    aged: Floats
    new: Floats

    def daily(self, renewals: Iterable[int]) -> Floats:
        days = len(self.aged)
        edges = [*sorted({day for day in renewals if day < days}), days]
        return np.concatenate([self.aged[: edges[0]], *(self.new[: b - a] for a, b in pairwise(edges))])

    def avoided(self, renewals: Ints, candidates: Ints) -> Floats:
        """The failures that each candidate day would avoid as one more renewal. All lie within the days."""
        aged, new = (np.append(0, np.cumsum(daily)) for daily in (self.aged, self.new))
        edges = np.append(np.sort(renewals), len(self.aged))
        place = np.searchsorted(edges, candidates, side="right")
        before, after = np.append(0, edges)[place], edges[place]
        first = place == 0
        spared = np.where(
            first, aged[after] - aged[candidates], new[after - before] - new[candidates - before]
        )
        return spared - new[after - candidates]


def risks_removed(
    items: Sequence[tuple[Unattended, float]], renews: Bools, days: Ints, costs: Floats, fixed: Bools
) -> Floats:
    """By job, the cost of failures that it avoids, given the fixed jobs and those worth more for their money.

    `items` holds each item and the cost of its failure, and `renews[item, job]` says what a job
    renews. Unlike the gains of jobs taken one at a time, these add up to the gain of doing them all.
    """
    risks, done = np.zeros(len(days)), fixed.copy()
    while len(waiting := np.flatnonzero(~done)):
        gains = np.zeros(len(waiting))
        for (item, cost), by in zip(items, renews, strict=True):
            if by[waiting].any():
                gains += cost * by[waiting] * item.avoided(days[done & by], days[waiting])
        best = int(np.argmax(gains / np.maximum(costs[waiting], 1e-9)))
        risks[waiting[best]], done[waiting[best]] = gains[best], True
    return risks
