"""Replaying a recorded profile through a controller. Both controllers drive the same bank."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats, Ints
from calculations.engine.studies.capacitors.mamdani import Mamdani
from calculations.engine.studies.capacitors.rules import RuleBase

MINUTES_PER_DAY = 1440
TREND_MINUTES = 10

# (sample, shortfall in steps, samples at which it has switched) -> (-1, 0 or 1, delay in minutes)
Controller = Callable[[int, float, list[int]], tuple[int, float]]


@dataclass(frozen=True)
class Profile:
    """Evenly spaced samples. The voltage is taken as recorded: the bank does not move it."""

    reactive_load: Floats  # kvar, before compensation
    voltage: Floats  # per unit
    sample_minutes: float

    @property
    def days(self) -> float:
        return len(self.reactive_load) * self.sample_minutes / MINUTES_PER_DAY


@dataclass(frozen=True)
class Bank:
    steps: int
    step_kvar: float  # at nominal voltage; it goes with the square of the voltage
    voltage_limit: float = 1.1
    rotation: bool = True  # the steps take turns; otherwise the last one in is the first one out


@dataclass(frozen=True)
class Threshold:
    band: float  # the shortfall or excess, in steps, beyond which it asks for a switching
    delay_minutes: float


@dataclass(frozen=True)
class Replay:
    connected: Ints  # steps, per sample
    switchings_per_day: float
    uncompensated_per_day: float  # kvarh, shortfall and excess alike
    overvoltage_hours: float  # with a step connected above the voltage limit
    cycles_per_day: float  # of the busiest contactor; a cycle is one closing and one opening

    def days_to_rated_cycles(self, rated: float, used: float = 0) -> float:
        """Infinite for a contactor that never switches."""
        if used >= rated:
            return 0.0
        return (rated - used) / self.cycles_per_day if self.cycles_per_day else np.inf


def replay_threshold(profile: Profile, bank: Bank, setting: Threshold) -> Replay:
    too_high = (profile.voltage > bank.voltage_limit).tolist()
    band, delay = setting.band, setting.delay_minutes

    def decide(sample: int, shortfall: float, _switched: list[int]) -> tuple[int, float]:
        if too_high[sample]:
            return -1, 0.0
        return (shortfall > band) - (shortfall < -band), delay

    return _replay(profile, bank, decide)


def replay_fuzzy(profile: Profile, bank: Bank, rules: RuleBase) -> tuple[Replay, float]:
    """Also gives the share of samples on which the rules were silent, and the bank stayed as it was."""
    mamdani = Mamdani(rules)
    minutes = np.arange(len(profile.voltage)) * profile.sample_minutes
    load = profile.reactive_load / bank.step_kvar
    trend = load - np.interp(minutes - TREND_MINUTES, minutes, load)
    samples_per_day = MINUTES_PER_DAY / profile.sample_minutes
    silent = 0

    def decide(sample: int, shortfall: float, switched: list[int]) -> tuple[int, float]:
        nonlocal silent
        recent = len(switched) - bisect_right(switched, sample - samples_per_day)
        strengths = mamdani.strengths(np.array([shortfall, trend[sample], profile.voltage[sample], recent]))
        direction = mamdani.direction(strengths)
        silent += direction is None
        if direction is None or abs(direction) <= 0.5:
            return 0, 0.0
        return (1 if direction > 0 else -1), mamdani.delay(strengths) or 0.0

    return _replay(profile, bank, decide), silent / len(minutes)


def _replay(profile: Profile, bank: Bank, decide: Controller) -> Replay:
    """A request that has lasted its delay moves one step, with effect from the next sample."""
    loads, yields = (profile.reactive_load / bank.step_kvar).tolist(), (profile.voltage**2).tolist()
    steps = min(max(round(loads[0] / yields[0]), 0), bank.steps)
    history: list[int] = []
    switched: list[int] = []
    pending = waited = 0
    for sample, (load, step_yield) in enumerate(zip(loads, yields, strict=True)):
        history.append(steps)
        request, delay = decide(sample, load - steps * step_yield, switched)
        if not request or not 0 <= steps + request <= bank.steps:
            waited = 0
            continue
        waited = waited + 1 if request == pending else 1
        pending = request
        if waited * profile.sample_minutes >= delay:
            steps += request
            switched.append(sample)
            waited = 0
    return _summary(profile, bank, np.array(history))


def _summary(profile: Profile, bank: Bank, connected: Ints) -> Replay:
    moved = np.maximum(connected[1:], connected[:-1])[np.diff(connected) != 0]
    busiest = len(moved) / bank.steps if bank.rotation else np.bincount(moved, minlength=1).max()
    error = abs(profile.reactive_load - connected * bank.step_kvar * profile.voltage**2)
    stressed = np.count_nonzero(connected[profile.voltage > bank.voltage_limit])
    return Replay(
        connected=connected,
        switchings_per_day=len(moved) / profile.days,
        uncompensated_per_day=24 * float(error.mean()),
        overvoltage_hours=float(stressed * profile.sample_minutes / 60),
        cycles_per_day=float(busiest / 2 / profile.days),
    )
