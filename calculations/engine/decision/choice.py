"""The action for each of a batch of cases, and the figures that explain it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.decision.advice import Advice, Basis, Confidence, Estimate
from calculations.engine.decision.cases import Case
from calculations.engine.decision.likelihood import DRAWS
from calculations.engine.decision.regret import Actions
from calculations.engine.limits import DEAD_BAND, MAX_STEP, Decision
from calculations.engine.strategies import Strategy

TOO_LITTLE_DATA = Advice(Decision.INSUFFICIENT_DATA, Basis.TOO_LITTLE_DATA)
# The share that planned work must be expected to save. The gap between the two stops flapping.
GAIN_TO_START = 0.01
GAIN_TO_KEEP = 0.003
# A lower bound supports one step beyond the longest age seen; the next waits until a unit gets there.
FURTHEST_REACH = MAX_STEP
# Each label needs at least so many failures, and at most so much expected regret.
_LABELS = ((Confidence.HIGH, 10, 0.02), (Confidence.MODERATE, 4, 0.06), (Confidence.LOW, 0, math.inf))
# Beyond these, the likelier cause is a fault in the log, such as planned work entered as failures.
_BELIEVABLE_SHAPES = 0.3, 20.0
_RANKS = np.array([0.05, 0.5, 0.95]) * DRAWS - 0.5


def band(draws: Floats) -> Floats:
    """The 5%, 50% and 95% points along the last axis. Draws may be infinite."""
    ordered, below, share = np.sort(draws), _RANKS.astype(int), _RANKS % 1
    return (1 - share) * ordered[..., below] + share * ordered[..., below + 1]


def advise(cases: Sequence[Case]) -> list[Advice]:
    """The cases are of one kind."""
    longest = np.array([case.longest for case in cases])
    current = np.array([case.question.current or np.inf for case in cases])
    limit = np.array([case.risk_limit() for case in cases])
    bounded = np.array([case.basis is Basis.LOWER_BOUND for case in cases])
    actions = Actions([case.posterior for case in cases], [case.question.policy for case in cases], longest)

    cheapest, relative_gain = actions.best_interval()
    gain = 1 - actions.of(cheapest).mean(axis=1) / actions.never.mean(axis=1)
    starting, minimal = np.isinf(current), actions.policy.strategy is Strategy.MINIMAL
    # New work must pay by both measures. So must minimal repair, where a few steep laws swell the mean.
    gain = np.where(starting | minimal, np.minimum(gain, relative_gain), gain)
    pays = gain >= np.where(starting, GAIN_TO_START, GAIN_TO_KEEP)
    cheapest = np.minimum(
        np.where(pays, cheapest, np.inf), np.where(bounded, FURTHEST_REACH * longest, np.inf)
    )
    interval = np.minimum(cheapest, limit)
    # A patched item that wears out fails ever faster, so never renewing it has no long-run cost.
    endless = pays & minimal

    advised, in_force = actions.of(interval), actions.of(current)
    in_force[endless & np.isinf(current)] = np.inf
    expected = advised.mean(axis=1)
    low, high = actions.near_best(interval, expected)
    both = np.stack([interval, current], axis=1)
    risk = np.where(np.isinf(both), np.inf, actions.risk(both))
    figures = {
        "interval": interval,
        "loss": expected,
        "loss_at_current": in_force.mean(axis=1),
        "loss_at_run_to_failure": np.where(endless, np.inf, actions.never.mean(axis=1)),
        "regret": actions.regret(advised),
        "near_best_low": low,
        "near_best_high": np.minimum(high, limit),
        "failure_probability": risk[:, 0],
        "failure_probability_at_current": risk[:, 1],
        "risk_limit": limit,
        "risk_capped": limit < cheapest,
    }
    estimates = {
        "mean_life": band(actions.laws.mean()[:, 0]),
        "b10": band(actions.laws.quantile(0.1)[:, 0]),
        "best_interval": band(actions.best_by_draw),
        "saving": band(in_force - advised),
    }
    parameters = {name: band(np.asarray(draws)[:, 0]) for name, draws in actions.laws.parameters().items()}
    tables = (figures, estimates, parameters, actions.typical.parameters())
    return [_advice(*row) for row in zip(cases, *map(_by_stream, tables), strict=True)]


def _by_stream(columns: dict[str, Any]) -> list[dict[str, Any]]:
    """Plain Python values, with None for all that is not finite."""
    plain = (
        np.where(np.isfinite(each), each.astype(object), np.array(None)).tolist() for each in columns.values()
    )
    return [dict(zip(columns, row, strict=True)) for row in zip(*plain, strict=True)]


def _advice(
    case: Case,
    figures: dict[str, Any],
    estimates: dict[str, Any],
    parameters: dict[str, Any],
    law: dict[str, Any],
) -> Advice:
    interval, regret = figures["interval"], figures["regret"]
    if None in (figures["loss"], regret, *law.values()):
        raise ArithmeticError("the expected loss is not finite")
    if case.basis is not Basis.LOWER_BOUND:
        figures |= {name: Estimate(*ends) for name, ends in estimates.items()}
        figures["parameters"] = {name: Estimate(*ends) for name, ends in parameters.items()}
        if figures["loss_at_current"] is None:
            figures["saving"] = None
    elif interval >= (case.question.current or math.inf) * (1 + DEAD_BAND):
        figures |= {"regret": None, "least_mean_life": estimates["mean_life"][1]}
    else:
        return TOO_LITTLE_DATA
    return Advice(
        decision=Decision.RUN_TO_FAILURE if interval is None else Decision.INTERVAL,
        basis=case.basis,
        confidence=_confidence(case, regret),
        family=case.posterior.family,
        law_parameters=law,
        early_failures=case.early_failures,
        **figures,
    )


def _confidence(case: Case, regret: float) -> Confidence:
    lowest, highest = _BELIEVABLE_SHAPES
    if not lowest < case.posterior.shapes[DRAWS // 2] < highest:
        return Confidence.LOW
    return next(label for label, least, most in _LABELS if case.failures >= least and regret <= most)
