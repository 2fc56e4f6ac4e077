"""Each stream's law and advice, before limits. The refit and the back-test share them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from calculations.engine.decision import Advice, Question, ShapePrior
from calculations.engine.decision import cases as engine
from calculations.engine.decision.advising import deliberate
from calculations.engine.imperfect import advising
from calculations.engine.imperfect.fitting import VirtualAgeFit, fit_likelier_kind
from calculations.engine.imperfect.model import ImperfectRepair
from calculations.engine.laws import Law, Weibull
from calculations.engine.lives import Lives
from calculations.engine.selection import better_laws, rivals_for
from calculations.refit.cases import Case
from directories.models import Strategy


@dataclass(frozen=True)
class Answer:
    case: Case
    question: Question
    advice: Advice
    belief: engine.Case | None  # None where there was too little to go on
    better_law: Law | None = None  # the plain fit of a law that clearly beats Weibull
    repairs: VirtualAgeFit | None = None  # under the strategy of imperfect repair
    model: ImperfectRepair | None = None  # that fit's, if the advice rests on it


def answers(cases: Sequence[Case], in_force: Sequence[float | None], prior: ShapePrior) -> list[Answer]:
    lives = Lives.joined([case.history.lives for case in cases])
    better = _better_laws(cases, lives)
    questions = [
        case.question(interval, case.row.law or (law or Weibull).name)
        for case, interval, law in zip(cases, in_force, better, strict=True)
    ]
    advice, beliefs = deliberate(lives, questions, prior)
    found = map(Answer, cases, questions, advice, map(beliefs.get, range(len(cases))), better)
    return [_by_virtual_age(each) if each.case.strategy == Strategy.IMPERFECT else each for each in found]


def _better_laws(cases: Sequence[Case], lives: Lives) -> list[Law | None]:
    free = [not case.row.law and case.strategy != Strategy.IMPERFECT for case in cases]
    rivals = [rivals_for(case.policy.strategy) for case in cases]
    found: dict[int, Law | None] = {}
    for kinds in set(compress(rivals, free)):
        chosen = np.array([own == kinds for own in rivals]) & free
        found |= zip(np.flatnonzero(chosen).tolist(), better_laws(lives.select(chosen), kinds), strict=True)
    return [found.get(index) for index in range(len(cases))]


def _by_virtual_age(minimal: Answer) -> Answer:
    fit, question = fit_likelier_kind(minimal.case.chains), minimal.question
    if fit.model is None or advising.verdict_on(fit) is not advising.Verdict.USABLE:
        return replace(minimal, repairs=fit)
    limit = None
    if question.risk_cap:
        # The fit alone ignores its own doubt, so the posterior's limit holds too.
        limit = min(float(fit.model.law.quantile(question.risk_cap)), minimal.advice.risk_limit or np.inf)
    advice = advising.advise(fit.model, fit.failures, question.policy, limit)
    return replace(minimal, advice=advice, repairs=fit, model=fit.model)
