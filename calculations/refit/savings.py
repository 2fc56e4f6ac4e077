"""What the interval in the schedule costs, saves and risks, against the cost row's current interval."""

import math

from calculations.engine.decision import Basis
from calculations.engine.decision.choice import band
from calculations.engine.decision.comparing import prospects
from calculations.engine.imperfect import advising
from calculations.models import Stream
from calculations.refit.answers import Answer
from directories.models import Strategy
from directories.models.costs import DAYS_IN, Period


def note_prospects(stream: Stream, answer: Answer) -> None:
    case, advice = answer.case, answer.advice
    if advice.loss is None:
        return
    intervals = list({stream.interval, stream.applied_interval, stream.current_interval})
    in_money = case.strategy != Strategy.READINESS
    if intervals == [None] and in_money:  # it runs to failure, as it did
        stream.cost_rate, stream.saving_per_year = advice.loss, 0.0 if stream.has_money else None
        return
    if answer.model:
        found = advising.prospects(answer.model, case.money_policy, intervals)
    else:
        assert answer.belief  # advice with a loss rests on one
        found = prospects(answer.belief, case.money_policy, intervals)
    applied, current = found[stream.applied_interval], found[stream.current_interval]
    stream.cost_rate = advice.loss if in_money else finite(found[stream.interval].losses.mean())
    stream.failure_probability = applied.failure_probability
    stream.failure_probability_at_current = current.failure_probability
    # A patched item that wears out has no long-run cost if it is never renewed.
    endless = stream.current_interval is None and advice.loss_at_run_to_failure is None
    if endless or advice.basis is Basis.LOWER_BOUND or not stream.has_money:
        return
    savings = (
        (current.losses - applied.losses) * case.log.clock_per_day * DAYS_IN[Period.YEARS] * stream.units
    )
    stream.saving_per_year = finite(savings.mean())
    if answer.model is None and stream.saving_per_year is not None:
        stream.saving_low, _median, stream.saving_high = map(finite, band(savings))


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
