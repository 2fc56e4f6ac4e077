"""Coverage of the restoration's interval, and what planning by virtual age costs in a simulated fleet."""

import time
from collections.abc import Callable

import numpy as np

from benchmarks.drawn_lives import draw_histories
from benchmarks.markdown import heading, row
from calculations.engine.arrays import Floats
from calculations.engine.imperfect.fitting import fit_virtual_age
from calculations.engine.imperfect.model import Chains, ImperfectRepair, Kijima, VirtualAges
from calculations.engine.imperfect.planning import best_interval, time_to_renewal
from calculations.engine.laws import Weibull
from calculations.engine.strategies import Policy, Strategy

LAW = Weibull(2.5, 1.0)
FITS, CYCLES = 500, 5000


def coverage(rng: np.random.Generator) -> None:
    heading("Model", "Units", "Mean failures", "90% interval covers", "Mean width", "CPU ms per fit")
    for kind in Kijima:
        for units in 3, 20:
            drawn = [
                draw_histories(ImperfectRepair(kind, LAW, 0.6), np.full(units, 3.0), rng) for _ in range(FITS)
            ]
            start = time.process_time()
            fits = [fit_virtual_age(Chains.of(*each), kind) for each in drawn]
            seconds = (time.process_time() - start) / FITS
            low, high = np.transpose([fit.restoration_interval for fit in fits])
            covered, failures = np.mean((low <= 0.6) & (high >= 0.6)), np.mean([fit.failures for fit in fits])
            row(
                kind,
                units,
                f"{failures:.0f}",
                f"{covered:.0%}",
                f"{np.mean(high - low):.2f}",
                f"{seconds * 1e3:.0f}",
            )


def simulated_cost(
    model: ImperfectRepair, policy: Policy, plan: Callable[[Floats, Floats], Floats], cycles: int
) -> float:
    """Cost per unit time. After every failure, `plan(virtual age, real age)` gives the time left."""
    rng = np.random.default_rng(2)
    age, clock, failures = np.zeros((3, cycles))
    running = np.ones(cycles, dtype=bool)
    while running.any():
        at_failure = model.law.age_at_hazard(model.law.cumulative_hazard(age) + rng.exponential(size=cycles))
        left = np.zeros(cycles)
        left[running] = plan(age[running], clock[running])
        clock += np.minimum(at_failure - age, left)
        running = at_failure - age < left
        failures += running
        age = model.kind.after_repair(model.restoration, age, at_failure)
    return float((policy.planned + policy.failure * failures.mean()) / clock.mean())


def planning_row(model: ImperfectRepair, policy: Policy) -> None:
    start = time.process_time()
    best = best_interval(model, policy)
    interval, seconds = best.interval, time.process_time() - start
    assert interval

    def by_virtual_age(age: Floats, clock: Floats) -> Floats:
        return time_to_renewal(model, VirtualAges(np.arange(len(age)), age, age, clock), interval)

    start = time.process_time()
    by_virtual_age(*np.linspace([0, 0], [interval / 2, interval], 200).T)
    per_unit = (time.process_time() - start) / 200
    costs = (
        simulated_cost(model, policy, plan, CYCLES)
        for plan in (lambda _, clock: interval - clock, by_virtual_age)
    )
    figures = (f"{figure:.3f}" for figure in (interval, best.loss, *costs))
    row(
        model.kind,
        model.restoration,
        policy.planned,
        *figures,
        f"{seconds * 1e3:.0f} + {per_unit * 1e3:.2f} per unit",
    )


def planning() -> None:
    heading(
        "Model",
        "Restoration",
        "Renewal cost",
        "Best interval",
        "Predicted cost",
        "Simulated",
        "Planned by virtual age",
        "CPU ms",
    )
    for kind, restoration, planned in (
        (Kijima.ONE, 0.5, 0.3),
        (Kijima.ONE, 0.5, 3),
        (Kijima.ONE, 0.9, 1),
        (Kijima.TWO, 0.3, 1),
    ):
        planning_row(ImperfectRepair(kind, LAW, restoration), Policy(Strategy.MINIMAL, planned, 1.0))


if __name__ == "__main__":
    coverage(np.random.default_rng(1))
    planning()
