"""The D-optimal time at which to raise the stress."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats
from calculations.engine.studies.step_stress.model import Design, StepStressModel, draw_failures

_SIMULATED_FAILURES = 400_000
_AGES = 4_000
_CANDIDATES = 200


@dataclass(frozen=True)
class Plan:
    change_time: float
    failures_before_change: float  # expected
    median_duration: float
    chance_of_no_fit: float  # that every failure falls on one side of the change
    log_spreads: Floats  # expected standard errors of the logs of shape, scale and acceleration
    candidates: Floats  # change times tried
    efficiency: Floats  # of each: the cube root of its determinant over the best one's


def plan_test(guess: StepStressModel, design: Design, seed: int = 0) -> Plan:
    """Maximises the determinant of the expected information, for guessed parameters."""
    runs = max(_SIMULATED_FAILURES // design.failures, 1)
    hazards, _ = draw_failures(design, runs, np.random.default_rng(seed))
    # Ages at use stress do not depend on the change time, so one simulation serves every candidate.
    ages = guess.law.age_at_hazard(np.quantile(hazards, (np.arange(_AGES) + 0.5) / _AGES))
    candidates = guess.law.age_at_hazard(np.quantile(hazards, np.arange(1, _CANDIDATES) / _CANDIDATES))
    information = design.failures * np.array([_information(guess, ages, time) for time in candidates])
    merit = np.cbrt(np.maximum(np.linalg.det(information), 0))
    best = int(merit.argmax())
    change_time = float(candidates[best])
    first, last = guess.law.age_at_hazard(hazards[:, [0, -1]]).T
    return Plan(
        change_time=change_time,
        failures_before_change=design.failures * float(np.mean(ages <= change_time)),
        median_duration=float(guess.time_at(np.median(last), change_time)),
        chance_of_no_fit=float(np.mean((first > change_time) | (last <= change_time))),
        log_spreads=np.sqrt(np.diag(np.linalg.inv(information[best]))),
        candidates=candidates,
        efficiency=merit / merit[best],
    )


def _information(model: StepStressModel, ages: Floats, change_time: float) -> Floats:
    """Per failure: the mean outer product of the gradient of the log hazard rate at the failures.

    That form holds under any censoring that does not look ahead, random removals included.
    """
    log_exponent = model.shape * np.log(model.scale / ages)
    slope = 1 - 1 / special.exprel(-np.exp(log_exponent))
    after_change = 1 - (1 + model.shape * slope) * (1 - change_time / ages)
    gradient = np.array([1 + slope * log_exponent, model.shape * slope, (ages > change_time) * after_change])
    return gradient @ gradient.T / len(ages)
