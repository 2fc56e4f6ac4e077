"""The chance that a system with spares fails, from the hazard that each unit meets in the mission.

The last axis runs over units, spares last. For a cold reserve the first runs over `mission_grid`.
"""

import numpy as np
from scipy import optimize, special

from calculations.engine.arrays import Floats, Ints


def equivalent_series_risk(needed: int, spares: int, risk: float) -> float:
    """The risk that `needed` identical units may run alone, if with hot spares they are to run `risk`."""
    unit_risk = special.betaincinv(spares + 1, needed, risk)
    return float(-special.expm1(special.xlog1py(needed, -unit_risk)))


def hot_risk(hazards: Floats, spares: int) -> Floats:
    """The chance that more than `spares` units fail: the tail of a Poisson-binomial law.

    Groups of units are merged in pairs, and no count is kept beyond the fatal one. That costs far less
    than SciPy's whole distribution, and only adds, so a small risk keeps its digits.
    """
    if spares == 0:
        return -np.expm1(-hazards.sum(axis=-1))
    if spares >= hazards.shape[-1]:
        return np.zeros(hazards.shape[:-1])
    padded = np.zeros((*hazards.shape[:-1], 1 << (hazards.shape[-1] - 1).bit_length()))
    padded[..., : hazards.shape[-1]] = hazards
    counts = np.stack([np.exp(-padded), -np.expm1(-padded)])
    while half := counts.shape[-1] // 2:
        left, right = counts[..., :half], counts[..., half:]
        merged = np.zeros((2 * len(counts) - 1, *left.shape[1:]))
        for failures, chance in enumerate(left):
            merged[failures : failures + len(right)] += chance * right
        counts = merged[: spares + 2]
        counts[-1] += merged[spares + 2 :].sum(axis=0)
    return np.minimum(counts[-1, ..., 0], 1.0)


def mission_grid(cells: int) -> Floats:
    """Shares of the mission, symmetric, and dense at both ends, where a density may be infinite."""
    return np.sin(np.linspace(0, np.pi / 2, 2 * (cells // 2) + 1)) ** 2


def one_cold_spare_risk(hazards: Floats) -> Floats:
    """Two working units fail; or one does, and the spare does not last what is left of the mission."""
    working, spare = hazards[..., :-1], hazards[..., -1:]
    failed, spare_fails = -np.expm1(-working), -np.expm1(-spare[::-1])

    def both_fail(stride: int) -> Floats:
        after = spare_fails[::stride]
        return (np.diff(failed[::stride], axis=0) * (after[1:] + after[:-1]) / 2).sum(axis=0)

    # Richardson's step cancels the leading error of the trapezoid rule.
    both = np.maximum((4 * both_fail(1) - both_fail(2)) / 3, 0)
    others_last = np.exp(working[-1] - working[-1].sum(axis=-1, keepdims=True))
    return np.minimum(hot_risk(working[-1], 1) + (others_last * both).sum(axis=-1), 1.0)


def simulated_cold_risk(hazards: Floats, spares: int, draws: Floats) -> tuple[float, float]:
    """The risk with several cold spares, and its standard error. `draws` is uniform, samples by units.

    That too many working units fail is known exactly, so only the rest is sampled. The odds of failure are
    raised until a fatal number is usual, and samples weighted back, so a small risk is still seen.
    """
    needed = hazards.shape[-1] - spares
    log_odds = np.log(np.maximum(np.expm1(hazards[-1]), 1e-100))
    tilt = _tilt(log_odds, min(spares + 1, hazards.shape[-1] - 0.5))
    chances = special.expit(log_odds + tilt)
    fails = draws < chances
    failures = fails.sum(axis=1)
    open_cases = (failures > spares) & (fails[:, :needed].sum(axis=1) <= spares)
    samples, units = np.nonzero(fails[open_cases])
    lives = _failure_times(hazards, units, draws[open_cases][samples, units] / chances[units])

    # Working units fill the first columns in any order; each spare has its own column after them.
    rank = np.arange(len(samples)) - np.searchsorted(samples, samples)
    times = np.full((open_cases.sum(), 2 * spares), np.inf)
    times[samples, np.where(units < needed, rank, spares + units - needed)] = lives
    pending, rows = times[:, :spares], np.arange(len(times))
    for spare_life in times[:, spares:].T:
        pending[rows, pending.argmin(axis=1)] += spare_life

    log_scale = np.sum(np.logaddexp(0, log_odds + tilt) - np.logaddexp(0, log_odds))
    weights = np.zeros(len(draws))
    weights[open_cases] = np.exp(log_scale - tilt * failures[open_cases]) * (pending.min(axis=1) < 1)
    # Count one more fatal sample in the error, so that seeing none does not read as certainty.
    unseen = min(np.exp(log_scale - tilt * (spares + 1)), 1.0) / len(draws)
    error = np.hypot(weights.std() / np.sqrt(len(draws)), unseen)
    return min(float(hot_risk(hazards[-1, :needed], spares) + weights.mean()), 1.0), float(error)


def _tilt(log_odds: Floats, failures: float) -> float:
    def excess(tilt: float) -> float:
        return special.expit(log_odds + tilt).sum() - failures

    return 0.0 if excess(0) >= 0 else optimize.brentq(excess, 0, 300, xtol=1e-3)


def _failure_times(hazards: Floats, units: Ints, quantiles: Floats) -> Floats:
    """When each of these units fails, as a share of the mission, given that it does."""
    failed = -np.expm1(-hazards)
    # Each unit's distribution is shifted clear of the one before, so that one look-up serves them all.
    shifted = failed / np.maximum(failed[-1], 1e-300) + 2 * np.arange(hazards.shape[-1])
    grid = np.tile(mission_grid(len(hazards) - 1), hazards.shape[-1])
    return np.interp(quantiles + 2 * units, shifted.T.ravel(), grid)
