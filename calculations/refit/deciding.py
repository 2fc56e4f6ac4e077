"""Fits, decisions and limits for many streams at once. Nothing here writes to the database."""

import datetime as dt
import logging
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from calculations.engine.arrays import Floats
from calculations.engine.decision import Advice, ShapePrior, cost_curve, decide
from calculations.engine.fitting import fit_exponential, fit_weibull
from calculations.engine.limits import Applied, Bounds, Limit, apply_limits
from calculations.engine.lives import Lives
from calculations.models import Stream
from calculations.refit.cases import Case
from calculations.refit.log import WORKS, element_id_of
from directories.models import Strategy

logger = logging.getLogger(__name__)

# Service without a failure is evidence too: this much more of it allows another step.
FURTHER_SERVICE = dt.timedelta(days=30)


@dataclass(frozen=True)
class Step:
    """Where a revision starts. It is not new when the evidence is that of the last one."""

    is_new: bool
    start: float | None
    as_of: dt.datetime


@dataclass(frozen=True)
class Outcome:
    case: Case
    stream: Stream  # not yet saved
    previous: Stream | None
    # Per unit, where the wait for its next work differs from the applied interval.
    first_intervals: Floats | None = None


def decide_streams(
    cases: Sequence[Case], previous: Sequence[Stream | None], prior: ShapePrior
) -> list[Outcome]:
    lives = Lives.joined([case.history.lives for case in cases])
    weibull, exponential = fit_weibull(lives), fit_exponential(lives)
    steps = [_step(case, before) for case, before in zip(cases, previous, strict=True)]
    questions = [case.question(step.start) for case, step in zip(cases, steps, strict=True)]
    outcomes = []
    for index, advice in enumerate(decide(lives, questions, prior)):
        case, step, before = cases[index], steps[index], previous[index]
        if advice.error:
            logger.error("No decision for stream %s of %s: %s", case.key, case.log.group.code, advice.error)
        stream = _describe(case, step, advice, _applied(case, step, advice, before))
        stream.pk = before.pk if before else None
        stream.fit_status, stream.failure_rate = weibull.status[index], _finite(exponential.rate[index])
        for name in ("shape", "scale", "loglik"):
            setattr(stream, name, _finite(getattr(weibull, name)[index]))
        stream.cost_rate, stream.saving_per_year = _money(case, stream, advice, prior)
        outcomes.append(Outcome(case, stream, before))
    return outcomes


def _step(case: Case, before: Stream | None) -> Step:
    until, practice = case.log.observed_until, case.row.current_interval
    # Going back in time, or a newly stated current interval, starts afresh from that interval.
    if before is None or until < before.stepped_as_of - dt.timedelta(days=1):
        return Step(True, practice, until)
    if practice is not None and practice != before.current_interval:
        return Step(True, practice, until)
    same_evidence = (case.settings_digest, case.lives_digest) == (before.settings_digest, before.lives_digest)
    if same_evidence and until < before.stepped_as_of + FURTHER_SERVICE:
        return Step(False, before.stepped_from, before.stepped_as_of)
    # An interval that came only from a limit lapses with it.
    imposed = before.limit in (Limit.MAXIMUM, Limit.RISK_CAP) and before.stepped_from is None
    return Step(True, None if imposed else before.applied_interval, until)


def _applied(case: Case, step: Step, advice: Advice, before: Stream | None) -> Applied:
    if before and not step.is_new and before.decision == advice.decision:
        return Applied(before.applied_interval, Limit(before.limit))
    bounds = Bounds(case.row.min_interval, case.row.max_interval, advice.risk_limit)
    return apply_limits(advice.decision, advice.interval, step.start, bounds)


def _describe(case: Case, step: Step, advice: Advice, applied: Applied) -> Stream:
    lives, money = case.history.lives, case.prices.money
    return Stream(
        group=case.log.group,
        element_id=element_id_of(case.key),
        work=WORKS[case.key.depth],
        strategy=case.strategy,
        units=len(case.log.in_service),
        failures=int(lives.failures[0]),
        censored=int(lives.censored[0]),
        left_out=len(case.history.left_out.unit),
        exposure=float(lives.exposure[0]),
        age_assumed=case.history.age_assumed,
        planned_cost=money.planned.value,
        planned_cost_source=money.planned.source,
        failure_cost=money.failure.value,
        failure_cost_source=money.failure.source,
        decision=advice.decision,
        confidence=advice.confidence,
        interval=advice.interval,
        applied_interval=applied.interval,
        limit=applied.limit,
        current_interval=case.row.current_interval,
        stored_advice=asdict(advice),
        settings_digest=case.settings_digest,
        lives_digest=case.lives_digest,
        stepped_as_of=step.as_of,
        stepped_from=step.start,
    )


def _money(
    case: Case, stream: Stream, advice: Advice, prior: ShapePrior
) -> tuple[float | None, float | None]:
    """The cost rate of the advice, and what the applied interval saves a year against the current one."""
    if advice.loss is None:
        return None, None
    lives, question = case.history.lives, case.money_question(stream.stepped_from)
    in_money = decide(lives, [question], prior)[0] if case.strategy == Strategy.READINESS else advice
    rates = {None: in_money.loss_at_run_to_failure, in_money.interval: in_money.loss}
    wanted = {stream.interval, stream.applied_interval, stream.current_interval}
    missing = [interval for interval in wanted if interval is not None and interval not in rates]
    if missing and (curve := cost_curve(lives, question, missing, prior)):
        rates |= dict(zip(missing, map(_finite, curve.loss), strict=True))
    current, applied = rates.get(stream.current_interval), rates.get(stream.applied_interval)
    if current is None or applied is None or not stream.has_money:
        return rates.get(stream.interval), None
    return rates.get(stream.interval), (current - applied) * case.log.clock_per_day * 365.25 * stream.units


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
