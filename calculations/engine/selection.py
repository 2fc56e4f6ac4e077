"""Which law of life? Weibull, unless another is clearly better by AICc."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.fitting import LawFits, fit_law
from calculations.engine.laws import LAWS, Frechet, Gamma, Law, Lognormal, Normal, Weibull
from calculations.engine.lives import Lives
from calculations.engine.strategies import Strategy

# Clear evidence: this many failures, and a lead in AICc that makes the data 20 times as likely.
LEAST_FAILURES = 10
CLEAR_LEAD = 6.0
# The exponential law is a Weibull law, so it cannot lead by that much.
RIVALS: tuple[type[Law], ...] = (Lognormal, Gamma, Normal, Frechet)


@dataclass(frozen=True)
class Candidate:
    """One law's showing on one stream; NaN where it has no fit, or too few failures for AICc."""

    fits: LawFits
    aicc: float
    weight: float  # Akaike's: its share of the evidence among the laws compared


def aicc(fits: LawFits, lives: Lives) -> Floats:
    """The sample size is the number of failures: splitting or adding short censored lives tells nothing."""
    count = len(fits.parameters)
    spare = np.where(lives.failures > count + 1, lives.failures - count - 1, np.nan)
    return 2 * count - 2 * fits.loglik + 2 * count * (count + 1) / spare


def compare_laws(lives: Lives) -> list[Candidate]:
    """Every law on one stream, best first."""
    fits = [fit_law(kind, lives) for kind in LAWS.values()]
    scores = np.array([aicc(each, lives)[0] for each in fits])
    evidence = np.exp((np.fmin.reduce(scores) - scores) / 2)
    weights = evidence / np.nansum(evidence)
    return [Candidate(fits[i], float(scores[i]), float(weights[i])) for i in np.argsort(scores, stable=True)]


def rivals_for(strategy: Strategy) -> tuple[type[Law], ...]:
    """Lognormal and Frechet hazards sink to zero in the end, so under minimal repair they never renew."""
    return (Gamma, Normal) if strategy is Strategy.MINIMAL else RIVALS


def better_laws(lives: Lives, rivals: Sequence[type[Law]] = RIVALS) -> list[Law | None]:
    """For each stream, the fitted law that clearly beats Weibull, or None to stay with Weibull."""
    chosen: list[Law | None] = [None] * len(lives)
    enough = lives.failures >= LEAST_FAILURES
    if not enough.any():
        return chosen
    part, streams = lives.select(enough), np.flatnonzero(enough)
    # All have two parameters, so a lead in AICc is twice the lead in log-likelihood.
    to_beat = fit_law(Weibull, part).loglik + CLEAR_LEAD / 2
    for kind in rivals:
        fits = fit_law(kind, part, floor=to_beat)
        for index in np.flatnonzero(fits.loglik >= to_beat).tolist():
            # An infinite mean life would make running to failure look free.
            if (law := fits.law(index)) and np.isfinite(law.mean()):
                chosen[streams[index]], to_beat[index] = law, fits.loglik[index]
    return chosen
