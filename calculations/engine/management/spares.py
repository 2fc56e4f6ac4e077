"""Demand for one spare part, and the stock that meets it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from calculations.engine.arrays import Floats, Ints
from calculations.engine.management.failures import Item, daily_failures
from calculations.engine.planning.checks import require_amounts, require_positive, require_probability


@dataclass(frozen=True)
class Demand:
    planned: Floats  # pieces on each day
    failures: dict[int, Floats]  # expected failures on each day, by the pieces that one takes

    @property
    def unplanned(self) -> Floats:
        return sum((pieces * daily for pieces, daily in self.failures.items()), np.zeros(len(self.planned)))

    @property
    def total(self) -> float:
        return float(self.planned.sum() + self.unplanned.sum())


@dataclass(frozen=True)
class Stock:
    """Pieces in store and on order that cover the worst lead time of the period."""

    level: int  # for planned work and failures
    for_failures: int  # enough when parts for planned work are ordered ahead for their day


def forecast_demand(
    days: int, planned: Iterable[tuple[int, float]] = (), installed: Iterable[tuple[Item, int]] = ()
) -> Demand:
    """`planned` holds (day, pieces) for each job, and `installed` (item, pieces per failure)."""
    require_positive(days=days)
    demand = Demand(np.zeros(days), {})
    for day, quantity in planned:
        require_amounts(day=day, pieces=quantity)
        if day < days:
            demand.planned[day] += quantity
    for item, pieces in installed:
        if pieces < 1 or pieces % 1:
            raise ValueError(f"a failure takes a whole number of pieces, at least 1, not {pieces}")
        demand.failures[int(pieces)] = demand.failures.get(pieces, 0) + daily_failures(item, days)
    return demand


def stock_for(demand: Demand, service_level: float, lead_time: int) -> Stock:
    """The least stock that lasts through any `lead_time` days with the chance `service_level`."""
    require_probability(service_level=service_level)
    if not 1 <= lead_time <= len(demand.planned):
        raise ValueError(f"lead_time must be from 1 day to the {len(demand.planned)} days of the forecast")
    window = np.ones(lead_time)
    planned = np.convolve(demand.planned, window, "valid")
    means = np.array([np.convolve(daily, window, "valid") for daily in demand.failures.values()])
    pieces = np.array(list(demand.failures), dtype=int)
    needed = [_quantile(pieces, column, service_level) for column in means.T] or [0]
    return Stock(int(np.ceil((planned + needed).max() - 1e-9)), max(needed))


def _quantile(pieces: Ints, means: Sequence[float], probability: float) -> int:
    """Of the sum of Poisson counts times their pieces, by inverting its generating function."""
    reach = pieces @ means + 10 * np.sqrt(pieces**2 @ means) + 15 * pieces.max()
    size = fft.next_fast_len(int(reach) + 1, real=True)
    rates = np.bincount(pieces, means, minlength=size)
    chances = fft.irfft(np.exp(fft.rfft(rates) - rates.sum()), size)
    return int(np.searchsorted(np.cumsum(np.maximum(chances, 0)), probability))
