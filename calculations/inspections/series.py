"""The jobs of each inspection row."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from weakref import WeakKeyDictionary

import numpy as np

from calculations.engine.inspections.checks import Checks
from calculations.inspections.deciding import Decision, decide
from calculations.inspections.evidence import Evidence
from calculations.inspections.models import Inspection, InspectionAnswers
from calculations.inspections.terms import Policy
from calculations.refit.deciding import Outcome
from calculations.refit.log import WORKS, GroupLog
from calculations.schedule.paces import whole_days
from calculations.schedule.series import Series, on_clock
from directories.models import Cost, Work

# By cost row, from the forecast until the same run publishes its plan.
decided: WeakKeyDictionary[GroupLog, dict[int, Decision]] = WeakKeyDictionary()


def inspection_series(log: GroupLog, outcomes: Sequence[Outcome]) -> Iterator[Series]:
    rows = [row for row in log.cost_rows if row.work == Work.INSPECTION]
    answers = {each.cost_id: each for each in InspectionAnswers.objects.filter(cost__in=rows).order_by()}
    stored = {each.cost_id: each for each in Inspection.objects.filter(cost__in=rows).order_by()}
    decisions = decided.setdefault(log, {})
    for row in rows:
        evidence = Evidence(log, row, answers.get(row.pk), outcomes)
        if row.pk not in decisions:
            decisions[row.pk] = decide(evidence, stored.get(row.pk))
        inspection = decisions[row.pk].inspection
        if inspection.checks and inspection.replaces:
            yield from _replacements(evidence, inspection.checks.period)
            if row.max_interval:
                yield from _checks(evidence, Checks.every(row.max_interval), row.max_interval, by_age=False)
        elif inspection.checks and inspection.mean_gap:
            by_age = inspection.policy != Policy.CURRENT
            yield from _checks(evidence, inspection.checks, inspection.mean_gap, by_age)


def _lawful(log: GroupLog, row: Cost, wait: float) -> float:
    if log.group.on_calendar:
        return whole_days(wait, row.min_interval, row.max_interval)
    return min(max(wait, row.min_interval or 0), row.max_interval or math.inf)


def _price(cost: float | None) -> Decimal | None:
    return None if cost is None else round(Decimal(cost), 2)


def _checks(evidence: Evidence, checks: Checks, mean_gap: float, by_age: bool) -> Iterator[Series]:
    log, row, events = evidence.log, evidence.row, evidence.log.events
    history = log.history.stream(evidence.renewal)
    renewed, everyone = history.interval_from, np.arange(len(log.units))
    checked = np.full(len(log.units), np.nan)
    np.fmax.at(checked, events.unit[evidence.inspected], events.moment[evidence.inspected])
    until_renewal = log.clock(everyone, renewed) - log.clock(everyone, checked)
    cost, hours = _price(evidence.check_cost), evidence.check_hours

    def at_age(age: float) -> float:
        return _lawful(log, row, checks.gap_at(max(age, 0)))

    def at_unknown_age(age: float) -> float:
        return _lawful(log, row, mean_gap)

    for position in log.in_service:
        is_aged, was_checked = bool(history.interval_known[position]), not np.isnan(checked[position])
        first_wait = None
        if by_age and is_aged and until_renewal[position] > 0:
            # A renewal restarts the policy's count, and not the statutory one.
            first_wait = _lawful(log, row, until_renewal[position] + checks.gap_at(0))
        yield on_clock(
            log,
            position,
            checked[position] if was_checked else renewed[position],
            at_age if is_aged else at_unknown_age,
            born=renewed[position],
            first_wait=first_wait,
            element_id=row.element_id,
            work=Work.INSPECTION.value,
            cost=cost,
            hours=hours,
            age_known=is_aged or was_checked,
        )


def _replacements(evidence: Evidence, interval: float) -> Iterator[Series]:
    log, key, outcome = evidence.log, evidence.renewal, evidence.renewal_outcome
    if outcome and (outcome.stream.applied_interval or math.inf) <= interval:
        return  # the element's own interval already replaces it sooner
    history, wait = log.history.stream(key), _lawful(log, log.costs.get(key) or Cost(), interval)
    for position in log.in_service:
        yield on_clock(
            log,
            position,
            history.interval_from[position],
            lambda age: wait,
            element_id=evidence.row.element_id,
            work=WORKS[key.depth],
            cost=_price(evidence.repair_cost),
            hours=outcome.case.prices.hours.planned.known if outcome else None,
            age_known=bool(history.interval_known[position]),
        )
