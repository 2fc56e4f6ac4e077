"""A system through mission after mission, with replacements before each. All runs advance together."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Bools, Floats
from calculations.engine.missions.outlook import Order, Outlook
from calculations.engine.missions.system import Reserve, System
from calculations.engine.residual import time_to_hazard


@dataclass(frozen=True)
class Campaign:
    mission_time: float
    horizon: float
    risk: float | None  # acceptable for each mission; None replaces nothing beforehand
    order: Order = Order.RISK
    repair_time: float = 0.0  # a unit is out this long after a failure, and does not age

    @property
    def missions(self) -> int:
        """The last may be cut short by the horizon."""
        return math.ceil(self.horizon / self.mission_time * (1 - 1e-12))


@dataclass(frozen=True)
class Estimate:
    mean: float  # per run
    error: float  # its standard error; NaN with one run

    @classmethod
    def of(cls, values: Floats) -> "Estimate":
        spread = values.std(ddof=1) if len(values) > 1 else np.nan
        return cls(float(values.mean()), float(spread / np.sqrt(len(values))))


@dataclass(frozen=True)
class Outcome:
    replacements: Estimate  # made beforehand
    replacement_cost: Estimate
    failures: Estimate
    lost_missions: Estimate  # those in which more units were put out of action than there are spares
    unavailability: Estimate  # the same, as a share of all missions
    downtime_share: Estimate  # of the time, with fewer units working than needed
    unreachable: Estimate  # missions that began above the acceptable risk, with every worn element replaced


def simulate(
    system: System, campaign: Campaign, runs: int, seed: int, progress: Callable[[float], None] | None = None
) -> Outcome:
    """Start from the system's own ages. `progress` often gets the share done, and may raise to stop."""
    fleet = _Fleet(system, runs, np.random.default_rng(seed))
    replacements, cost, lost, unreachable = np.zeros((4, runs))
    for mission in range(campaign.missions):
        if campaign.risk is not None:
            outlook = Outlook(system, fleet.ages, campaign.mission_time)
            chosen = outlook.shortest_queue(outlook.ranks(campaign.order, campaign.risk), campaign.risk)
            unreachable += ~outlook.meets(chosen, campaign.risk)
            chosen &= ~system.included_in(chosen)
            replacements += chosen.sum(axis=1)
            cost += chosen @ system.costs
            fleet.renew(chosen)
        start = mission * campaign.mission_time
        duration = min(campaign.mission_time, campaign.horizon - start)
        for elapsed in fleet.run(duration, campaign.repair_time):
            if progress:
                progress(min((start + elapsed) / campaign.horizon, 1.0))
        lost += fleet.struck.sum(axis=1) > system.spares
    shares = lost / campaign.missions, fleet.downtime / campaign.horizon
    return Outcome(*map(Estimate.of, (replacements, cost, fleet.failures, lost, *shares, unreachable)))


class _Fleet:
    """The state of every run: arrays are runs by elements, or runs by units."""

    def __init__(self, system: System, runs: int, random: np.random.Generator) -> None:
        self.system, self.random = system, random
        self.ages = np.tile(system.ages, (runs, 1))
        self.life_left = time_to_hazard(system.law, self.ages, random.exponential(size=self.ages.shape))
        self.repair_left = np.zeros((runs, len(system.units)))
        self.struck = self.repair_left > 0  # out of action at some time in this mission
        self.failures, self.downtime = np.zeros((2, runs))

    def mend(self, broken: Bools) -> None:
        if (patched := broken & self.system.patched).any():
            hazards = self.random.exponential(size=broken.shape)
            self.life_left[patched] = time_to_hazard(self.system.law, self.ages, hazards)[patched]
        self.renew(broken & ~patched)

    def renew(self, elements: Bools) -> None:
        elements = elements | self.system.included_in(elements)
        hazards = np.ones(elements.shape)
        hazards[elements] = self.random.exponential(size=np.count_nonzero(elements))
        self.life_left[elements] = self.system.law.age_at_hazard(hazards)[elements]
        self.ages[elements] = 0.0

    def run(self, duration: float, repair_time: float) -> Iterator[float]:
        """Step each run to its next failure or finished repair, yielding how far the slowest has come."""
        system = self.system
        self.struck = self.repair_left > 0
        working = np.zeros_like(self.struck)
        left = np.full(len(working), float(duration))
        while left.any():
            working = self._staffed(working)
            paces = working[:, system.unit_of] * system.paces
            due = np.divide(self.life_left, paces, out=np.full(paces.shape, np.inf), where=paces > 0)
            repaired = np.where(self.repair_left > 0, self.repair_left, np.inf).min(axis=1)
            first = due.min(axis=1)
            step = np.minimum(np.minimum(first, repaired), left)
            failing = np.flatnonzero((first == step) & (step < left))

            self.downtime += step * (working.sum(axis=1) < system.needed)
            wear = paces * step[:, None]
            self.ages += wear
            self.life_left = np.maximum(self.life_left - wear, 0)
            self.repair_left = np.maximum(self.repair_left - step[:, None], 0)
            left -= step
            if failing.size:
                elements = due[failing].argmin(axis=1)
                broken = np.zeros(due.shape, bool)
                broken[failing, elements] = True
                self.mend(broken)
                units = failing, system.unit_of[elements]
                self.failures[failing] += 1
                self.repair_left[units], self.struck[units], working[units] = repair_time, True, False
            yield duration - left.max()

    def _staffed(self, working: Bools) -> Bools:
        ready = self.repair_left == 0
        if self.system.reserve == Reserve.HOT:
            return ready
        # Spares that have not yet failed in this mission step in before repaired units do.
        for pool in (ready & ~self.struck, ready):
            idle = pool & ~working
            vacancies = self.system.needed - working.sum(axis=1, keepdims=True)
            working = working | idle & (idle.cumsum(axis=1) <= vacancies)
        return working
