"""The chance that a chosen set of units all stop within a period."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import scipy

from calculations.engine.arrays import Floats, Ints
from calculations.engine.studies.stoppage.network import Network

# Limits on work, each about half a second.
EXACT_WORK = 50_000_000
_RANDOM_DRAWS = 50_000_000
_MOST_EXACT_TARGETS = 18
_MOST_RUNS = 200_000
_FEWEST_RUNS = 2_000


class Method(StrEnum):
    EXACT = "exact"
    SIMULATED = "simulated"
    FIRST_ORDER = "first_order"


class Reserve(StrEnum):
    NONE = "none"  # one target only
    INDEPENDENT = "independent"
    PARTLY_SHARED = "partly_shared"  # some unit stops two targets, none stops all
    SINGLE_POINT = "single_point"


@dataclass(frozen=True)
class Stoppage:
    method: Method
    probability: float
    low: float  # 95% bounds on the error of simulation; both equal the probability when exact
    high: float
    runs: int
    first_order: float  # time x the summed rates of the single points
    reserve: Reserve
    single_points: Ints  # units that alone stop every target, highest rate first
    shared: Ints  # units that stop two or more targets but not all, highest rate first


def stoppage(
    network: Network,
    rates: Floats,
    targets: Sequence[int],
    time: float,
    seed: int = 0,
    exact_work: int = EXACT_WORK,
) -> Stoppage:
    """Units fail independently at constant rates, and nothing is repaired within `time`."""
    targets = list(dict.fromkeys(targets))
    if not targets:
        raise ValueError("Choose at least one target.")
    hazards = rates * time
    stopped = np.array([bits.bit_count() for bits in network.stopped_among(targets)])
    by_rate = np.argsort(-rates, kind="stable")
    single_points = by_rate[stopped[by_rate] == len(targets)]
    shared = by_rate[(stopped[by_rate] > 1) & (stopped[by_rate] < len(targets))]
    first_order = float(hazards[single_points].sum())
    method, runs, otherwise = _without_single_points(network, hazards, targets, seed, exact_work)
    probability, low, high = np.minimum(
        -np.expm1(-first_order) + np.exp(-first_order) * otherwise, 1
    ).tolist()
    if len(targets) == 1:
        reserve = Reserve.NONE
    elif len(single_points):
        reserve = Reserve.SINGLE_POINT
    else:
        reserve = Reserve.PARTLY_SHARED if len(shared) else Reserve.INDEPENDENT
    return Stoppage(method, probability, low, high, runs, first_order, reserve, single_points, shared)


def _leading(network: Network, targets: list[int]) -> list[int]:
    """A target downstream of another stops whenever that one does, so it can be left out."""
    one_per_loop = list({network.loop[unit]: unit for unit in targets}.values())
    reached = network.spread(((unit, 1 << bit) for bit, unit in enumerate(one_per_loop)), upstream=False)
    return [unit for unit in one_per_loop if reached[unit].bit_count() == 1]


def _without_single_points(
    network: Network, hazards: Floats, targets: list[int], seed: int, work: int
) -> tuple[Method, int, Floats]:
    """The chance and its bounds, given that no single point fails.

    The rest of the network then falls into independent islands, and only the large ones are simulated.
    """
    targets = _leading(network, targets)
    if len(targets) == 1:
        return Method.EXACT, 0, np.zeros(3)
    stops = network.stopped_among(targets)
    island = network.islands(np.array([0 < bits.bit_count() < len(targets) for bits in stops]))
    causes: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for unit in np.flatnonzero(island >= 0):
        causes[island[unit]][stops[unit]] += hazards[unit]
    exact, large = 1.0, []
    for label, hazard_by_effect in causes.items():
        members = np.flatnonzero(island[targets] == label).tolist()
        cost = len(hazard_by_effect) << len(members)
        if len(members) <= _MOST_EXACT_TARGETS and cost <= work:
            work -= cost
            exact *= _all_stop(hazard_by_effect, members)
        else:
            large.append(label)
    if not large:
        return Method.EXACT, 0, np.full(3, exact)
    simulated = np.isin(island, large)
    hits, runs = _simulate(network, hazards * simulated, [unit for unit in targets if simulated[unit]], seed)
    bounds = scipy.stats.binomtest(hits, runs).proportion_ci()
    # With no hit, all that is left of the estimate is the single points' share: the first-order term.
    return Method.SIMULATED if hits else Method.FIRST_ORDER, runs, exact * np.array([hits / runs, *bounds])


def _all_stop(hazard_by_effect: dict[int, float], members: list[int]) -> float:
    """Carries the chance of every subset of targets being stopped, through one cause at a time.

    This equals inclusion-exclusion, whose alternating sum would lose a small answer to rounding.
    """
    subsets = np.arange(1 << len(members))
    chances = (subsets == 0).astype(float)
    for effect, hazard in hazard_by_effect.items():
        stopped = sum(1 << place for place, bit in enumerate(members) if effect >> bit & 1)
        chances = np.exp(-hazard) * chances - np.expm1(-hazard) * np.bincount(subsets | stopped, chances)
    return float(chances[-1])


def _simulate(network: Network, hazards: Floats, targets: list[int], seed: int) -> tuple[int, int]:
    """How many runs stopped every target, and of how many. Each run is one bit."""
    random = np.random.default_rng(seed)
    runs = int(np.clip(_RANDOM_DRAWS // network.size, _FEWEST_RUNS, _MOST_RUNS))
    failures = (
        (unit, int.from_bytes(np.packbits(random.random(runs) < -np.expm1(-hazards[unit])).tobytes()))
        for unit in np.flatnonzero(hazards).tolist()
    )
    stopped = network.spread(failures, upstream=False)
    everywhere = stopped[targets[0]]
    for unit in targets:
        everywhere &= stopped[unit]
    return everywhere.bit_count(), runs
