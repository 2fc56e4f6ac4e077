"""Fits, decisions and limits for many streams at once. Nothing here writes to the database."""

import datetime as dt
import logging
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from calculations.approvals.controls import Controls
from calculations.engine.arrays import Floats
from calculations.engine.decision import Advice, ShapePrior
from calculations.engine.fitting import fit_exponential, fit_weibull
from calculations.engine.limits import Applied, Bounds, Limit, apply_limits
from calculations.engine.lives import Lives
from calculations.models import Stream
from calculations.models.streams import Control
from calculations.refit.answers import answers
from calculations.refit.cases import Case
from calculations.refit.findings import note_findings
from calculations.refit.log import WORKS, element_id_of
from calculations.refit.savings import finite, note_prospects
from calculations.refit.unit_waits import first_intervals, unit_waits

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
    outcomes, controls = [], Controls({case.log.group.pk for case in cases})
    for index, answer in enumerate(answers(cases, [step.start for step in steps], prior)):
        case, step, before, advice = cases[index], steps[index], previous[index], answer.advice
        if advice.error:
            logger.error("No decision for stream %s of %s: %s", case.key, case.log.group.code, advice.error)
        proposed = _proposed(case, step, advice, before)
        in_force = controls.in_force(case, advice, proposed, before)
        stream = _describe(case, step, advice, in_force.applied)
        stream.proposed_interval, stream.proposed_limit = proposed.interval, proposed.limit
        stream.control, stream.note, stream.verdict_id = in_force.control, in_force.note, in_force.verdict_id
        stream.pk = before.pk if before else None
        stream.fit_status = weibull.status[index]
        stream.plain_failure_rate = finite(exponential.rate[index])
        for name in ("shape", "scale", "loglik"):
            setattr(stream, name, finite(getattr(weibull, name)[index]))
        note_findings(stream, answer, weibull.law(index))
        note_prospects(stream, answer)
        stream.unit_waits = unit_waits(stream, answer, before, keep=not step.is_new)
        outcomes.append(Outcome(case, stream, before, first_intervals(stream, case)))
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
    # An override is no step of the calculation, which goes on beside it.
    start = before.proposed_interval if before.control == Control.OVERRIDDEN else before.applied_interval
    return Step(True, None if imposed else start, until)


def _proposed(case: Case, step: Step, advice: Advice, before: Stream | None) -> Applied:
    if before and not step.is_new and before.decision == advice.decision:
        return Applied(before.proposed_interval, Limit(before.proposed_limit))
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
        basis=advice.basis,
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
