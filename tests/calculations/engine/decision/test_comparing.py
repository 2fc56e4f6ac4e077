from dataclasses import replace

import numpy as np
import pytest

from calculations.engine.decision import EngineerPrior, Question, ShapePrior, WearOut, decide
from calculations.engine.decision.cases import prepare
from calculations.engine.decision.choice import band
from calculations.engine.decision.comparing import engineer_influence, prospects
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy

PLANT = ShapePrior()


def failures(count, scale=1000):
    return Lives.of(scale * np.random.default_rng(1).weibull(2.5, count), np.ones(count))


@pytest.mark.parametrize("strategy", Strategy)
def test_prospects_agree_with_the_advice_at_its_own_intervals(strategy):
    question = Question(Policy(strategy, 1, 8), 900.0)
    advice = decide(failures(12), [question])[0]
    found = prospects(prepare(failures(12), question, PLANT), question.policy, [advice.interval, 900.0, None])
    saving = found[900.0].losses - found[advice.interval].losses
    assert band(saving) == pytest.approx(list(vars(advice.saving).values()))
    assert found[900.0].failure_probability == pytest.approx(advice.failure_probability_at_current)
    if strategy is not Strategy.MINIMAL:
        assert found[None].losses.mean() == pytest.approx(advice.loss_at_run_to_failure)


def test_an_estimate_weighs_everything_at_first_and_fades_with_failures_and_with_contradiction():
    question = Question(Policy(Strategy.AGE, 1, 8), prior=EngineerPrior(900, WearOut.CLEAR))
    none, few, many = (engineer_influence(failures(count), question, PLANT) for count in (0, 3, 100))
    assert (none.life, none.shape) == pytest.approx((1, 1), abs=0.06)
    assert 0.9 > few.life > 0.15 > 0.05 > many.life
    assert few.shape > 0.5 > 0.15 > many.shape
    assert engineer_influence(failures(3, scale=20), question, PLANT).life < 0.05
    assert engineer_influence(failures(3), replace(question, prior=EngineerPrior(900)), PLANT).shape is None
