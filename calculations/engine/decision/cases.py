"""One stream made ready for a decision: checked, and with the posterior that its evidence allows."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from calculations.engine.decision.advice import Basis, Question
from calculations.engine.decision.early import without_early_failures
from calculations.engine.decision.families import law_like
from calculations.engine.decision.posterior import Posterior, can_tell, lower_bound, posterior
from calculations.engine.decision.priors import EngineerPrior, ShapePrior
from calculations.engine.laws import Exponential
from calculations.engine.lives import Lives
from calculations.engine.strategies import Strategy

_NO_ESTIMATE = EngineerPrior()


@dataclass(frozen=True)
class Case:
    question: Question
    basis: Basis
    posterior: Posterior
    lives: Lives  # those behind the posterior
    early_failures: int  # left out of them

    @property
    def failures(self) -> float:
        return float(self.lives.weight @ self.lives.failed)

    @property
    def longest(self) -> float:
        return float(self.lives.exit.max(initial=0))

    @property
    def kind(self) -> tuple[str, str, bool]:
        """Cases of one kind follow the same formulas."""
        policy = self.question.policy
        return self.posterior.family, policy.strategy, policy.mission_time > 0

    def risk_limit(self) -> float:
        """The longest interval within which the chance of a failure meets the cap."""
        if (cap := self.question.risk_cap) is None:
            return math.inf
        laws = law_like(self.posterior.family, self.posterior.shapes, self.posterior.medians)
        each = np.log(np.maximum(laws.quantile(cap), 1e-300))
        root = optimize.brentq(
            lambda log_age: laws.failure_probability(np.exp(log_age)).mean() - cap,
            each.min() - 1,
            each.max() + 1,
        )
        # Rounding must not leave the limit on the wrong side of the cap.
        return math.exp(root - 1e-9)


def prepare(lives: Lives, question: Question, plant: ShapePrior) -> Case | None:
    """None if there is too little to go on."""
    _check(lives, question)
    if question.policy.mission_time and question.policy.strategy != Strategy.READINESS:
        question = replace(question, policy=replace(question.policy, mission_time=0.0))
    engineer, failures = question.prior or _NO_ESTIMATE, float(lives.weight @ lives.failed)
    if question.family != Exponential.name:  # a constant rate counts every failure
        lives = without_early_failures(lives)
    if can_tell(lives):
        estimated = engineer.mean_life or engineer.wear_out or engineer.shape
        basis = Basis.DATA_AND_ENGINEER if estimated else Basis.DATA
    elif engineer.mean_life:
        basis = Basis.ENGINEER
    elif question.current and len(lives.exit):
        basis = Basis.LOWER_BOUND
    else:
        return None
    if basis is Basis.LOWER_BOUND:
        belief = lower_bound(
            lives, None if question.family == Exponential.name else engineer.shape_prior(plant)
        )
    else:
        belief = posterior(lives, question.family, plant, engineer)
    return Case(question, basis, belief, lives, round(failures - float(lives.weight @ lives.failed)))


def _check(lives: Lives, question: Question) -> None:
    policy, prior = question.policy, question.prior or _NO_ESTIMATE
    amounts = {
        "planned cost": policy.planned,
        "failure cost": policy.failure,
        "current interval": question.current,
        "risk cap": question.risk_cap,
        "estimated mean life": prior.mean_life,
        "estimated shape": prior.shape,
    }
    for name, amount in amounts.items():
        if amount is not None and not 0 < amount < math.inf:
            raise ValueError(f"the {name} must be finite and above zero")
    if question.risk_cap is not None and question.risk_cap >= 1:
        raise ValueError("the risk cap must be below 1")
    if not 0 <= policy.mission_time < math.inf:
        raise ValueError("the mission time must be finite and not negative")
    ordered = (lives.entry >= 0) & (lives.entry < lives.exit) & (lives.weight > 0)
    if not (ordered & np.isfinite(lives.exit * lives.weight)).all():
        raise ValueError("every life needs a weight above zero and a finite exit after its entry")
