"""From each stream's lives and question to its advice."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from calculations.engine.decision.advice import Advice, Basis, Curve, Question
from calculations.engine.decision.cases import Case, prepare
from calculations.engine.decision.choice import TOO_LITTLE_DATA, advise, band
from calculations.engine.decision.priors import ShapePrior
from calculations.engine.decision.regret import Losses
from calculations.engine.limits import Decision
from calculations.engine.lives import Lives

# Enough streams to hide Python's overhead, and few enough for the processor's cache.
_BATCH = 24
_STREAM_ERRORS = (ArithmeticError, LookupError, RuntimeError, TypeError, ValueError)


def decide(
    lives: Lives, questions: Sequence[Question], plant_prior: ShapePrior | None = None
) -> list[Advice]:
    """One advice per stream, before limits. A stream that cannot be worked out gets the basis ERROR."""
    return deliberate(lives, questions, plant_prior)[0]


# The far corners of a grid overflow harmlessly; what is reported is checked.
@np.errstate(all="ignore")
def deliberate(
    lives: Lives, questions: Sequence[Question], plant_prior: ShapePrior | None = None
) -> tuple[list[Advice], dict[int, Case]]:
    """The advice, and by stream the case behind it, for further questions to the same posterior."""
    if len(questions) != len(lives):
        raise ValueError(f"{len(questions)} questions for {len(lives)} streams")
    plant = plant_prior or ShapePrior()
    advice = [TOO_LITTLE_DATA] * len(lives)
    cases: dict[int, Case] = {}
    batches: dict[tuple, dict[int, Case]] = defaultdict(dict)

    def settle(batch: dict[int, Case]) -> None:
        for index, answer in zip(batch, _advise_or_isolate(list(batch.values())), strict=True):
            advice[index] = answer

    for index, question in enumerate(questions):
        try:
            case = prepare(lives.stream(index), question, plant)
        except _STREAM_ERRORS as error:
            advice[index] = _failed(error)
            continue
        if case:
            cases[index] = batches[case.kind][index] = case
            if len(batches[case.kind]) == _BATCH:
                settle(batches.pop(case.kind))
    for batch in batches.values():
        settle(batch)
    return advice, cases


def _advise_or_isolate(cases: list[Case]) -> list[Advice]:
    try:
        return advise(cases)
    except _STREAM_ERRORS as error:
        return [_failed(error)] if len(cases) == 1 else [_advise_or_isolate([case])[0] for case in cases]


def _failed(error: Exception) -> Advice:
    return Advice(Decision.INSUFFICIENT_DATA, Basis.ERROR, error=repr(error))


@np.errstate(all="ignore")
def cost_curve(
    lives: Lives, question: Question, intervals: ArrayLike, plant_prior: ShapePrior | None = None
) -> Curve | None:
    """For one stream, under the posterior or lower bound that `decide` uses; None if there is neither."""
    ages = np.asarray(intervals, dtype=float).reshape(1, -1)
    if not (np.isfinite(ages) & (ages > 0)).all():
        raise ValueError("intervals must be finite and above zero")
    case = prepare(lives, question, plant_prior or ShapePrior())
    if case is None:
        return None
    losses = Losses([case.posterior], [case.question.policy])
    draws = losses.at(ages)[0]
    low, _, high = band(draws).T
    return Curve(draws.mean(axis=1), low, high, losses.risk(ages)[0])
