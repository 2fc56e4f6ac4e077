"""Failures to expect, day by day, from an item's age and the renewals planned for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import scipy

from calculations.engine.arrays import Floats
from calculations.engine.laws import Law
from calculations.engine.planning.checks import require_amounts, require_positive


@dataclass(frozen=True)
class Item:
    law: Law
    age: float = 0.0  # on the law's clock, at the start of day 0
    renewals: Sequence[int] = ()  # days at whose start planned work makes it new
    minimal_repair: bool = False  # a failure leaves its age as it was, instead of renewing it
    usage: float = 1.0  # units of the law's clock per day

    def __post_init__(self) -> None:
        require_amounts(age=self.age, renewals=self.renewals)
        require_positive(usage=self.usage)


def daily_failures(item: Item, days: int) -> Floats:
    """Expected failures on each day. Planned renewals keep their days even after a failure."""
    require_positive(days=days)
    edges = sorted({0, days, *(day for day in item.renewals if day < days)})
    from_new = _unattended(item, 0.0, int(np.diff(edges).max()))
    spans = [from_new[: end - start] for start, end in pairwise(edges)]
    if item.age > 0 and 0 not in item.renewals:
        spans[0] = _unattended(item, item.age, edges[1])
    return np.concatenate(spans)


def failures_avoided(item: Item, day: int, days: int) -> float:
    """How many fewer failures to expect in `days` with one more renewal on `day`; negative if it harms."""
    renewed = replace(item, renewals=(*item.renewals, day))
    return float(daily_failures(item, days).sum() - daily_failures(renewed, days).sum())


def _unattended(item: Item, age: float, days: int) -> Floats:
    clock = np.arange(days + 1.0) * item.usage
    hazard = item.law.cumulative_hazard(age + clock)
    if item.minimal_repair:
        return np.diff(hazard)
    first = -np.diff(np.exp(hazard[0] - hazard))
    # The renewal equation as a recursive filter. Averaging survival over each day keeps the long-run rate
    # exact even for lives shorter than a day.
    surviving = np.diff(item.law.mean_uptime(clock)) / item.usage
    return np.maximum(scipy.signal.lfilter([1.0], np.diff(surviving, prepend=0), first), 0)
