"""Questions put to one stream's posterior after the advice: what a change saves, and what a prior weighs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.decision.advice import Question
from calculations.engine.decision.cases import Case, prepare
from calculations.engine.decision.families import law_like
from calculations.engine.decision.posterior import posterior
from calculations.engine.decision.priors import ShapePrior
from calculations.engine.decision.regret import Actions, Losses
from calculations.engine.laws import Exponential
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy, run_to_failure_loss

_NUDGE = 1.2


@dataclass(frozen=True)
class Prospect:
    """What one action leads to."""

    losses: Floats  # under each law of the posterior, so that two actions compare law by law
    failure_probability: float | None  # within one interval


@dataclass(frozen=True)
class Influence:
    """The share of a change in the estimate that the posterior follows; None where none was given."""

    life: float | None
    shape: float | None


@np.errstate(all="ignore")
def prospects(case: Case, policy: Policy, intervals: Sequence[float | None]) -> dict[float | None, Prospect]:
    """For each interval; None is running to failure."""
    planned = [interval for interval in intervals if interval is not None]
    losses, ages = Losses([case.posterior], [policy]), np.array([planned], dtype=float)
    found: dict[float | None, Prospect] = dict(
        zip(planned, map(Prospect, losses.at(ages)[0], losses.risk(ages)[0].tolist()), strict=True)
    )
    if None in intervals and policy.strategy is Strategy.MINIMAL:
        found[None] = Prospect(Actions([case.posterior], [policy], np.array([case.longest])).never[0], None)
    elif None in intervals:
        found[None] = Prospect(run_to_failure_loss(losses.laws, losses.policy)[0, 0], None)
    return found


@np.errstate(all="ignore")
def engineer_influence(lives: Lives, question: Question, plant: ShapePrior) -> Influence:
    """For a stream whose advice rests on an estimate. For normal laws this is the prior's share of precision.

    Unlike that share, it also falls when the lives contradict the estimate.
    """
    if (prior := question.prior) is None or (case := prepare(lives, question, plant)) is None:
        return Influence(None, None)

    def followed(name: str, given: float | None) -> float | None:
        if given is None:
            return None
        centres = []
        for value in (given / _NUDGE, given * _NUDGE):
            draws = posterior(case.lives, question.family, plant, replace(prior, **{name: value}))  # type: ignore[arg-type]
            laws = law_like(question.family, draws.shapes, draws.medians)
            centres.append(np.median(np.log(draws.shapes if name == "shape" else laws.mean())))
        share = (centres[1] - centres[0]) / (2 * np.log(_NUDGE))
        return float(np.clip(share, 0, 1)) if np.isfinite(share) else None

    has_shape = (prior.shape or prior.wear_out) and question.family != Exponential.name
    shape = prior.shape_prior(plant).median if has_shape else None
    return Influence(followed("mean_life", prior.mean_life), followed("shape", shape))
