"""The likelihood of lives under any law, and its maximum for the laws that have no shortcut."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints, Real
from calculations.engine.laws import Frechet, Gamma, Law, Lognormal, Normal, Weibull, log_complement
from calculations.engine.lives import Lives

# Each law from a typical life and a relative spread. In their logs every likelihood is nearly quadratic.
_FORMS: dict[type[Law], Callable[[Floats, Floats], Law]] = {
    Weibull: lambda life, spread: Weibull(1 / spread, life),
    Lognormal: lambda life, spread: Lognormal(np.log(life), spread),
    Gamma: lambda life, spread: Gamma(1 / spread**2, life * spread**2),
    Normal: lambda life, spread: Normal(life * (1 - spread**2), life * spread),
    Frechet: lambda life, spread: Frechet(1 / spread, life),
}
# Where to start from a Weibull fit: the shift of the log of the life, and the spread, both times its shape.
_STARTS = {
    Weibull: (0, 1),
    Lognormal: (-0.35, 1.3),
    Gamma: (-0.1, 1),
    Normal: (-0.1, 1),
    Frechet: (-0.9, 1.5),
}
_LOG_SPREAD_RANGE = np.log([1e-3, 30])
_DIFFERENCE = 1e-3
_STENCIL = _DIFFERENCE * np.array([[0, 1, -1, 0, 0, 1, -1], [0, 0, 0, 1, -1, 1, -1]])
# Both per failure. A flatter top is a plateau or a ridge, on which the data fix no parameters.
_LEAST_GAIN = 1e-11
_LEAST_CURVATURE = 1e-4
_MAX_STEPS = 80
# Allowance for the top lying higher than a Newton step promises: twice the promise, and this much more.
_MARGIN = 0.5
_PLACES = 16


def found_at_inspection(lives: Lives) -> Bools:
    """Failures known only to lie in a gap. One too narrow to compute with counts as an exact age."""
    return lives.failed & (lives.last_working < lives.exit * (1 - 1e-6))


def at_midpoints(lives: Lives) -> Lives:
    """Every failure found at an inspection put in the middle of its gap."""
    ages = np.where(lives.failed, (lives.last_working + lives.exit) / 2, lives.exit)
    return replace(lives, exit=ages, last_working=ages)


def spread_over_gaps(lives: Lives, law: Law) -> tuple[Lives, Ints]:
    """One stream with exact ages only, and the row that each new row came from.

    A failure found at an inspection is shared among ages in its gap that `law` makes equally likely.
    """
    inspected = found_at_inspection(lives)
    copies = np.where(inspected, _PLACES, 1)
    row = np.repeat(np.arange(len(copies)), copies)
    before = law.cumulative_hazard(lives.last_working[inspected])[:, None]
    chance = -np.expm1(before - law.cumulative_hazard(lives.exit[inspected])[:, None])
    places = law.age_at_hazard(before - np.log1p(-chance * (np.arange(_PLACES) + 0.5) / _PLACES))
    ages = lives.exit[row]
    ages[inspected[row]] = places.ravel()
    ages = np.clip(ages, lives.last_working[row], lives.exit[row])
    return Lives.of(ages, lives.failed[row], lives.entry[row], (lives.weight / copies)[row]), row


def log_likelihood(law: Law, lives: Lives) -> Floats:
    """One value per stream. Parameters are scalars, or have a row per stream; their columns are kept."""
    given = np.broadcast_arrays(*law.parameters().values())
    parameters = [np.broadcast_to(each, len(lives)) if each.ndim == 0 else each for each in given]
    columns = parameters[0].shape[1:]
    owner = lives.spread(np.arange(len(lives)))

    def of_rows(chosen: Bools) -> Law:
        return type(law)(*(each[owner[chosen]] for each in parameters))

    def upright(per_row: Floats) -> Floats:
        return per_row.reshape(-1, *(1 for _ in columns))

    def hazard(chosen: Bools, ages: Floats) -> Floats:
        return of_rows(chosen).cumulative_hazard(upright(ages[chosen]))

    inspected, late = found_at_inspection(lives), lives.entry > 0
    exact = lives.failed & ~inspected
    terms = np.empty((len(owner), *columns))
    terms[exact] = of_rows(exact).log_density(upright(lives.exit[exact]))
    terms[~exact] = -hazard(~exact, lives.last_working)
    if inspected.any():
        terms[inspected] += log_complement(hazard(inspected, lives.exit) + terms[inspected])
    if late.any():
        terms[late] += hazard(late, lives.entry)
    return lives.reduce(np.add, upright(lives.weight) * terms)


def maximise(kind: type[Law], lives: Lives, start: Weibull, floor: Real = -np.inf) -> tuple[Law, Floats]:
    """The most likely law of each stream and its log-likelihood; NaN where there is no maximum.

    Newton steps within a trust radius, on all unfinished streams at once. Each stream needs a failure.
    One whose top is plainly below `floor` is given up early, also with NaN.
    """
    shift, widening = _STARTS[kind]
    shape = np.clip(start.shape, 0.2, 200)
    best = np.stack([np.log(start.scale) + shift / shape, np.log(widening / shape)], axis=1)
    values = np.full((len(lives), _STENCIL.shape[1]), -np.inf)
    floors = (floor - _MARGIN) / lives.failures
    trial, radius = best.copy(), np.ones(len(lives))
    moving, peaked = np.ones(len(lives), dtype=bool), np.zeros(len(lives), dtype=bool)
    # Trial points may overflow; they then score NaN or -inf and are turned down.
    with np.errstate(all="ignore"):
        for _ in range(_MAX_STEPS):
            if not len(active := np.flatnonzero(moving)):
                break
            tried = _around(kind, lives.select(moving), trial[active])
            better = np.isfinite(tried).all(axis=1) & (tried[:, 0] >= values[active, 0])
            best[active[better]], values[active[better]] = trial[active[better]], tried[better]
            radius[active] = np.where(better, np.minimum(2 * radius[active], 2), radius[active] / 4)
            step, gain, curvature = _newton(np.nan_to_num(values[active], neginf=0.0))
            length = np.hypot(*step.T)
            radius[active] = np.where(better, radius[active], np.minimum(radius[active], length / 4))
            step *= np.fmin(1, radius[active] / length)[:, None]
            step[:, 0] *= np.exp(best[active, 1])
            trial[active] = best[active] + step
            inside = (best[active, 1] > _LOG_SPREAD_RANGE[0]) & (best[active, 1] < _LOG_SPREAD_RANGE[1])
            # Rounding may stall a stream just short of the tolerance, which is still the top.
            peaked[active] = inside & (gain < 1e3 * _LEAST_GAIN) & (curvature > _LEAST_CURVATURE)
            hopeless = (curvature > 0) & (values[active, 0] + 2 * gain < floors[active])
            moving[active] = inside & ~hopeless & (gain > _LEAST_GAIN) & (radius[active] > 1e-6)
        best[~peaked] = np.nan
        return _FORMS[kind](*np.exp(best.T)), np.where(peaked, values[:, 0] * lives.failures, np.nan)


def _around(kind: type[Law], lives: Lives, centre: Floats) -> Floats:
    """Log-likelihood per failure on the stencil. The life moves in units of the spread."""
    log_life, log_spread = centre[:, :1], centre[:, 1:]
    life = np.exp(log_life + np.exp(log_spread) * _STENCIL[0])
    law = _FORMS[kind](life, np.exp(log_spread + _STENCIL[1]))
    return log_likelihood(law, lives) / lives.failures[:, None]


def _newton(values: Floats) -> tuple[Floats, Floats, Floats]:
    """An uphill step, the gain that it promises, and the least downward curvature."""
    _, right, left, up, down, both_up, both_down = (values - values[:, :1]).T
    slope = np.stack([right - left, up - down], axis=1) / (2 * _DIFFERENCE)
    mixed = (both_up + both_down - right - left - up - down) / 2
    bend = -np.stack([right + left, mixed, mixed, up + down], axis=1).reshape(-1, 2, 2) / _DIFFERENCE**2
    curvatures, axes = np.linalg.eigh(np.nan_to_num(bend))
    along = np.einsum("sij,si->sj", axes, slope)
    moves = along / np.maximum(np.abs(curvatures), 1e-8)
    return np.einsum("sij,sj->si", axes, moves), (along * moves).sum(axis=1) / 2, curvatures[:, 0]
