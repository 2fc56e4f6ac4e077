"""What to replace before a mission so that its risk is acceptable."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Bools, Floats
from calculations.engine.missions.cheapest import cheapen
from calculations.engine.missions.outlook import Method, Order, Outlook
from calculations.engine.missions.system import System

_SAMPLES = 8000


@dataclass(frozen=True)
class Replacement:
    unit: int  # position in the system
    element: int  # position in its unit
    cost: float
    hazard_removed: float
    restoration: float  # the share of its unit's wear that it undoes: 1 is as good as new


@dataclass(frozen=True)
class MissionPlan:
    reachable: bool  # False: not even all-new parts meet the target, and nothing is listed
    replacements: tuple[Replacement, ...]  # most urgent first
    risk_before: float
    risk_after: float
    risk_error: float  # the standard error of risk_after, if simulated
    lowest_risk: float  # with every worn element replaced
    method: Method

    @property
    def cost(self) -> float:
        return sum(each.cost for each in self.replacements)


@dataclass(frozen=True)
class SpareOffer:
    plan: MissionPlan  # with one more spare unit, new
    saving: (
        float | None
    )  # on replacements, before the spare's own price; None unless both plans are reachable


def plan_mission(system: System, duration: float, target: float, order: Order = Order.RISK) -> MissionPlan:
    """By quantile, the head of the queue. By risk, the same and then a search for a cheaper set."""
    outlook = Outlook(system, system.ages[None], duration, _SAMPLES)
    removed = outlook.removed[0]
    useful = removed > 0
    chosen = np.zeros_like(useful)
    reachable = _meets(outlook, useful, target) or _meets(outlook, chosen, target)
    ranks = outlook.ranks(order, target)
    if reachable and not _meets(outlook, chosen, target):
        chosen = outlook.shortest_queue(ranks, target)[0]
        if order == Order.RISK:
            chosen = cheapen(outlook, chosen, np.argsort(ranks[0])[: useful.sum()], target)
    risks, errors = outlook.risk(np.stack([np.zeros_like(useful), chosen, useful]))
    wear = system.sum_by_unit(removed)
    indices = np.flatnonzero(chosen)[np.argsort(ranks[0, chosen])]
    units = system.unit_of[indices]
    columns = units, indices - system.starts[units], system.costs[indices], removed[indices]
    rows = zip(*(column.tolist() for column in (*columns, removed[indices] / wear[units])), strict=True)
    return MissionPlan(
        reachable=reachable,
        replacements=tuple(Replacement(*row) for row in rows),
        risk_before=float(risks[0]),
        risk_after=float(risks[1]),
        risk_error=float(errors[1]),
        lowest_risk=float(risks[2]),
        method=outlook.method,
    )


def one_more_spare(
    system: System, plan: MissionPlan, duration: float, target: float, order: Order = Order.RISK
) -> SpareOffer:
    """What a further spare does for the mission that `plan` was made for."""
    spared = plan_mission(system.with_spare(), duration, target, order)
    # A spare never makes the present plan unsafe, even where the search for a new one ends on a dearer set.
    return SpareOffer(
        spared, max(plan.cost - spared.cost, 0.0) if plan.reachable and spared.reachable else None
    )


def risk_curve(
    system: System, duration: float, target: float, order: Order = Order.RISK, points: int = 30
) -> tuple[Floats, Floats]:
    """Money spent, and the risk left, as the queue is worked through: for a chart."""
    outlook = Outlook(system, system.ages[None], duration, _SAMPLES)
    ranks = outlook.ranks(order, target)
    counts = np.unique(np.linspace(0, np.count_nonzero(outlook.removed), points).round())
    masks = ranks < counts[:, None]
    return masks @ system.costs, np.concatenate([outlook.risk(mask[None])[0] for mask in masks])


def _meets(outlook: Outlook, chosen: Bools, target: float) -> bool:
    return bool(outlook.meets(chosen[None], target)[0])
