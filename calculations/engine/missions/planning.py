"""What to replace before a mission so that its risk is acceptable."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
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
    removed, ranks = outlook.removed[0], outlook.ranks(order, target)
    chosen = _choose(outlook, ranks, target, order)
    # Work that includes other work is settled first, and the rest is chosen again in its light.
    settled, is_wide = np.zeros(len(removed), bool), np.isin(np.arange(len(removed)), system.inclusions[0])
    while chosen is not None and (chosen & is_wide).any():
        settled |= chosen & is_wide
        rest = system.after(settled | system.included_in(settled))
        remaining = Outlook(rest, rest.ages[None], duration, _SAMPLES)
        chosen = _choose(remaining, remaining.ranks(order, target), target, order)
    reachable, nothing = chosen is not None, np.zeros_like(settled)
    chosen, useful = nothing if chosen is None else chosen | settled, removed > 0
    included = system.included_in(chosen)
    cases = nothing, chosen | included, useful | system.included_in(useful)
    risks, errors = outlook.risk(np.stack(cases))

    wear, gains = system.sum_by_unit(removed), removed.copy()
    np.add.at(gains, system.inclusions[0], removed[system.inclusions[1]])
    indices = np.flatnonzero(chosen & ~included)
    indices = indices[np.argsort(ranks[0, indices])]
    units = system.unit_of[indices]
    columns = units, indices - system.starts[units], system.costs[indices], gains[indices]
    rows = zip(*(column.tolist() for column in (*columns, gains[indices] / wear[units])), strict=True)
    return MissionPlan(
        reachable=reachable,
        replacements=tuple(Replacement(*row) for row in rows),
        risk_before=float(risks[0]),
        risk_after=float(risks[1]),
        risk_error=float(errors[1]),
        lowest_risk=float(risks.min()),
        method=outlook.method,
    )


def _choose(outlook: Outlook, ranks: Ints, target: float, order: Order) -> Bools | None:
    """None if nothing meets the target."""
    useful = outlook.removed[0] > 0
    if _meets(outlook, np.zeros_like(useful), target):
        return np.zeros_like(useful)
    if not _meets(outlook, useful, target):
        return None
    chosen = outlook.shortest_queue(ranks, target)[0]
    if order == Order.RISK:
        return cheapen(outlook, chosen, np.argsort(ranks[0])[: useful.sum()], target)
    return chosen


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
    included = system.included_in(masks)
    risks = [outlook.risk(mask[None])[0] for mask in masks | included]
    return (masks & ~included) @ system.costs, np.concatenate(risks)


def _meets(outlook: Outlook, chosen: Bools, target: float) -> bool:
    return bool(outlook.meets(chosen[None], target)[0])
