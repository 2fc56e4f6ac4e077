"""From each stream's lives and question to its advice."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from calculations.engine.arrays import Floats
from calculations.engine.decision.advice import Advice, Basis, Confidence, Curve, Estimate, Question
from calculations.engine.decision.likelihood import DRAWS
from calculations.engine.decision.plant import LEAST_FAILURES
from calculations.engine.decision.posterior import Posterior, lower_bound, posterior
from calculations.engine.decision.priors import EngineerPrior, ShapePrior
from calculations.engine.decision.regret import Actions
from calculations.engine.laws import Exponential
from calculations.engine.limits import DEAD_BAND, Decision
from calculations.engine.lives import Lives
from calculations.engine.strategies import Strategy, loss

# The share that planned work must be expected to save. The gap between the two stops flapping.
GAIN_TO_START = 0.01
GAIN_TO_KEEP = 0.003
# A lower bound supports no interval beyond this many times the longest age seen.
FURTHEST_REACH = 1.5
# Each label needs at least so many failures, and at most so much expected regret.
_LABELS = ((Confidence.HIGH, 10, 0.02), (Confidence.MODERATE, 4, 0.06))
# The 5%, 50% and 95% points among the sorted draws.
_RANKS = [round(share * DRAWS - 0.5) for share in (0.05, 0.5, 0.95)]
_TOO_LITTLE = Advice(Decision.INSUFFICIENT_DATA, Basis.TOO_LITTLE_DATA)


def decide(
    lives: Lives, questions: Sequence[Question], plant_prior: ShapePrior | None = None
) -> list[Advice]:
    """One advice per stream, before limits. A stream that cannot be worked out gets the basis ERROR."""
    if len(questions) != len(lives):
        raise ValueError(f"{len(questions)} questions for {len(lives)} streams")
    plant = plant_prior or ShapePrior()
    advice = []
    for index, question in enumerate(questions):
        try:
            # The far corners of a grid overflow harmlessly; what is reported is checked.
            with np.errstate(all="ignore"):
                advice.append(_advise(lives.stream(index), question, plant))
        except (ArithmeticError, LookupError, RuntimeError, TypeError, ValueError) as error:
            advice.append(Advice(Decision.INSUFFICIENT_DATA, Basis.ERROR, error=repr(error)))
    return advice


def cost_curve(
    lives: Lives, question: Question, intervals: ArrayLike, plant_prior: ShapePrior | None = None
) -> Curve | None:
    """For one stream, under the posterior that `decide` uses; None if there is none."""
    ages = np.atleast_1d(np.asarray(intervals, dtype=float))
    if not (np.isfinite(ages) & (ages > 0)).all():
        raise ValueError("intervals must be finite and above zero")
    with np.errstate(all="ignore"):
        basis = _basis(lives, question)
        if basis is Basis.TOO_LITTLE_DATA:
            return None
        laws = _belief(lives, question, plant_prior or ShapePrior(), basis).laws
        losses = loss(laws, ages, question.policy)
        low, _, high = np.sort(losses, axis=0)[_RANKS]
        return Curve(losses.mean(axis=0), low, high, laws.failure_probability(ages).mean(axis=0))


def _check(lives: Lives, question: Question) -> None:
    policy, prior = question.policy, question.prior or EngineerPrior()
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


def _basis(lives: Lives, question: Question) -> Basis:
    _check(lives, question)
    prior = question.prior or EngineerPrior()
    if lives.weight @ lives.failed >= LEAST_FAILURES:
        return Basis.DATA_AND_ENGINEER if prior.mean_life or prior.wear_out or prior.shape else Basis.DATA
    if prior.mean_life:
        return Basis.ENGINEER
    return Basis.LOWER_BOUND if question.current and len(lives.exit) else Basis.TOO_LITTLE_DATA


def _belief(lives: Lives, question: Question, plant: ShapePrior, basis: Basis) -> Posterior:
    engineer = question.prior or EngineerPrior()
    if basis is not Basis.LOWER_BOUND:
        return posterior(lives, question.family, plant, engineer)
    return lower_bound(lives, None if question.family == Exponential.name else engineer.shape_prior(plant))


def _advise(lives: Lives, question: Question, plant: ShapePrior) -> Advice:
    basis = _basis(lives, question)
    if basis is Basis.TOO_LITTLE_DATA:
        return _TOO_LITTLE
    belief = _belief(lives, question, plant, basis)
    longest = float(lives.exit.max(initial=0))
    actions = Actions(belief, question.policy, longest)
    interval = _worthwhile_interval(actions, question)
    if basis is Basis.LOWER_BOUND:
        interval = min(interval or math.inf, FURTHEST_REACH * longest)
    limit = actions.risk_limit(question.risk_cap) if question.risk_cap else None
    capped = limit is not None and (interval is None or interval > limit)
    if capped:
        interval = limit
    if basis is Basis.LOWER_BOUND and (interval or 0) < (question.current or 0) * (1 + DEAD_BAND):
        return _TOO_LITTLE
    advice = _describe(actions, belief, question, interval, basis, float(lives.weight @ lives.failed))
    if limit is None:
        return advice
    # Intervals beyond the cap are not on offer, however cheap.
    high = min(advice.near_best_high or math.inf, limit)
    return replace(advice, risk_limit=limit, risk_capped=capped, near_best_high=high)


def _worthwhile_interval(actions: Actions, question: Question) -> float | None:
    interval = actions.best_interval()
    needed = GAIN_TO_START if question.current is None else GAIN_TO_KEEP
    return interval if interval and actions.gain(actions.losses_at(interval)) >= needed else None


def _describe(
    actions: Actions,
    belief: Posterior,
    question: Question,
    interval: float | None,
    basis: Basis,
    failures: float,
) -> Advice:
    advised, current = actions.losses_at(interval), actions.losses_at(question.current)
    expected, regret = float(advised.mean()), actions.regret(advised)
    if not math.isfinite(expected + regret):
        raise ArithmeticError("the expected loss is not finite")
    # A patched item that wears out fails ever faster, so never renewing it has no long-run cost.
    endless = question.policy.strategy is Strategy.MINIMAL and actions.best_interval() is not None
    endless = endless and interval is not None
    no_baseline = endless and question.current is None
    low, high = actions.near_best(interval, expected)
    mean_life = _estimate(actions.laws.mean())
    bounded = basis is Basis.LOWER_BOUND
    estimated = (
        {}
        if bounded
        else {
            "regret": regret,
            "parameters": {name: _estimate(draws) for name, draws in belief.laws.parameters().items()},
            "mean_life": mean_life,
            "b10": _estimate(belief.laws.quantile(0.1)),
            "best_interval": _estimate(actions.best_intervals),
            "saving": None if no_baseline else _estimate(current - advised),
        }
    )
    return Advice(
        decision=Decision.RUN_TO_FAILURE if interval is None else Decision.INTERVAL,
        basis=basis,
        confidence=next(
            (label for label, least, most in _LABELS if failures >= least and regret <= most), Confidence.LOW
        ),
        interval=interval,
        loss=expected,
        loss_at_current=None if no_baseline else _finite(current.mean()),
        loss_at_run_to_failure=None if endless else _finite(actions.never.mean()),
        near_best_low=low,
        near_best_high=high,
        failure_probability=actions.risk(interval) if interval else None,
        failure_probability_at_current=actions.risk(question.current) if question.current else None,
        family=belief.typical.name,
        law_parameters={name: float(value) for name, value in belief.typical.parameters().items()},
        least_mean_life=mean_life.median if bounded else None,
        **estimated,
    )


def _estimate(draws: Floats) -> Estimate:
    return Estimate(*map(_finite, np.sort(draws, axis=None)[_RANKS].tolist()))


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
