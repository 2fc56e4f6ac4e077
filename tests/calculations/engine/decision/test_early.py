import numpy as np
import pytest

from calculations.engine.decision import Question, decide, shape_evidence
from calculations.engine.decision.early import without_early_failures
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy

WORN = [300, 340, 280, 310, 360, 295, 320]
POLICY = Policy(Strategy.AGE, 1, 5)


def failed_at(ages):
    return Lives.of(ages, np.ones(len(ages)))


@pytest.mark.parametrize("repeats", [[1], [1, 2], [1] * 12])
@pytest.mark.parametrize("unit", [1e-3, 1, 1e5])
def test_repairs_that_did_not_hold_do_not_hide_wear_out(repeats, unit):
    samples = [failed_at(np.multiply(ages, unit)) for ages in (WORN, WORN + repeats)]
    clean, burst = decide(Lives.joined(samples), [Question(POLICY)] * 2)
    assert burst.interval == pytest.approx(clean.interval, rel=0.01)
    assert (clean.early_failures, burst.early_failures) == (0, len(repeats))


def test_they_do_not_flatten_the_plants_prior():
    assert np.argmax(shape_evidence(failed_at([*WORN, 1, 1]))[0]) == pytest.approx(
        np.argmax(shape_evidence(failed_at(WORN))[0]), abs=1
    )


def test_a_constant_rate_counts_them():
    [advice] = decide(failed_at([*WORN, 1, 1]), [Question(POLICY, family="exponential")])
    assert advice.early_failures == 0
    assert advice.mean_life.median == pytest.approx(sum(WORN) / 9, rel=0.05)


@pytest.mark.parametrize("shape", [0.5, 1, 2])
def test_the_short_lives_of_a_true_weibull_law_nearly_always_stay(shape):
    samples = map(failed_at, np.random.default_rng(1).weibull(shape, (200, 10)))
    assert np.mean([without_early_failures(lives) is lives for lives in samples]) > 0.97
