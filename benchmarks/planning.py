"""Plans a synthetic plant of 10,000 jobs over 52 weeks, then plans it again after a small change in data."""

import time
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np

from benchmarks import markdown
from calculations.engine.laws import Weibull
from calculations.engine.planning.jobs import Depth, Job
from calculations.engine.planning.planner import Plan, plan
from calculations.engine.planning.plant import Plant, Unit
from calculations.engine.strategies import Policy, Strategy, best_interval

DAYS = 364
TRADES = ("mechanical", "electrical", "instruments")
# Element (None is the whole unit), depth, range of intervals in days, usual cost and hours.
TASKS = (
    (None, Depth.MAINTENANCE, (28, 70), 150, 2),
    ("bearing", Depth.REPAIR, (70, 200), 600, 6),
    ("seal", Depth.REPAIR, (70, 200), 400, 4),
    ("drive", Depth.REPAIR, (120, 360), 900, 8),
    (None, Depth.OVERHAUL, (700, 1500), 6000, 40),
)


def unit_jobs(unit: int, random: np.random.Generator) -> Iterator[Job]:
    """A quarter of the tasks have no law; a tenth have a statutory maximum, half of those with no slack."""
    for element, depth, intervals, usual_cost, usual_hours in TASKS:
        interval, size = int(random.integers(*intervals)), random.uniform(0.5, 1.5)
        policy = Policy(Strategy.AGE, usual_cost * size, usual_cost * size * random.uniform(4, 12))
        shape = random.uniform(1.8, 3.5)
        law = Weibull(shape, interval / (best_interval(Weibull(shape, 1), policy).interval or 1))
        known, statutory = random.random() < 0.75, random.random() < 0.1
        slack, trade = int(random.choice([0, interval // 10])), TRADES[random.integers(len(TRADES))]
        for due in range(int(random.integers(3, interval)), DAYS, interval):
            yield Job(
                unit=unit,
                element=element,
                depth=depth,
                due=due,
                interval=interval,
                cost=policy.planned,
                hours=round(2 * usual_hours * size) / 2,
                trade=trade,
                law=law if known else None,
                policy=policy if known else None,
                latest=due + slack if statutory else None,
                pinned=due if random.random() < 0.005 else None,
                needs_shutdown=depth is Depth.OVERHAUL and unit % 5 == 0,
            )


def synthetic_plant(size: int, load: float, seed: int = 1) -> tuple[list[Job], Plant]:
    """`load` is the jobs' hours over the crews' hours."""
    random = np.random.default_rng(seed)
    jobs = list(islice((job for unit in count() for job in unit_jobs(unit, random)), size))
    units: dict[Hashable, Unit] = {}
    for unit in range(len({job.unit for job in jobs})):
        shutdown, blackout = (int(day) for day in random.integers(14, DAYS - 14, 2))
        units[unit] = Unit(
            setup_cost=random.uniform(100, 600),
            shutdowns=[(shutdown, shutdown + 6)] if unit % 5 == 0 else [],
            blackouts=[(blackout, blackout + 9)] if unit % 5 == 1 else [],
        )
    crews: dict[Hashable, float | Sequence[float]] = {
        trade: round(sum(job.hours for job in jobs if job.trade == trade) / 52 / load) for trade in TRADES
    }
    return jobs, Plant(DAYS, 0, range(5), (0, 120, 121, 358, 359), crews, units)


def nudged(jobs: Sequence[Job], last: Plan) -> list[Job]:
    """The same jobs with the last plan's days, and one in five of those free to move due a day off."""
    random = np.random.default_rng(2)
    shifts = random.choice([-1, 0, 1], len(jobs), p=[0.1, 0.8, 0.1]).tolist()
    return [
        replace(job, previous=day, due=min(job.due + shift * (job.latest is None), DAYS - 1))
        for job, day, shift in zip(jobs, last.days, shifts, strict=True)
    ]


def measure(name: str, jobs: Sequence[Job], plant: Plant, **options: Any) -> Plan:
    wall, cpu = time.perf_counter(), time.process_time()
    found = plan(jobs, plant, **options)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    before, after = found.unbundled, found.outcome
    moved = [
        job.previous != day for job, day in zip(jobs, found.days, strict=True) if job.previous is not None
    ]
    markdown.row(
        *(name, f"{wall:.1f}", f"{cpu:.1f}", f"{found.gap:.2%}", len(found.left_out)),
        f"{len(before.stops):,} → {len(after.stops):,}",
        f"{len(before.overloads)} → {len(after.overloads)}",
        f"{after.price:,.0f}",
        f"{found.saving:,.0f} ({found.saving / before.total:.1%})",
        f"{np.mean(moved):.1%}" if moved else "",
    )
    return found


def main() -> None:
    markdown.heading(
        *("10,000 jobs", "Wall, s", "CPU, s", "Gap", "Left out", "Stops", "Overloaded crew weeks"),
        *("Price of moving", "Net saving", "Jobs moved"),
    )
    jobs, plant = synthetic_plant(10_000, load=0.9)
    changed = nudged(jobs, measure("Crews 90% loaded", jobs, plant))
    measure("Again, after a small change", changed, plant)
    measure("The same, steadiness 0", changed, plant, steadiness=0)
    jobs, plant = synthetic_plant(10_000, load=1.2)
    measure("Crews 120% loaded", jobs, plant)
    measure("The same, solver given 60 s", jobs, plant, seconds=60)


if __name__ == "__main__":
    main()
