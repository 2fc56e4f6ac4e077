"""Given the shape, what one stream's lives say about the median life.

Unless an engineer gives a mean life, the prior is flat in the log of the Weibull rate, scale^-shape.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats
from calculations.engine.decision.families import law_like
from calculations.engine.decision.priors import EngineerPrior
from calculations.engine.laws import Law, Weibull, log_complement
from calculations.engine.lives import Lives

# The posterior is a Fibonacci lattice of equally likely laws: even cover, and the same on every run.
DRAWS = 144
SHAPE_LEVELS = (np.arange(DRAWS) + 0.5) / DRAWS
_LIFE_LEVELS = ((np.arange(DRAWS) * 89 + 27) % DRAWS + 0.5) / DRAWS

# Densities this far below the peak, on the log scale, are left out.
_NEGLIGIBLE = 11.0
_GRID = np.linspace(0, 1, 41)
_MAX_ZOOMS = 8
_ROWS_AT_ONCE = 64
_LOG_LOG_TWO = np.log(np.log(2))


class Slices(Protocol):
    """The posterior cut at each of an ascending grid of shapes."""

    log_marginal: Floats  # the likelihood of each shape, up to a constant

    def medians(self, log_shapes: Floats) -> Floats:
        """The median life of each draw of the lattice, given its shape."""


def slices(lives: Lives, log_shapes: Floats, family: str, engineer: EngineerPrior) -> Slices:
    inspected = (lives.failed & (lives.last_working < lives.exit)).any()
    if family == Weibull.name and engineer.mean_life is None and not inspected:
        return _Conjugate(lives, log_shapes)
    return _Gridded(lives, log_shapes, family, engineer)


def log_exposure(lives: Lives, shapes: Floats) -> Floats:
    """The log of the sum of exit^shape - entry^shape, with ages as shares of the longest."""
    powers = np.exp(shapes[:, None] * np.log(lives.exit / lives.exit.max()))
    if (late := lives.entry > 0).any():
        powers[:, late] *= -np.expm1(shapes[:, None] * np.log(lives.entry[late] / lives.exit[late]))
    return np.log(powers @ lives.weight)


def weibull_medians(longest: float, shapes: Floats, log_rates: Floats) -> Floats:
    """From the log of the cumulative hazard at the longest age."""
    return longest * np.exp((_LOG_LOG_TWO - log_rates) / shapes)


def support(log_density: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Along the last axis, the indices just outside the part that is not negligible."""
    kept = log_density >= log_density.max(axis=-1, keepdims=True) - _NEGLIGIBLE
    last = kept.shape[-1] - 1
    return np.maximum(kept.argmax(-1) - 1, 0), np.minimum(last + 1 - kept[..., ::-1].argmax(-1), last)


def quantiles(grid: Floats, log_density: Floats, levels: Floats) -> Floats:
    """Of a density given on an even grid."""
    density = np.exp(log_density - log_density.max())
    # The trapezoid rule with its end correction, without which a coarse grid would widen the density.
    below = np.cumsum(density) - (density + density[0]) / 2
    below[1:-1] -= (density[2:] - density[:-2]) / 12
    return np.interp(levels * below[-1], np.maximum.accumulate(below), grid)


class _Conjugate:
    """Weibull lives with known ages at failure: given the shape, the rate is gamma distributed."""

    def __init__(self, lives: Lives, log_shapes: Floats) -> None:
        failed = lives.weight * lives.failed
        self.failures, self.longest = float(failed.sum()), float(lives.exit.max())
        self.shapes = np.exp(log_shapes)
        self.log_exposure = log_exposure(lives, self.shapes)
        rise = self.failures * log_shapes + self.shapes * (failed @ np.log(lives.exit / self.longest))
        self.log_marginal = rise - self.failures * self.log_exposure

    def medians(self, log_shapes: Floats) -> Floats:
        shapes = np.exp(log_shapes)
        log_rates = _log_gamma_draws(self.failures) - np.interp(shapes, self.shapes, self.log_exposure)
        return weibull_medians(self.longest, shapes, log_rates)


@lru_cache(maxsize=512)
def _log_gamma_draws(failures: float) -> Floats:
    return np.log(special.gammaincinv(failures, 1 - _LIFE_LEVELS))


