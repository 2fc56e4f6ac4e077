"""From a virtual-age fit to advice in the form of the default decision. The fit is taken as true."""

import math
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from calculations.engine.decision import Advice, Basis, Confidence
from calculations.engine.decision.comparing import Prospect
from calculations.engine.decision.regret import NEAR_BEST
from calculations.engine.imperfect.fitting import VirtualAgeFit
from calculations.engine.imperfect.model import ImperfectRepair
from calculations.engine.imperfect.planning import best_interval, loss, run_to_failure_loss
from calculations.engine.limits import Decision
from calculations.engine.strategies import Policy

# Three parameters are taken as known, so confidence is never high.
FAILURES_FOR_MODERATE = 20
_AROUND = np.geomspace(1 / 4, 4, 97)


class Verdict(StrEnum):
    """Whether a fit is one to plan from, or the first reason why not."""

    USABLE = "usable"
    NO_FIT = "no_fit"
    NO_WEAR_OUT = "no_wear_out"
    MAY_RESTORE_NOTHING = "may_restore_nothing"


def verdict_on(fit: VirtualAgeFit) -> Verdict:
    if fit.model is None:
        return Verdict.NO_FIT
    if fit.model.law.shape <= 1:
        return Verdict.NO_WEAR_OUT
    return Verdict.USABLE if fit.beats_minimal_repair else Verdict.MAY_RESTORE_NOTHING


def advise(model: ImperfectRepair, failures: float, policy: Policy, risk_limit: float | None) -> Advice:
    cheapest, limit = best_interval(model, policy).interval or math.inf, risk_limit or math.inf
    interval = min(cheapest, limit) if min(cheapest, limit) < math.inf else None
    found = prospects(model, policy, [interval, None])
    expected, never = float(found[interval].losses[0]), float(found[None].losses[0])
    low = high = None
    if interval:
        near = np.flatnonzero(loss(model, interval * _AROUND, policy) <= expected * (1 + NEAR_BEST))
        low, high = (min(float(interval * _AROUND[end]), limit) for end in near[[0, -1]])
    return Advice(
        decision=Decision.INTERVAL if interval else Decision.RUN_TO_FAILURE,
        basis=Basis.DATA,
        confidence=Confidence.MODERATE if failures >= FAILURES_FOR_MODERATE else Confidence.LOW,
        interval=interval,
        loss=expected,
        loss_at_run_to_failure=never if math.isfinite(never) else None,
        near_best_low=low,
        near_best_high=None if never <= expected * (1 + NEAR_BEST) and not risk_limit else high,
        failure_probability=found[interval].failure_probability,
        risk_limit=risk_limit,
        risk_capped=limit < cheapest,
        family=model.law.name,
        law_parameters={name: float(value) for name, value in model.law.parameters().items()},
    )


def prospects(
    model: ImperfectRepair, policy: Policy, intervals: Sequence[float | None]
) -> dict[float | None, Prospect]:
    """As for the default decision, with a single law in place of the posterior."""
    return {
        interval: Prospect(np.array([run_to_failure_loss(model, policy)]), None)
        if interval is None
        else Prospect(np.ravel(loss(model, interval, policy)), float(model.law.failure_probability(interval)))
        for interval in intervals
    }
