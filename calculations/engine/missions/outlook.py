"""The risk of one mission for any choice of replacements, and the order in which to make them."""

from enum import StrEnum

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.missions import redundancy
from calculations.engine.missions.system import Reserve, System
from calculations.engine.residual import residual_hazard, residual_quantile

MAX_SIMULATED_UNITS = 250
MAX_SIMULATED_SPARES = 20
# Failure is certain long before this hazard, and sums of it keep their digits.
_CERTAIN = 200.0
_TABLE_SIZE = 25_000


class Order(StrEnum):
    RISK = "risk"  # most risk removed per unit of cost first
    QUANTILE = "quantile"  # shortest quantile of residual life first (Okulewicz and Salamonowicz)


class Method(StrEnum):
    EXACT = "exact"
    INTEGRATION = "integration"
    SIMULATION = "simulation"
    UPPER_BOUND = "upper_bound"  # cold spares counted as hot, which can only overstate the risk


def risk_method(system: System, samples: int) -> Method:
    if system.reserve == Reserve.HOT or system.spares == 0:
        return Method.EXACT
    if system.spares == 1:
        return Method.INTEGRATION
    small = len(system.units) <= MAX_SIMULATED_UNITS and system.spares <= MAX_SIMULATED_SPARES
    return Method.SIMULATION if small and samples else Method.UPPER_BOUND


class Outlook:
    """One mission as seen from its start. `ages` and the masks of replaced elements are cases by elements."""

    def __init__(
        self, system: System, ages: Floats, duration: float, samples: int = 0, seed: int = 0
    ) -> None:
        self.system, self.ages = system, ages
        self.method = risk_method(system, samples)
        shares = np.ones(1)
        if self.method in (Method.INTEGRATION, Method.SIMULATION):
            shares = redundancy.mission_grid(int(np.clip(_TABLE_SIZE // ages.size, 24, 512)))
        wear = shares[:, None, None] * duration * system.paces
        self._kept = np.minimum(residual_hazard(system.law, ages, wear), _CERTAIN)
        self._renewed = np.minimum(residual_hazard(system.law, system.renewed_ages, wear), _CERTAIN)
        removed = self._kept[-1] - self._renewed[-1]
        # An element that does not wear out gains nothing by replacement, beyond rounding.
        self.removed = np.where(removed > 1e-9 * self._kept[-1], removed, 0.0)
        if self.method is Method.SIMULATION:
            self._draws = np.random.default_rng(seed).random((samples, len(system.units)))

    def risk(self, replaced: Bools) -> tuple[Floats, Floats]:
        """The chance of losing the mission in each case, and its standard error."""
        spares = self.system.spares
        hazards = np.minimum(self.system.sum_by_unit(np.where(replaced, self._renewed, self._kept)), _CERTAIN)
        if self.method is Method.SIMULATION:
            cases = hazards.swapaxes(0, 1)
            risks, errors = np.transpose(
                [redundancy.simulated_cold_risk(c, spares, self._draws) for c in cases]
            )
            return risks, errors
        if self.method is Method.INTEGRATION:
            risks = redundancy.one_cold_spare_risk(hazards)
        else:
            risks = redundancy.hot_risk(hazards[-1], spares)
        return risks, np.zeros_like(risks)

    def meets(self, replaced: Bools, target: float) -> Bools:
        """A simulated risk must clear the target by two standard errors."""
        risks, errors = self.risk(replaced)
        return risks + 2 * errors <= target

    def hazards_as_if_hot(self) -> tuple[Floats, Floats]:
        """Each element's hazard in the first case, kept and renewed. A cold spare serves half the mission."""
        waits = self.system.unit_of >= self.system.needed
        kept, renewed = (
            np.where(waits, table[len(table) // 2, 0], table[-1, 0]) for table in (self._kept, self._renewed)
        )
        return kept, renewed

    def ranks(self, order: Order, target: float) -> Ints:
        """Each element's place in the queue for replacement. Those that would gain nothing come last."""
        system = self.system
        if order == Order.QUANTILE:
            with np.errstate(divide="ignore", invalid="ignore"):  # an idle element never comes due
                key = np.nan_to_num(residual_quantile(system.law, self.ages, target) / system.paces)
        else:
            key = -self.removed / np.maximum(system.costs, 1e-100)
        queue = np.argsort(np.where(self.removed > 0, key, np.inf), axis=-1, kind="stable")
        ranks = np.empty_like(queue)
        np.put_along_axis(ranks, queue, np.arange(queue.shape[-1]), axis=-1)
        return ranks

    def shortest_queue(self, ranks: Ints, target: float) -> Bools:
        """The fewest elements from the head of the queue that meet the target; all useful ones if none do."""
        enough = (self.removed > 0).sum(axis=-1)
        too_few = np.full_like(enough, -1)
        while (unsettled := enough - too_few > 1).any():
            middle = (enough + too_few) // 2
            met = self.meets(ranks < middle[:, None], target)
            enough = np.where(unsettled & met, middle, enough)
            too_few = np.where(unsettled & ~met, middle, too_few)
        return ranks < enough[:, None]


def mission_risk(system: System, duration: float, seed: int = 0) -> tuple[float, float, Method]:
    """The chance of losing a mission with nothing replaced, its standard error, and how it was found."""
    samples = min(200_000, 4_000_000 // len(system.units))
    outlook = Outlook(system, system.ages[None], duration, samples, seed)
    risks, errors = outlook.risk(np.zeros_like(outlook.ages, bool))
    return float(risks[0]), float(errors[0]), outlook.method
