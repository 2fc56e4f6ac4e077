"""Under imperfect repair each unit has its own wait until renewal, from its virtual age."""

import math

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.imperfect.planning import best_interval, time_to_renewal
from calculations.engine.limits import Limit
from calculations.models import Stream
from calculations.refit.answers import Answer
from calculations.refit.cases import Case

Waits = dict[str, list[float]]


def unit_waits(stream: Stream, answer: Answer, before: Stream | None, keep: bool) -> Waits:
    """For `Stream.unit_waits`. With `keep` the evidence is that of the last refit, so no date moves."""
    case, model, interval = answer.case, answer.model, stream.applied_interval
    if model is None or interval is None:
        return {}
    target = interval
    if stream.limit in (Limit.MAXIMUM, Limit.RISK_CAP) or answer.advice.risk_capped:
        # A ceiling shortens the longest waits. It gives no reason to bring the others forward.
        target = max(interval, best_interval(model, case.policy).interval or math.inf)
        if math.isinf(target):
            return {}
    history, ages = case.history, case.chains.present(model)
    earlier = before.unit_waits if before else {}
    keep = keep and before is not None and before.applied_interval == interval
    observed_until, waits = case.log.observed_until.timestamp(), {}
    for position, age, left in zip(
        ages.unit, ages.since_renewal, time_to_renewal(model, ages, target), strict=True
    ):
        key, renewed = str(case.log.units[position].pk), float(history.interval_from[position])
        # A unit that has not run since its renewal has no life in the present cycle.
        if not (math.isclose(age, history.age[position]) and renewed <= observed_until):
            continue
        was_renewed, wait = earlier.get(key, (None, math.inf))
        # Work that fell due stays due on that date, and so shows as overdue.
        if was_renewed != renewed or not (keep or (left == 0 and wait <= age)):
            wait = float(age + left)
        waits[key] = [renewed, _within_limits(wait, answer)]
    return waits


def _within_limits(wait: float, answer: Answer) -> float:
    """Limits hold in real age, and the statutory ones win over the cap on risk."""
    row = answer.case.row
    wait = max(min(wait, answer.advice.risk_limit or math.inf), row.min_interval or 0)
    return min(wait, row.max_interval or math.inf)


def first_intervals(stream: Stream, case: Case) -> Floats | None:
    if not stream.unit_waits:
        return None
    usual = (None, stream.applied_interval)
    return np.array([stream.unit_waits.get(str(unit.pk), usual)[1] for unit in case.log.units], dtype=float)
