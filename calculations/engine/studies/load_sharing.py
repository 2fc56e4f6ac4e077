"""Sharing a load among like units by their condition (Farhadzadeh et al., 2015)."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from calculations.engine.arrays import Bools, Floats

_ROUNDING = 1e-12


class Form(StrEnum):
    FULL = "full"  # moves load until the first unit reaches a limit
    CAUTIOUS = "cautious"  # moves, in all, no more than the narrowest margin of any unit


class ImpossibleLoad(ValueError):
    def __init__(self, period: int, load: float, lowest: float, highest: float) -> None:
        super().__init__(f"Load {load:g} is outside the feasible range {lowest:g} to {highest:g}.")
        self.period, self.load, self.lowest, self.highest = period, load, lowest, highest


@dataclass(frozen=True)
class Units:
    """One value per unit. A higher score is a better condition."""

    scores: Floats
    min_load: Floats
    rated_load: Floats
    in_service: Bools

    def feasible_range(self) -> tuple[float, float]:
        return float(self.min_load[self.in_service].sum()), float(self.rated_load[self.in_service].sum())


@dataclass(frozen=True)
class Saving:
    """Against equal shares; negative where the better-scored units burn more."""

    fuel: float
    share: float
    money: float


@dataclass(frozen=True)
class Repair:
    unit: int
    others_carry_load: bool  # in every period, without this unit


def relative_deviations(values: Floats, higher_is_better: Bools) -> Floats:
    """Distance from the mean of the units in half-ranges, signed so that positive is good.

    `values` has a row per indicator and a column per unit; NaN is a missing value, and stays NaN.
    """
    known = np.ma.masked_invalid(values)
    half_range = known.ptp(axis=1, keepdims=True) / 2
    # An indicator on which the units agree, to rounding, tells nothing.
    telling = np.ma.filled(half_range > _ROUNDING * abs(known).max(axis=1, keepdims=True), False)
    deviations = (known - known.mean(axis=1, keepdims=True)) / np.where(telling, half_range, np.inf)
    return np.ma.filled(deviations, np.nan) * np.where(higher_is_better, 1, -1)[:, None]


def condition_scores(values: Floats, higher_is_better: Bools, weights: Floats | None = None) -> Floats:
    """The mean of each unit's relative deviations. A unit with no values scores 0, the average."""
    deviations = np.ma.masked_invalid(relative_deviations(values, higher_is_better))
    # Rounded, because the rule would shift load on any difference, even one of rounding.
    return np.ma.filled(np.ma.average(deviations, axis=0, weights=weights), 0.0).round(12)


def equal_shares(units: Units, totals: Floats) -> Floats:
    """A row of loads per period, as equal as the limits allow. Raises ImpossibleLoad."""
    lowest, highest = units.feasible_range()
    outside = ~((totals >= lowest * (1 - _ROUNDING)) & (totals <= highest * (1 + _ROUNDING)))
    if outside.any():
        raise ImpossibleLoad(int(outside.argmax()), float(totals[outside][0]), lowest, highest)
    low, high = units.min_load * units.in_service, units.rated_load * units.in_service
    levels = np.unique([low, high])
    carried = np.clip(levels[:, None], low, high).sum(axis=1)
    return np.clip(np.interp(totals, carried, levels)[:, None], low, high)


def share_load(units: Units, totals: Floats, form: Form = Form.FULL) -> Floats:
    """A row of loads per period; units out of service get 0. Raises ImpossibleLoad."""
    equal = equal_shares(units, totals)
    low, high = units.min_load * units.in_service, units.rated_load * units.in_service
    room_down, room_up = equal - low, high - equal
    free = np.broadcast_to(high > low, equal.shape)
    while True:
        pull = _centred(units.scores, free)
        room = np.where(pull > 0, room_up, room_down)
        # With unlike limits a unit can start on one. It stays there, or it would block all the others.
        held = (pull != 0) & (room <= _ROUNDING * high)
        if not held.any():
            break
        free = free & ~held
    reach = np.divide(room, abs(pull), out=np.full_like(room, np.inf), where=pull != 0).min(axis=1)
    if form is Form.CAUTIOUS:
        margins = np.array([room_down, room_up])
        narrowest = np.min(margins, axis=(0, 2), where=free & (margins > _ROUNDING * high), initial=np.inf)
        reach = np.minimum(reach, narrowest)
    return np.clip(equal + np.where(np.isfinite(reach), reach, 0)[:, None] * pull, low, high)


def _centred(scores: Floats, free: Bools) -> Floats:
    """Per period, the free units' scores about their mean, scaled so that the positive ones sum to 1."""
    above_worst = np.where(free, scores - np.where(free, scores, np.inf).min(axis=1, keepdims=True), 0)
    mean = above_worst.sum(axis=1, keepdims=True) / np.maximum(free.sum(axis=1, keepdims=True), 1)
    centred = np.where(free, above_worst - mean, 0)
    centred[abs(centred) <= _ROUNDING * mean] = 0
    positive = np.maximum(centred, 0).sum(axis=1, keepdims=True)
    return np.divide(centred, positive, out=np.zeros_like(centred), where=positive > 0)


def saving(loads: Floats, equal: Floats, hours: Floats | float, fuel_rates: Floats, price: float) -> Saving:
    """`fuel_rates` is each unit's fuel per unit of load and hour, taken as the same at every load."""
    baseline = float(np.sum(hours * (equal @ fuel_rates)))
    fuel = float(np.sum(hours * ((equal - loads) @ fuel_rates)))
    return Saving(fuel, fuel / baseline if baseline else 0.0, fuel * price)


def repair_first(units: Units, totals: Floats) -> Repair | None:
    """The worst unit in service, or None when the scores do not tell them apart."""
    serving = np.flatnonzero(units.in_service)
    if not len(serving) or np.ptp(units.scores[serving]) == 0:
        return None
    worst = int(serving[units.scores[serving].argmin()])
    capacity = units.rated_load[serving[serving != worst]].sum()
    return Repair(worst, bool(totals.max() <= capacity * (1 + _ROUNDING)))
