"""The test and its model: after the change time, a unit ages `acceleration` times faster."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints, Real
from calculations.engine.laws import Frechet


@dataclass(frozen=True)
class StepStressModel:
    shape: float
    scale: float  # at use stress
    acceleration: float

    @property
    def law(self) -> Frechet:
        """The life at use stress."""
        return Frechet(self.shape, self.scale)

    def age_at(self, time: Real, change_time: float) -> Floats:
        """The age at use stress that a time on test is worth."""
        return np.minimum(time, change_time) + self.acceleration * np.maximum(time - change_time, 0)

    def time_at(self, age: Real, change_time: float) -> Floats:
        return np.minimum(age, change_time) + np.maximum(age - change_time, 0) / self.acceleration


@dataclass(frozen=True)
class StepStressTest:
    """A row per event: one failure or none, and the working units taken off the test at that time."""

    times: Floats
    failed: Bools
    removed: Ints
    change_time: float


class Removals(StrEnum):
    """How many of the spare units leave at each failure. Those left at the last failure leave then."""

    BINOMIAL = "binomial"
    UNIFORM = "uniform"
    AT_END = "at_end"


@dataclass(frozen=True)
class Design:
    units: int
    failures: int  # the test ends at this failure
    removals: Removals = Removals.AT_END
    removal_probability: float = 0.0  # for binomial removals

    def __post_init__(self) -> None:
        if not 1 <= self.failures <= self.units:
            raise ValueError("A test needs between one failure and as many as it has units.")


def draw_failures(design: Design, runs: int, random: np.random.Generator) -> tuple[Floats, Ints]:
    """The cumulative hazard at each failure and the units removed there, a row per run.

    On that scale the gaps between failures are exponential, whatever the law and the change time.
    """
    removed = np.zeros((runs, design.failures), dtype=np.int64)
    spare = np.full(runs, design.units - design.failures)
    for failure in range(design.failures - 1):
        if design.removals is Removals.BINOMIAL:
            removed[:, failure] = random.binomial(spare, design.removal_probability)
        elif design.removals is Removals.UNIFORM:
            removed[:, failure] = random.integers(spare + 1)
        spare -= removed[:, failure]
    removed[:, -1] = spare
    at_risk = np.cumsum(removed[:, ::-1] + 1, axis=1)[:, ::-1]
    return np.cumsum(random.exponential(1 / at_risk), axis=1), removed


def simulate_test(
    model: StepStressModel, design: Design, change_time: float, random: np.random.Generator
) -> StepStressTest:
    hazards, removed = draw_failures(design, 1, random)
    times = model.time_at(model.law.age_at_hazard(hazards[0]), change_time)
    return StepStressTest(times, np.ones(design.failures, dtype=bool), removed[0], change_time)
