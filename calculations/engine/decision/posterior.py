"""One stream's posterior, as a fixed number of equally likely laws."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats
from calculations.engine.decision import likelihood
from calculations.engine.decision.priors import LOG_SHAPES, EngineerPrior, ShapePrior
from calculations.engine.laws import Exponential, Weibull
from calculations.engine.lives import Lives

LOWER_BOUND_CONFIDENCE = 0.8

_LEAST_FAILURES = 2
_FINE_GRID = np.linspace(0, 1, 40)
_ENOUGH_POINTS = 22
_MAX_ZOOMS = 4


@dataclass(frozen=True)
class Posterior:
    """The draws, as the arguments of `law_like`. Shapes ascend."""

    family: str
    shapes: Floats
    medians: Floats


def can_tell(lives: Lives) -> bool:
    """Whether one stream's own lives bound its law. With none seen working, life has no lower bound."""
    seen_working = ~lives.failed | (lives.last_working > lives.entry)
    return bool(lives.weight @ lives.failed >= _LEAST_FAILURES and seen_working.any())


def posterior(lives: Lives, family: str, plant: ShapePrior, engineer: EngineerPrior) -> Posterior:
    """Needs a failure, or the engineer's mean life."""
    if family == Exponential.name:
        log_shapes = np.zeros(likelihood.DRAWS)
        cut = likelihood.slices(lives, log_shapes[:1], family, engineer)
        return Posterior(family, np.exp(log_shapes), cut.medians(log_shapes))
    prior, grid = engineer.shape_prior(plant), LOG_SHAPES
    for zoom in range(_MAX_ZOOMS + 1):
        cut = likelihood.slices(lives, grid, family, engineer)
        log_density = cut.log_marginal + prior.log_density(grid)
        first, last = likelihood.support(log_density)
        if last - first >= _ENOUGH_POINTS or zoom == _MAX_ZOOMS:
            break
        grid = grid[first] + (grid[last] - grid[first]) * _FINE_GRID
    log_shapes = likelihood.quantiles(grid, log_density, likelihood.SHAPE_LEVELS)
    return Posterior(family, np.exp(log_shapes), cut.medians(log_shapes))


def lower_bound(lives: Lives, prior: ShapePrior | None) -> Posterior:
    """For each likely shape, the Weibull law of the shortest life that the service so far leaves plausible.

    With no prior, the shape is 1.
    """
    shapes = np.ones(likelihood.DRAWS)
    if prior:
        log_density = prior.log_density(LOG_SHAPES)
        shapes = np.exp(likelihood.quantiles(LOG_SHAPES, log_density, likelihood.SHAPE_LEVELS))
    # A failure found at an inspection may have come just after the one before.
    served = np.where(lives.failed & (lives.last_working > lives.entry), lives.last_working, lives.exit)
    most_failures = special.gammaincinv(lives.weight @ lives.failed + 1, LOWER_BOUND_CONFIDENCE)
    log_rates = np.log(most_failures) - likelihood.log_exposure(replace(lives, exit=served), shapes)
    return Posterior(Weibull.name, shapes, likelihood.weibull_medians(served.max(), shapes, log_rates))
