"""What a refit learns about a stream besides its interval: law, failure rate, repairs and warnings."""

import numpy as np

from calculations.engine.correction.rate import corrected_rate
from calculations.engine.correction.tables import Coefficients
from calculations.engine.imperfect.advising import verdict_on
from calculations.engine.laws import Law
from calculations.engine.recurrence import Direction, unexplained_trend, worse_units
from calculations.models.streams import LawSource, Stream
from calculations.refit.answers import Answer
from calculations.refit.savings import finite

_LEAST_FAILURES_TO_WARN = 3


def note_findings(stream: Stream, answer: Answer, weibull: Law | None) -> None:
    """`weibull` is the plain fit."""
    row = answer.case.row
    stream.law = answer.question.family
    if row.law or answer.better_law:
        stream.law_source = LawSource.PINNED if row.law else LawSource.CHOSEN
    stream.failure_rate = stream.plain_failure_rate
    if row.correction and stream.failures:
        corrected = corrected_rate(answer.case.history.lives, Coefficients(row.correction))
        stream.failure_rate, stream.correction_range = finite(corrected.rate), corrected.range
    if fit := answer.repairs:
        stream.repair_verdict = verdict_on(fit)
        if fit.model:
            stream.repair_model, stream.restoration = fit.model.kind, fit.model.restoration
            stream.restoration_low, stream.restoration_high = fit.restoration_interval
    if stream.failures >= _LEAST_FAILURES_TO_WARN:
        _note_warnings(stream, answer, weibull)


@np.errstate(all="ignore")
def _note_warnings(stream: Stream, answer: Answer, weibull: Law | None) -> None:
    """Against a plain fit, so that a prior or a pinned law that misses the lives raises no false alarm."""
    case = answer.case
    lives, unit, law = case.history.lives, case.history.used.unit, answer.better_law or weibull
    if answer.model:
        lives, law = case.chains.in_virtual_age(answer.model), answer.model.law
    trend = unexplained_trend(lives, unit, law) if law else None
    if trend and np.isfinite(trend.score) and trend.direction is not Direction.NONE:
        stream.trend = trend.direction
    stream.worse_units = {
        str(case.log.units[each.unit].pk): {
            "failures": round(each.failures),
            "expected": each.expected,
            "p_value": each.p_value,
        }
        for each in worse_units(lives, unit, law)
        if each.unit in case.log.in_service
    }
