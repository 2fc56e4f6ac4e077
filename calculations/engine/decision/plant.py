"""The shape prior that a plant's streams share, learned from a small summary of each (empirical Bayes)."""

from collections.abc import Iterable, Sequence

import numpy as np

from calculations.engine.decision.early import without_early_failures
from calculations.engine.decision.likelihood import slices
from calculations.engine.decision.posterior import can_tell
from calculations.engine.decision.priors import LOG_SHAPES, EngineerPrior, ShapePrior, shape_density
from calculations.engine.laws import Weibull
from calculations.engine.lives import Lives

_LEAST_STREAMS = 3
_LOWEST_LOG_LIKELIHOOD = -50.0

_CENTRES = np.linspace(np.log(0.5), np.log(8), 112)
# Never so narrow that a stream's own lives count for nothing.
_SPREADS = np.geomspace(0.15, 1.0, 20)
# Before any data, plants are taken to differ so that their streams together follow the default prior.
_CENTRE_DOUBT = 0.35
_USUAL_SPREAD = 0.43
_SPREAD_DOUBT = 0.45


def shape_evidence(lives: Lives) -> list[list[float] | None]:
    """For each stream, the log-likelihood of each shape of a fixed grid, or None if it cannot tell."""
    with np.errstate(all="ignore"):
        streams = map(lives.stream, range(len(lives)))
        return [_evidence(without_early_failures(each)) if can_tell(each) else None for each in streams]


def _evidence(lives: Lives) -> list[float] | None:
    log_marginal = slices(lives, LOG_SHAPES, Weibull.name, EngineerPrior()).log_marginal
    # The prior on the rate is exact for lives cut off at a set age. For lives that all end in failure it
    # leans to steep shapes by one power of the shape: slight in one stream, but it adds up over a plant.
    begun = max(float(lives.weight @ (lives.entry == 0)), 1)
    log_marginal -= max(1 - float(lives.censored[0]) / begun, 0) * LOG_SHAPES
    relative = np.maximum(log_marginal - log_marginal.max(), _LOWEST_LOG_LIKELIHOOD)
    return relative.round(4).tolist() if np.isfinite(relative).all() else None


def learn_shape_prior(evidence: Iterable[Sequence[float] | None]) -> ShapePrior:
    """The belief about one more stream, which includes the doubt left about the plant itself."""
    usable = [each for each in evidence if each and len(each) == len(LOG_SHAPES)]
    if len(usable) < _LEAST_STREAMS:
        return ShapePrior()
    likelihoods = np.exp(usable)
    centres, spreads = np.meshgrid(_CENTRES, _SPREADS)
    densities = shape_density(LOG_SHAPES, centres[..., None], spreads[..., None])
    densities /= densities.sum(axis=-1, keepdims=True)
    log_weights = np.array([np.log(likelihoods @ row.T).sum(axis=0) for row in densities])
    log_weights -= ((centres - np.log(ShapePrior().median)) / _CENTRE_DOUBT) ** 2 / 2
    log_weights -= (np.log(spreads / _USUAL_SPREAD) / _SPREAD_DOUBT) ** 2 / 2
    weights = np.exp(log_weights - log_weights.max())
    centre = np.average(centres, weights=weights)
    variance = np.average(spreads**2 + (centres - centre) ** 2, weights=weights)
    return ShapePrior(float(np.exp(centre)), float(np.sqrt(variance)), len(usable))
