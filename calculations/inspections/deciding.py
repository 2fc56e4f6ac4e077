"""Which policy is in force for an inspection. Nothing here writes to the database."""

import datetime as dt
import logging
from dataclasses import asdict, dataclass, replace

import numpy as np

from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.policies import InspectionPolicy
from calculations.engine.limits import DEAD_BAND, MAX_STEP
from calculations.inspections.evidence import Evidence
from calculations.inspections.knowledge import ENGINE_ERRORS, FEW_FAILURES, Knowledge, Option
from calculations.inspections.models import Inspection, InspectionAnswers, InspectionChange
from calculations.inspections.terms import Cause, Held, LifeBasis, Reason
from calculations.refit.deciding import FURTHER_SERVICE

logger = logging.getLogger(__name__)

# A policy is not given up for one that saves less than this share.
NEAR_BEST = 0.02
CURRENT = InspectionPolicy.CURRENT


@dataclass(frozen=True)
class Decision:
    inspection: Inspection
    is_new: bool = False
    change: InspectionChange | None = None


def decide(evidence: Evidence, stored: Inspection | None) -> Decision:
    before = stored if stored and stored.as_of else None
    if before and evidence.has_pace and not before.stored_knowledge["has_pace"]:
        before = None  # what rested on a guessed pace is nothing to step from
    cause = _cause(evidence, before)
    if before and cause is None:
        return Decision(before)
    row = evidence.row
    same_practice = before and before.stored_knowledge["current_interval"] == (
        row.current_interval or row.max_interval
    )
    last = before if same_practice and cause != Cause.EARLIER_END else None
    known = evidence.knowledge()
    try:
        with np.errstate(all="ignore"):
            option, reason, held = _choose(known, evidence.answers, last)
    except ENGINE_ERRORS:
        logger.exception("No inspection policy for cost row %s.", row.pk)
        known = replace(known, basis=LifeBasis.NONE.value, family=None, rate=None, shocks=None, horizon=None)
        option, reason, held = known.option(CURRENT), Reason.ERROR, ""
    after = Inspection(
        id=row.pk,
        cost=row,
        reason=reason,
        held=held or (Held.STATUTE if option and option.is_held else ""),
        stored_knowledge=asdict(known),
        settings_digest=evidence.settings_digest,
        lives_digest=evidence.lives_digest,
        as_of=evidence.log.observed_until,
    )
    if option:
        after.policy, after.first_gap, after.mean_gap = option.policy, option.first_gap, option.mean_gap
        after.ages, after.repeating = option.plan.checks.ages.tolist(), option.plan.checks.repeating
        after.cost_per_year = option.cost_per_year
        after.availability = None if known.shows_itself else option.availability
    return Decision(
        after, True, _change(before or _practice(row.current_interval), after, cause or Cause.FIRST)
    )


def _cause(evidence: Evidence, before: Inspection | None) -> Cause | None:
    until = evidence.log.observed_until
    if before is None or before.as_of is None:
        return Cause.FIRST
    if until < before.as_of - dt.timedelta(days=1):
        return Cause.EARLIER_END
    if evidence.settings_digest != before.settings_digest:
        return Cause.SETTINGS
    if evidence.lives_digest != before.lives_digest:
        return Cause.CARDS
    return Cause.SERVICE if until >= before.as_of + FURTHER_SERVICE else None


def _choose(
    known: Knowledge, answers: InspectionAnswers, last: Inspection | None
) -> tuple[Option | None, Reason, str]:
    if answers.policy and (picked := known.option(InspectionPolicy(answers.policy))):
        return _steadied(known, picked, last), Reason.PICKED, ""
    current = known.option(CURRENT)
    if known.shows_itself:
        return current, Reason.SHOWS_ITSELF, ""
    if not known.is_priced:
        return current, Reason.NO_COSTS, ""
    if known.situation.life is None:
        wanted = answers.life == InspectionAnswers.Life.UNKNOWN or current is None
        guarded = known.option(InspectionPolicy.MINIMAX) if wanted else None
        return (guarded, Reason.WORST_CASE, "") if guarded else (current, Reason.TOO_LITTLE_DATA, "")
    period = known.option(InspectionPolicy.CHEAPEST_PERIOD)
    if period is None:
        return current, Reason.NOT_WORTH_IT, ""
    # A pessimistic bound can show that checks are too frequent, and never that they are too rare.
    if known.basis == LifeBasis.BOUND and current and period.first_gap <= current.first_gap:
        return current, Reason.TOO_LITTLE_DATA, ""
    # Leaving young units alone relies on the shape of the law, which a few failures do not give.
    has_shape = known.family not in (None, "exponential") and known.failures >= FEW_FAILURES
    by_age = known.option(InspectionPolicy.SEQUENTIAL) if has_shape else None
    best = _near_best([each for each in (current, period, by_age) if each], last)
    start = current.plan.checks if current else None
    if last and not last.replaces:
        start = last.checks
    if start is None or best is current:
        return best, Reason.CHEAPEST, ""
    return _stepped(known, _steadied(known, best, last), start)


def _near_best(options: list[Option], last: Inspection | None) -> Option:
    """Of those near the cheapest, the one in force, or else the simplest."""
    least = min(option.loss for option in options)
    near = [option for option in options if option.loss <= least * (1 + NEAR_BEST)]
    if not near:
        raise ValueError("The costs are not numbers.")
    return next((option for option in near if last and option.policy == last.policy), near[0])


def _steadied(known: Knowledge, option: Option, last: Inspection | None) -> Option:
    """A small move only unsettles the plan."""
    if not (last and last.checks and last.policy == option.policy and last.first_gap and last.mean_gap):
        return option
    moves = (option.first_gap / last.first_gap, option.mean_gap / last.mean_gap)
    if option.policy == CURRENT or any(abs(move - 1) >= DEAD_BAND for move in moves):
        return option
    return replace(known.priced(option.plan.policy, last.checks), is_held=option.is_held)


def _stepped(known: Knowledge, option: Option, start: Checks) -> tuple[Option, Reason, str]:
    checks = option.plan.checks.within(start.gaps.min() / MAX_STEP, start.gaps.max() * MAX_STEP)
    if checks is option.plan.checks:
        return option, Reason.CHEAPEST, ""
    return known.priced(option.plan.policy, checks), Reason.CHEAPEST, Held.STEP


def _practice(interval: float | None) -> Inspection:
    return Inspection(ages=[interval] if interval else [], first_gap=interval, mean_gap=interval)


def _change(before: Inspection, after: Inspection, cause: Cause) -> InspectionChange | None:
    if (before.policy, before.ages) == (after.policy, after.ages) or after.as_of is None:
        return None
    return InspectionChange(
        inspection=after,
        as_of=after.as_of,
        cause=cause,
        reason=after.reason,
        old_policy=before.policy,
        old_first_gap=before.first_gap,
        old_mean_gap=before.mean_gap,
        policy=after.policy,
        first_gap=after.first_gap,
        mean_gap=after.mean_gap,
    )
