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
from calculations.schedule.paces import LONGEST_WAIT, meter_pace, whole_days
from calculations.schedule.series import Leeway, Series, by_the_deadline, on_clock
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


def _leeway(log: GroupLog, row: Cost, position: int, wait: float) -> Leeway:
    """How far a planner, or levelling, may move the job without breaking a statutory limit."""
    pace = None if log.group.on_calendar else meter_pace(log, position)
    per_day = (pace and pace.per_day) or log.clock_per_day
    slack = (
        wait - row.min_interval if row.min_interval else None,
        row.max_interval - wait if row.max_interval else None,
    )
    return Leeway(*(None if run is None else int(np.clip(run / per_day, 0, LONGEST_WAIT)) for run in slack))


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

    shortest, longest = (_lawful(log, row, gap) for gap in (checks.gaps.min(), checks.gaps.max()))

    def at_age(age: float) -> float:
        return _lawful(log, row, checks.gap_at(max(age, 0)))

    def at_unknown_age(age: float) -> float:
        return _lawful(log, row, mean_gap)

    for position in log.in_service:
        is_aged, was_checked = bool(history.interval_known[position]), not np.isnan(checked[position])
        wait = at_age if is_aged else at_unknown_age
        first_wait = wait(-until_renewal[position] if was_checked and is_aged else 0)
        if by_age and is_aged and until_renewal[position] > 0:
            # A renewal restarts the policy's count, and not the statutory one.
            first_wait = _lawful(log, row, until_renewal[position] + checks.gap_at(0))
        series = on_clock(
            log,
            position,
            checked[position] if was_checked else renewed[position],
            wait,
            born=renewed[position],
            first_wait=first_wait,
            first_leeway=_leeway(log, row, position, first_wait),
            leeway=Leeway(
                _leeway(log, row, position, shortest).sooner, _leeway(log, row, position, longest).later
            ),
            element_id=row.element_id,
            work=Work.INSPECTION.value,
            cost=cost,
            hours=hours,
            age_known=is_aged or was_checked,
        )
        yield by_the_deadline(series, log, row.max_interval)


def _replacements(evidence: Evidence, interval: float) -> Iterator[Series]:
    log, key, outcome = evidence.log, evidence.renewal, evidence.renewal_outcome
    if outcome and (outcome.stream.applied_interval or math.inf) <= interval:
        return  # the element's own interval already replaces it sooner
    row = log.costs.get(key) or Cost()
    history, wait = log.history.stream(key), _lawful(log, row, interval)
    for position in log.in_service:
        leeway = _leeway(log, row, position, wait)
        series = on_clock(
            log,
            position,
            history.interval_from[position],
            wait,
            leeway=leeway,
            first_leeway=leeway,
            element_id=evidence.row.element_id,
            work=WORKS[key.depth],
            cost=_price(evidence.repair_cost),
            hours=outcome.case.prices.hours.planned.known if outcome else None,
            age_known=bool(history.interval_known[position]),
        )
        yield by_the_deadline(series, log, row.max_interval)
