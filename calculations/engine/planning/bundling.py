"""Shared stops: a unit's jobs go together where the set-up saved outweighs leaving their best days."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.planning.choices import Choices
from calculations.engine.planning.jobs import Job, Link, carried_out
from calculations.engine.planning.plant import Plant

# Keeps the search linear in the jobs of a unit. Stops that land on one day are merged afterwards.
_MOST_JOBS = 40


@dataclass(frozen=True)
class _Partition:
    cost: float
    stops: tuple[tuple[int, ...], ...]
    linked_days: dict[int, int]


class Bundler:
    """Prices any set of one unit's jobs as a stop, and finds cheap sets."""

    def __init__(self, jobs: Sequence[Job], plant: Plant, choices: Choices) -> None:
        self.jobs, self.choices = jobs, choices
        self.week_of_day = plant.week_of_day()
        self.trades = {trade: row for row, trade in enumerate(plant.crew_hours)}
        self.setup = {unit: plant.setup_costs(unit) for unit in {job.unit for job in jobs}}
        self.link_to = {link.after: link for link in choices.links}
        self.leading = {link.before for link in choices.links}
        self.possible = [index for index in range(len(jobs)) if index not in choices.impossible]
        self.capacity = self._after_pins(plant.capacity())

    def _after_pins(self, capacity: Floats) -> Floats:
        stops = defaultdict(list)
        for index in self.possible:
            if self.choices.pinned[index]:
                stops[self.jobs[index].unit, self.jobs[index].pinned].append(index)
        for (_, day), stop in stops.items():
            capacity[:, self.week_of_day[day]] -= self._hours(set(carried_out(self.jobs, stop).values()))
        return np.maximum(capacity, 0)

    def _hours(self, done: set[int]) -> Floats:
        hours = np.zeros(len(self.trades))
        for index in done:
            if (row := self.trades.get(self.jobs[index].trade)) is not None:
                hours[row] += self.jobs[index].hours
        return hours

    def price(self, stop: Sequence[int]) -> tuple[Floats, Floats]:
        """The stop's added cost on each day, and its hours by trade beyond those that pins have taken."""
        done = set(carried_out(self.jobs, stop).values())
        hours = self._hours({index for index in done if not self.choices.pinned[index]})
        included = sum(self.jobs[index].cost for index in stop if index not in done)
        costs = self.choices.costs[list(stop)].sum(axis=0) + self.setup[self.jobs[stop[0]].unit] - included
        fits = np.asarray((hours[:, None] <= self.capacity + 1e-9).all(axis=0))
        return np.where(fits[self.week_of_day], costs, np.inf), hours

    def stops(self) -> list[tuple[int, ...]]:
        by_unit = defaultdict(list)
        for index in sorted(self.possible, key=self._place_in_line):
            by_unit[self.jobs[index].unit].append(index)
        return [stop for line in by_unit.values() for stop in self._partition(line).stops]

    def _place_in_line(self, index: int) -> int:
        """The last plan's day where it is still possible, so that its stops can be found again."""
        costs, previous = self.choices.costs[index], self.jobs[index].previous
        if previous is not None and 0 <= previous < len(costs) and np.isfinite(costs[previous]):
            return previous
        return int(costs.argmin())

    def _partition(self, line: list[int]) -> _Partition:
        """Dynamic programming over runs of neighbouring jobs."""
        best = [_Partition(0.0, (), {})]
        for end in range(1, len(line) + 1):
            last = line[end - 1]
            lowest, cut, day = best[-1].cost + self.choices.penalties[last], end - 1, None
            common = np.isfinite(self.choices.costs[last])
            series = set()
            for start in range(end - 1, max(end - _MOST_JOBS, 0) - 1, -1):
                job = self.jobs[line[start]]
                common &= np.isfinite(self.choices.costs[line[start]])
                if (job.element, job.depth, job.separate) in series or not common.any():
                    break
                series.add((job.element, job.depth, job.separate))
                costs = self.price(line[start:end])[0]
                for index in line[start:end]:
                    if link := self.link_to.get(index):
                        _forbid_broken_gaps(costs, link, best[start].linked_days.get(link.before))
                if (cost := best[start].cost + costs.min()) < lowest:
                    lowest, cut, day = cost, start, int(costs.argmin())
            stop = tuple(line[cut:end])
            days = {index: day for index in stop if index in self.leading and day is not None}
            best.append(_Partition(lowest, (*best[cut].stops, stop), best[cut].linked_days | days))
        return best[-1]


def _forbid_broken_gaps(costs: Floats, link: Link, day_before: int | None) -> None:
    if day_before is not None:
        gaps = np.arange(len(costs)) - day_before
        costs[(gaps < link.shortest) | (gaps > link.longest)] = np.inf
