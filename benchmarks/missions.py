"""The fleet of Okulewicz and Salamonowicz simulated again, and the speed of mission and inspection plans."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

from benchmarks.markdown import heading, row
from calculations.engine.arrays import Floats
from calculations.engine.inspections.cycle import Terms
from calculations.engine.inspections.policies import Situation, applicable, plan
from calculations.engine.inspections.shocks import Shocks
from calculations.engine.inspections.standby import UncertainRate
from calculations.engine.laws import Weibull
from calculations.engine.missions.outlook import Order, Outlook
from calculations.engine.missions.planning import plan_mission
from calculations.engine.missions.simulation import Campaign, Estimate, Outcome, simulate
from calculations.engine.missions.system import Element, Reserve, System

SCALES = (65.0, 80.0, 100.0)
MISSION, HORIZON, RUNS = 2.5, 1000.0, 10
# Spares and acceptable risk, then the paper's replacements, failures and lost missions.
# Without spares it counts every failure as a loss, so it has no figure to compare.
PAPER = [
    (0, None, 0, 2065, None),
    (0, 0.1, 33568, 42, None),
    (0, 0.346, 14638, 174, None),
    (0, 0.482, 9807, 256, None),
    (1, 0.1, 14405, 154, 23),
    (2, 0.1, 10886, 238, 16),
]


def fleet(spares: int, risk: float | None, order: Order) -> Outcome:
    unit = [Element(Weibull(2.5, scale)) for scale in SCALES]
    return simulate(System([unit] * (50 + spares), 50), Campaign(MISSION, HORIZON, risk, order), RUNS, seed=1)


def worn_system(units: int, spares: int, reserve: Reserve, seed: int = 1) -> System:
    """Four elements a unit, each with its own law, age and cost."""
    draws = np.random.default_rng(seed).uniform([1.5, 500, 0, 50], [4, 2000, 1, 2000], (units, 4, 4)).tolist()
    parts = [
        [Element(Weibull(b, scale), worn * scale, round(cost)) for b, scale, worn, cost in unit]
        for unit in draws
    ]
    return System(parts, units - spares, reserve)


def shown(estimate: Estimate) -> str:
    return f"{estimate.mean:,.0f} ± {estimate.error:.0f}"


def milliseconds(work: Callable[[], object]) -> str:
    return f"{1000 * min(timeit.repeat(work, number=1, repeat=5)):.0f}"


def fleet_table() -> None:
    heading("System", "Risk", "Source", "Replacements", "Against the paper", "Failures", "Lost missions")
    for spares, risk, replacements, failures, lost in PAPER:
        case = f"50 of {50 + spares}", risk or "none"
        row(*case, "paper", f"{replacements:,}", "", f"{failures:,}", lost or "")
        trials = [(risk, order) for order in (Order.QUANTILE, Order.RISK)[: 2 if risk else 1]]
        if spares:
            # The paper's own failures show that it held these systems to less than the stated risk.
            units = 50 + spares
            held = stats.binom.sf(spares, units, failures * MISSION / HORIZON / units)
            trials.append((round(held, 3), Order.QUANTILE))
        for target, order in trials:
            ours = fleet(spares, target, order)
            change = f"{ours.replacements.mean / replacements - 1:+.1%}" if risk else ""
            source = "", target or "", f"by {order}" if risk else "simulated"
            row(*source, shown(ours.replacements), change, shown(ours.failures), shown(ours.lost_missions))


def planning_speed() -> None:
    heading("10,000 components", "Method", "Replacements", "Milliseconds")
    for spares, reserve in ((0, Reserve.HOT), (5, Reserve.HOT), (1, Reserve.COLD), (5, Reserve.COLD)):
        duration = 0.05 if spares < 5 else 0.5
        work = partial(_plan_afresh, worn_system(2500, spares, reserve), duration)
        method, count = work()
        row(f"{spares} {reserve} spares", method, f"{count:,}", milliseconds(work))


def _plan_afresh(system: System, duration: float) -> tuple[str, int]:
    """A new System each time, so that building its arrays is timed too."""
    found = plan_mission(System(system.units, system.needed, system.reserve), duration, 0.05)
    return found.method, len(found.replacements)


def least_cost(costs: Floats, gains: Floats, required: float) -> int:
    """The knapsack problem, solved exactly for whole costs."""
    best_gain = np.zeros(int(costs.sum()) + 1)
    for cost, gain in zip(costs.astype(int), gains, strict=True):
        best_gain[cost:] = np.maximum(best_gain[cost:], best_gain[:-cost] + gain)
    return int(np.argmax(best_gain >= required))


def planning_quality() -> None:
    """Without spares the hazards add up, so the true optimum is known."""
    excess: dict[Order, list[float]] = {order: [] for order in Order}
    for seed in range(50):
        system = worn_system(25, 0, Reserve.HOT, seed)
        removed = Outlook(system, system.ages[None], 5.0).removed[0]
        plans = {order: plan_mission(system, 5.0, 0.1, order) for order in Order}
        best = least_cost(system.costs, removed, np.log(0.9) - np.log1p(-plans[Order.RISK].risk_before))
        for order, found in plans.items():
            excess[order].append(found.cost / best - 1)
    heading("50 systems of 100 components", "Mean cost over the optimum", "Worst")
    for order, shares in excess.items():
        row(f"by {order}", f"{np.mean(shares):.2%}", f"{max(shares):.2%}")


def planning_quality_with_spares() -> None:
    """Small enough to try every set of replacements."""
    heading("20 systems of 4 components a unit", "Mean cost over the optimum", "Worst")
    for units, spares, reserve in (
        (4, 1, Reserve.HOT),
        (4, 2, Reserve.HOT),
        (4, 3, Reserve.HOT),
        (3, 1, Reserve.COLD),
    ):
        sets = (np.arange(16**units)[:, None] >> np.arange(4 * units) & 1).astype(bool)
        shares = []
        for seed in range(20):
            system = worn_system(units, spares, reserve, seed)
            outlook = Outlook(system, system.ages[None], 60.0)
            risks = np.concatenate([outlook.risk(part)[0] for part in np.array_split(sets, 64)])
            target = risks[0] ** 0.6 * risks[-1] ** 0.4
            shares.append(
                plan_mission(system, 60.0, target).cost / min(sets[risks <= target] @ system.costs) - 1
            )
        row(f"{units - spares} of {units}, {reserve}", f"{np.mean(shares):.2%}", f"{max(shares):.2%}")


def inspection_speed() -> None:
    terms = Terms(120, 40, 900, 0.1, 2, detection=0.9, test_damage=0.005, damage_detection=0.8)
    known = terms, Weibull(2.2, 900), UncertainRate(4, 3200), Shocks(0.02, 1.5, 0.04), 365, True
    heading("Inspection policy", "Milliseconds")
    for policy in applicable(Situation(*known)):
        row(policy, milliseconds(partial(lambda chosen: plan(chosen, Situation(*known)), policy)))


if __name__ == "__main__":
    fleet_table()
    planning_speed()
    planning_quality()
    planning_quality_with_spares()
    inspection_speed()
