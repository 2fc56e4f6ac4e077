"""What a set of days amounts to: its stops, hours and money."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.planning.jobs import Job, Link, carried_out, series_of, statutory_links
from calculations.engine.planning.moving import moving_prices
from calculations.engine.planning.plant import Plant


@dataclass(frozen=True)
class Stop:
    unit: Hashable
    day: int
    jobs: tuple[int, ...]
    setup_cost: float


@dataclass(frozen=True)
class Outcome:
    stops: list[Stop]  # in order of day
    included_in: dict[int, int]  # jobs that take no money or hours, and the deeper job that does their work
    hours: dict[Hashable, Floats]  # by trade, then week
    overloads: dict[tuple[Hashable, int], float]  # hours beyond the crew's, by trade and week
    broken_gaps: list[Link]
    prices: Floats  # each job's expected added cost of leaving its interval
    work_cost: float

    @property
    def setup_cost(self) -> float:
        return sum(stop.setup_cost for stop in self.stops)

    @property
    def price(self) -> float:
        return float(self.prices.sum())

    @property
    def total(self) -> float:
        return self.work_cost + self.setup_cost + self.price


def evaluate(jobs: Sequence[Job], plant: Plant, days: Sequence[int | None]) -> Outcome:
    """None leaves a job out. The cost of a move by hand is the difference between two totals."""
    if len(days) != len(jobs) or any(day is not None and not 0 <= day < plant.days for day in days):
        raise ValueError(f"give each of the {len(jobs)} jobs None or a day from 0 to {plant.days - 1}")
    together = defaultdict(list)
    for index, day in enumerate(days):
        if day is not None:
            together[jobs[index].unit, day].append(index)
    setup = {unit: plant.setup_costs(unit) for unit in {job.unit for job in jobs}}
    stops = [Stop(unit, day, tuple(stop), float(setup[unit][day])) for (unit, day), stop in together.items()]
    hours = {trade: np.zeros(plant.weeks) for trade in (*plant.crew_hours, *(job.trade for job in jobs))}
    included_in, work_cost, weeks = {}, 0.0, plant.week_of_day()
    for stop in stops:
        for index, doer in carried_out(jobs, stop.jobs).items():
            if doer == index:
                hours[jobs[index].trade][weeks[stop.day]] += jobs[index].hours
                work_cost += jobs[index].cost
            else:
                included_in[index] = doer
    return Outcome(
        stops=sorted(stops, key=lambda stop: stop.day),
        included_in=included_in,
        hours=hours,
        overloads={
            (trade, week): float(excess)
            for trade, capacity in zip(plant.crew_hours, plant.capacity(), strict=True)
            for week, excess in enumerate(hours[trade] - capacity)
            if excess > 1e-5
        },
        broken_gaps=[
            link
            for series in series_of(jobs)
            for link in statutory_links(jobs, series)
            if (first := days[link.before]) is not None
            and (second := days[link.after]) is not None
            and not link.holds(first, second)
        ],
        prices=moving_prices(jobs, days),
        work_cost=work_cost,
    )
