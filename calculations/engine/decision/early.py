"""Failures so soon after a renewal that they are another matter: a repair that did not hold, a bad fitting.

One law cannot describe both them and wear. Left in, one or two flatten the shape, and so end planned work
on a part that clearly wears out.
"""

import numpy as np
from scipy import special

from calculations.engine.decision.families import law_like
from calculations.engine.decision.posterior import can_tell, posterior
from calculations.engine.decision.priors import EngineerPrior, ShapePrior
from calculations.engine.laws import Weibull
from calculations.engine.lives import Lives

_EARLY_SHARE_OF_LIFE = 0.05
_SIGNIFICANCE = 1e-4


def settling_age(lives: Lives) -> float:
    """A failure up to this age is early. Lives weigh by their service, so a burst does not shorten it."""
    service = lives.weight * (lives.exit - lives.entry)
    return float(_EARLY_SHARE_OF_LIFE * (service @ lives.exit) / service.sum())


def without_early_failures(lives: Lives) -> Lives:
    """One stream, observed only from a later age if its other lives cannot explain its earliest failures."""
    if not lives.failed.any():
        return lives
    settled = settling_age(lives)
    kept = lives.exit > settled
    if not (early := lives.failed & ~kept).any():
        return lives
    entry, last_working = np.maximum(lives.entry, settled), np.maximum(lives.last_working, settled)
    rest = Lives.of(*(each[kept] for each in (lives.exit, lives.failed, entry, lives.weight, last_working)))
    if not can_tell(rest):
        return lives
    draws, age = posterior(rest, Weibull.name, ShapePrior(), EngineerPrior()), lives.exit[early].max()
    hazards = law_like(Weibull.name, draws.shapes, draws.medians).cumulative_hazard(age)
    expected = hazards * (lives.weight @ (lives.entry < age))
    chance_of_so_many = special.gammainc(lives.weight @ early, expected).mean()
    return rest if chance_of_so_many < _SIGNIFICANCE else lives