class _Gridded:
    """Any family, failures found at inspections, an engineer's mean life: a grid narrowed to the peak."""

    def __init__(self, lives: Lives, log_shapes: Floats, family: str, engineer: EngineerPrior) -> None:
        self.log_shapes = log_shapes
        shapes = np.exp(log_shapes)[:, None]
        anchors = np.log([*lives.exit, *([engineer.mean_life] if engineer.mean_life else [])])
        log_likelihood = _LogLikelihood(lives, family)
        reach = 6 + 14 / shapes
        low, high = anchors.min() - reach, anchors.max() + reach
        for _ in range(_MAX_ZOOMS):
            self.grid = low + (high - low) * _GRID
            law = law_like(family, shapes[..., None], np.exp(self.grid)[..., None])
            self.log_density = log_likelihood(law) + np.zeros_like(self.grid)
            if engineer.mean_life:
                # A heavy tail can make the mean infinite, and an engineer does not mean that.
                mean_over_median = np.minimum(law_like(family, shapes, 1.0).mean(), 20)
                self.log_density += engineer.log_density(np.exp(self.grid) * mean_over_median)
            self.log_density = np.fmax(self.log_density, -1e300)
            step = (high - low)[:, 0] * _GRID[1]
            self.log_marginal = special.logsumexp(self.log_density, axis=1) + np.log(step)
            if not engineer.mean_life:
                self.log_marginal += log_shapes  # the log of the rate moves `shape` times as fast as the grid
            first, last = support(self.log_density)
            if (last - first).min() >= 0.7 * len(_GRID):
                break
            low, high = (np.take_along_axis(self.grid, end[:, None], axis=1) for end in (first, last))

    def medians(self, log_shapes: Floats) -> Floats:
        rows = zip(self.grid, self.log_density, strict=True)
        table = np.array([quantiles(grid, density, _LIFE_LEVELS) for grid, density in rows])
        if len(table) == 1:
            return np.exp(table[0])
        position = np.interp(log_shapes, self.log_shapes, np.arange(len(table)))
        row, draw = np.minimum(position.astype(int), len(table) - 2), np.arange(DRAWS)
        return np.exp(table[row, draw] + (position - row) * (table[row + 1, draw] - table[row, draw]))


class _LogLikelihood:
    """Of laws whose parameters are shaped (shape, median, 1); the lives are summed along the last axis."""

    def __init__(self, lives: Lives, family: str) -> None:
        inspected = lives.failed & (lives.last_working < lives.exit)
        dated = ~inspected
        # Weibull lives of known age have a closed form, which spares a pass over them for every median.
        self.closed: Lives | None = None
        if family == Weibull.name and dated.any():
            self.closed = Lives.of(
                lives.exit[dated], lives.failed[dated], lives.entry[dated], lives.weight[dated]
            )
            dated = np.zeros_like(dated)

        def merged(rows: np.ndarray, *columns: Floats) -> tuple[Floats, np.ndarray]:
            ages, same = np.unique(np.stack(columns, axis=1)[rows], axis=0, return_inverse=True)
            return ages, np.bincount(same.ravel(), lives.weight[rows])

        terms: list[tuple[Callable[..., Floats], np.ndarray, list[Floats]]] = [
            (lambda law, age: law.log_density(age), dated & lives.failed, [lives.exit]),
            (lambda law, age: -law.cumulative_hazard(age), dated & ~lives.failed, [lives.exit]),
            (_log_chance_between, inspected, [lives.last_working, lives.exit]),
            (
                lambda law, age: law.cumulative_hazard(age),
                (dated | inspected) & (lives.entry > 0),
                [lives.entry],
            ),
        ]
        self.terms = [(term, *merged(rows, *columns)) for term, rows, columns in terms if rows.any()]

    def __call__(self, law: Law) -> Floats:
        total = np.zeros(())
        if self.closed is not None and isinstance(law, Weibull):
            total = _weibull_log_likelihood(self.closed, np.ravel(law.shape), np.asarray(law.scale)[..., 0])
        for term, ages, weights in self.terms:
            for first in range(0, len(ages), _ROWS_AT_ONCE):
                part = slice(first, first + _ROWS_AT_ONCE)
                total = total + term(law, *ages[part].T) @ weights[part]
        return total


def _log_chance_between(law: Law, start: Floats, end: Floats) -> Floats:
    before = law.cumulative_hazard(start)
    return log_complement(law.cumulative_hazard(end) - before) - before


def _weibull_log_likelihood(lives: Lives, shapes: Floats, scales: Floats) -> Floats:
    """By (shape, scale), up to a constant."""
    exact = _Conjugate(lives, np.log(shapes))
    log_expected = exact.log_exposure[:, None] - shapes[:, None] * np.log(scales / exact.longest)
    return exact.log_marginal[:, None] + exact.failures * log_expected - np.exp(log_expected)
