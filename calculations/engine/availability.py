"""The Markov model of a unit that is normal, degraded or failed, and its rates from the log.

With no way into the degraded state it is the two-state model. A degraded unit counts as available.
"""

from collections.abc import Iterable
from dataclasses import astuple, dataclass, replace
from enum import IntEnum, StrEnum

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from calculations.engine.arrays import Bools, Floats, Ints


class State(IntEnum):
    NORMAL = 0
    DEGRADED = 1
    FAILED = 2


NORMAL, DEGRADED, FAILED = State


@dataclass(frozen=True)
class Rates:
    """Transitions per unit of time spent in the state that they leave."""

    normal_to_failed: float
    failed_to_normal: float
    normal_to_degraded: float = 0.0
    degraded_to_failed: float = 0.0
    degraded_to_normal: float = 0.0  # the maintenance rate


def state_probabilities(rates: Rates, times: ArrayLike, start: State = NORMAL) -> Floats:
    """The chance of each state at each time; the last axis runs over the states."""
    fails, repairs, degrades, worsens, recovers = astuple(rates)
    generator = np.array([[0, degrades, fails], [recovers, 0, worsens], [repairs, 0, 0]], float)
    generator -= np.diag(generator.sum(axis=1))
    exponent = np.multiply.outer(np.asarray(times, float), generator)
    # Square by hand and restore the row sums each time: over a long time they would drift from 1.
    halvings = int(np.ceil(np.log2(np.abs(exponent).max(initial=1))))
    step = np.maximum(linalg.expm(exponent / 2.0**halvings), 0)
    for _ in range(halvings):
        step = step @ step
        step /= step.sum(axis=-1, keepdims=True)
    return step[..., start, :]


def steady_state(rates: Rates) -> Floats:
    """The long-run share of time in each state, for a unit that starts normal."""
    fails, repairs, degrades, worsens, recovers = astuple(rates)
    # A state that is never entered gets a way out, which changes nothing and avoids 0 / 0.
    recovers = recovers if degrades else 1.0
    into_failed = fails * (worsens + recovers) + degrades * worsens
    repairs = repairs if fails or into_failed else 1.0
    weights = np.array([repairs * (worsens + recovers), repairs * degrades, into_failed])
    if not weights.any():  # it stays for ever in whichever state it enters first
        weights = np.array([0, degrades, fails])
    return weights / weights.sum()


def mean_time_to_failure(rates: Rates) -> float:
    """From the normal state; infinite if the unit may never fail."""
    fails, _, degrades, worsens, recovers = astuple(rates)
    leaves = worsens + recovers if degrades else 1.0
    into_failed = fails * leaves + degrades * worsens
    return (degrades + leaves) / into_failed if into_failed else np.inf


def maintenance_what_if(rates: Rates, maintenance_rates: Iterable[float]) -> tuple[Floats, Floats]:
    """Steady availability and mean time to failure at each rate of putting a degraded unit right."""
    cases = [replace(rates, degraded_to_normal=rate) for rate in maintenance_rates]
    availability = [1 - steady_state(case)[FAILED] for case in cases]
    return np.array(availability), np.array([mean_time_to_failure(case) for case in cases])


class Shortfall(StrEnum):
    """Why the log gives no rates."""

    NO_RUNNING_TIME = "no_running_time"
    NO_FAILURES = "no_failures"
    NO_DOWNTIME = "no_downtime"  # failures were logged without their duration
    UNFINISHED = "unfinished"  # a state was entered, and no spell in it has ended yet


@dataclass(frozen=True)
class Tally:
    transitions: Ints  # [from, to]
    exposure: Floats  # time in each state

    def rates(self) -> Rates | Shortfall:
        """Maximum likelihood: each count over the time spent in the state that it leaves."""
        if not self.exposure[NORMAL]:
            return Shortfall.NO_RUNNING_TIME
        if not self.transitions[:, FAILED].any():
            return Shortfall.NO_FAILURES
        if not self.exposure[FAILED]:
            return Shortfall.NO_DOWNTIME
        if (self.transitions.any(axis=0) & ~self.transitions.any(axis=1)).any():
            return Shortfall.UNFINISHED
        rate = self.transitions / np.where(self.exposure > 0, self.exposure, np.inf)[:, None]
        return Rates(
            normal_to_failed=float(rate[NORMAL, FAILED]),
            failed_to_normal=float(rate[FAILED, NORMAL]),
            normal_to_degraded=float(rate[NORMAL, DEGRADED]),
            degraded_to_failed=float(rate[DEGRADED, FAILED]),
            degraded_to_normal=float(rate[DEGRADED, NORMAL]),
        )


@dataclass(frozen=True)
class Spells:
    """One unit, observed from `start` to `end`. Spells are (from, to) rows; an open one ends at infinity."""

    start: float
    end: float
    down: ArrayLike = ()
    degraded: ArrayLike = ()


def tally_spells(units: Iterable[Spells]) -> Tally:
    """Overlapping spells count once, and down wins over degraded."""
    transitions, exposure = np.zeros((3, 3), np.int64), np.zeros(3)
    for unit in units:
        if unit.end > unit.start:
            states, durations = _timeline(unit)
            np.add.at(transitions, (states[:-1], states[1:]), 1)
            exposure += np.bincount(states, durations, 3)
    # The model repairs to normal. Passing through it keeps the steady state at the observed shares.
    transitions[[FAILED, NORMAL], [NORMAL, DEGRADED]] += transitions[FAILED, DEGRADED]
    transitions[FAILED, DEGRADED] = 0
    np.fill_diagonal(transitions, 0)
    return Tally(transitions, exposure)


def _timeline(unit: Spells) -> tuple[Ints, Floats]:
    down, degraded = (np.asarray(spells, float).reshape(-1, 2) for spells in (unit.down, unit.degraded))
    if not all((spells[:, 1] >= spells[:, 0]).all() for spells in (down, degraded)):
        raise ValueError("A spell must not end before it starts.")
    edges = np.concatenate([[unit.start, unit.end], down.ravel(), degraded.ravel()])
    edges = np.unique(edges.clip(unit.start, unit.end))
    states = np.select([_covers(down, edges[:-1]), _covers(degraded, edges[:-1])], [FAILED, DEGRADED], NORMAL)
    # A failure logged with no duration covers no time, and is still a failure.
    instants = down[(down[:, 0] == down[:, 1]) & (down[:, 0] >= unit.start) & (down[:, 0] < unit.end), 0]
    places = np.searchsorted(edges, instants)
    return np.insert(states, places, FAILED), np.insert(np.diff(edges), places, 0.0)


def _covers(spells: Floats, moments: Floats) -> Bools:
    begun, ended = (np.searchsorted(np.sort(edge), moments, side="right") for edge in spells.T)
    return begun > ended
