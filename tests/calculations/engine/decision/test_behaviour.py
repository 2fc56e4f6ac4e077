import json
from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.decision import (
    Advice,
    Basis,
    Confidence,
    EngineerPrior,
    Question,
    ShapePrior,
    Sureness,
    WearOut,
    cost_curve,
    decide,
)
from calculations.engine.laws import LAWS, Weibull
from calculations.engine.limits import MAX_STEP, Decision
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy, best_interval

AGE = Policy(Strategy.AGE, 1, 8)
FEW = Lives.of([210, 340, 415, 560, 600, 720, 720], [1, 1, 0, 1, 1, 0, 0])
NOTHING = Lives.of([], [])
NEVER_SEEN_WORKING = Lives.of([90] * 3, [1] * 3, last_working=[0] * 3)


def advise(lives, policy=AGE, plant=None, **options):
    return decide(lives, [Question(policy, **options)], plant)[0]


def sample(shape, size, scale=500.0):
    return Lives.of(Weibull(shape, scale).quantile((np.arange(size) + 0.5) / size), [1] * size)


def survivors(count, age=90):
    return Lives.of([age], [0], weight=[count])


@pytest.mark.parametrize("current", [None, 90])
@pytest.mark.parametrize("lives", [NOTHING, survivors(3), Lives.of([50, 90], [1, 0]), NEVER_SEEN_WORKING])
def test_too_little_data_is_said(lives, current):
    assert advise(lives, current=current) == Advice(Decision.INSUFFICIENT_DATA, Basis.TOO_LITTLE_DATA)


def test_two_failures_decide_with_low_confidence():
    advice = advise(Lives.of([400, 500], [1, 1]))
    assert (advice.decision, advice.basis, advice.confidence) == ("interval", "data", "low")


@pytest.mark.parametrize("strategy", Strategy)
def test_service_without_failures_lengthens_but_never_far_beyond_what_was_seen(strategy):
    policy = Policy(strategy, 1, 8)
    some, long = (advise(survivors(count), policy, current=90) for count in (18, 5000))
    assert some.basis is long.basis is Basis.LOWER_BOUND
    assert 90 < some.interval <= long.interval == 90 * MAX_STEP
    assert long.confidence is Confidence.LOW
    assert long.mean_life is None


def test_the_lower_bound_is_the_classical_one_when_the_shape_is_known():
    advice = advise(survivors(50), current=90, family="exponential")
    assert advice.least_mean_life == pytest.approx(50 * 90 / -np.log(0.2))


def test_a_risk_cap_holds_back_lengthening():
    assert advise(survivors(50), current=90, risk_cap=0.01).basis is Basis.TOO_LITTLE_DATA


def test_an_estimate_decides_alone_and_keeps_its_stated_range():
    advice = advise(NOTHING, prior=EngineerPrior(1000, WearOut.CLEAR, sureness=Sureness.FAIRLY_SURE))
    assert advice.basis is Basis.ENGINEER
    assert list(asdict(advice.mean_life).values()) == pytest.approx([500, 1000, 2000], rel=0.04)
    assert advice.parameters["shape"].median == pytest.approx(2.5, rel=0.02)


@pytest.mark.parametrize("mean_life", [45, 4500])
def test_a_wrong_estimate_fades(mean_life):
    prior, best = EngineerPrior(mean_life, WearOut.MILD), best_interval(Weibull(3, 500), AGE).interval
    errors = [abs(np.log(advise(sample(3, size), prior=prior).interval / best)) for size in (0, 10, 200)]
    assert errors[0] > 2
    assert errors[1] < 0.15
    assert errors[2] < 0.02


def test_the_plant_lends_its_shape_until_a_stream_shows_otherwise():
    steep = ShapePrior(3.5, 0.15)
    assert advise(FEW, plant=steep).parameters["shape"].median == pytest.approx(3.4, abs=0.15)
    assert advise(sample(0.8, 25), plant=steep).decision is Decision.RUN_TO_FAILURE


@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize("shape", [0.6, 1.0])
def test_no_wear_out_runs_to_failure(strategy, shape):
    advice = advise(sample(shape, 400), Policy(strategy, 1, 8), current=200)
    assert advice.decision is Decision.RUN_TO_FAILURE
    assert advice.loss == advice.loss_at_run_to_failure < advice.loss_at_current


def test_planned_work_dearer_than_a_failure_pays_only_under_minimal_repair():
    assert advise(sample(3, 50), Policy(Strategy.AGE, 3, 1)).decision is Decision.RUN_TO_FAILURE
    patched = advise(sample(3, 50), Policy(Strategy.MINIMAL, 3, 1))
    assert patched.interval == pytest.approx(500 * 1.5 ** (1 / 3), rel=0.03)
    assert patched.loss_at_run_to_failure is patched.loss_at_current is patched.saving is None


def test_a_slight_gain_keeps_planned_work_but_does_not_start_it():
    lives, policy = sample(2, 3000), Policy(Strategy.AGE, 1, 1.55)
    kept = advise(lives, policy, current=500)
    assert 0.003 < 1 - kept.loss / kept.loss_at_run_to_failure < 0.01
    assert advise(lives, policy).decision is Decision.RUN_TO_FAILURE


@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize("lives", [FEW, sample(1, 100)])
def test_a_risk_cap_is_met_exactly(lives, strategy):
    question = Question(Policy(strategy, 1, 8), 600, risk_cap=0.02)
    (advice,) = decide(lives, [question])
    assert advice.risk_capped
    assert advice.interval == advice.risk_limit == advice.near_best_high
    assert 0.01999 < cost_curve(lives, question, [advice.interval]).failure_probability[0] <= 0.02


def test_a_loose_risk_cap_changes_nothing():
    advice = advise(FEW, risk_cap=0.6)
    assert not advice.risk_capped
    assert advice.risk_limit > advice.interval == advise(FEW).interval


@pytest.mark.parametrize(
    ("lives", "question"),
    [
        (Lives.of([1, np.nan, 3], [1, 1, 1]), Question(AGE)),
        (Lives.of([1, 2], [1, 1], [0, 2]), Question(AGE)),
        (Lives.of([1e-300, 1e308], [1, 1]), Question(AGE)),
        (FEW, Question(Policy(Strategy.AGE, 0, 8))),
        (FEW, Question(Policy("weekly", 1, 8))),
        (FEW, Question(AGE, current=-1)),
        (FEW, Question(AGE, risk_cap=1.5)),
        (FEW, Question(AGE, family="cauchy")),
    ],
)
def test_a_bad_stream_is_reported_and_spares_the_others(lives, question):
    before, bad, after = decide(Lives.joined([FEW, lives, FEW]), [Question(AGE), question, Question(AGE)])
    assert (bad.decision, bad.basis) == (Decision.INSUFFICIENT_DATA, Basis.ERROR)
    assert bad.error
    assert before.interval == after.interval == pytest.approx(advise(FEW).interval)


def test_streams_decided_together_get_the_advice_they_get_alone():
    samples = [sample(1 + index / 10, 2 + index) for index in range(60)]
    questions = [Question(Policy(list(Strategy)[i % 5 // 4], 1, 3 + i), 100 + i) for i in range(60)]
    for lives, question, together in zip(
        samples, questions, decide(Lives.joined(samples), questions), strict=True
    ):
        (alone,) = decide(lives, [question])
        assert (together.interval, together.loss) == pytest.approx((alone.interval, alone.loss))


@pytest.mark.parametrize("family", LAWS)
def test_advice_survives_json(family):
    advice = advise(FEW, current=500, family=family)
    assert advice.law.quantile(0.5) == pytest.approx(620, rel=0.15)
    assert Advice.from_dict(json.loads(json.dumps(asdict(advice), allow_nan=False))) == advice


def test_a_curve_needs_data_and_real_intervals():
    assert cost_curve(NOTHING, Question(AGE), [10]) is None
    with pytest.raises(ValueError, match="above zero"):
        cost_curve(FEW, Question(AGE), [0, 10])


# Few distinct ages, so that ties are common.
rows = st.lists(
    st.tuples(
        st.integers(1, 12), st.booleans(), st.sampled_from([0, 0, 0.5, 0.99]), st.sampled_from([1, 1, 1, 0.5])
    ),
    min_size=1,
    max_size=10,
)
questions = st.builds(
    Question,
    st.builds(
        Policy, st.sampled_from(Strategy), st.just(0.05), st.floats(0.02, 50), st.sampled_from([0, 0.5])
    ),
    st.none() | st.floats(0.5, 20),
    st.none() | st.builds(EngineerPrior, st.floats(1, 50), st.sampled_from(WearOut)),
    st.none() | st.floats(0.001, 0.5),
)
factors = st.sampled_from([1e-3, 1 / 24, 365.25, 1e7])


def lives_of(table, unit=1.0):
    age, failed, entered, last_seen = np.array(table, dtype=float).T
    return Lives.of(
        age * unit, failed, age * entered * unit, None, age * np.maximum(last_seen, entered) * unit
    )


@given(rows, questions, factors, factors, st.randoms(use_true_random=False))
def test_units_and_row_order_change_no_decision(table, question, time, money, random):
    policy, prior = question.policy, question.prior
    if policy.strategy is Strategy.READINESS:
        money = time
    converted = replace(
        question,
        policy=Policy(
            policy.strategy, policy.planned * money, policy.failure * money, policy.mission_time * time
        ),
        current=question.current and question.current * time,
        prior=prior and replace(prior, mean_life=prior.mean_life * time),
    )
    (first,) = decide(lives_of(table), [question])
    (second,) = decide(lives_of(random.sample(table, len(table)), time), [converted])
    assert (second.decision, second.basis, second.confidence) == (
        first.decision,
        first.basis,
        first.confidence,
    )
    assert (second.interval or 0) == pytest.approx((first.interval or 0) * time, rel=1e-5)


@given(rows, questions, st.sampled_from(["weibull", *LAWS]))
def test_any_sample_gets_finite_and_ordered_figures(table, question, family):
    (advice,) = decide(lives_of(table), [replace(question, family=family)])
    assert advice.error is None
    if advice.decision is not Decision.INSUFFICIENT_DATA:
        assert 0 <= advice.loss < np.inf
    if advice.decision is Decision.INTERVAL:
        assert (advice.near_best_low or 0) <= advice.interval * (1 + 1e-9)
        assert advice.interval <= (advice.near_best_high or np.inf) * (1 + 1e-9)
        assert 0 <= advice.failure_probability <= (question.risk_cap or 1)


@pytest.mark.parametrize("age", [1e-3, 1.0, 1e7])
@pytest.mark.parametrize("count", [3, 200])
def test_tied_failures_give_a_bounded_shape_and_low_confidence(age, count):
    advice = advise(Lives.of([age] * count, [1] * count))
    assert advice.parameters["shape"].high < 40
    assert 0.4 * age < advice.interval < age
    assert advice.confidence is Confidence.LOW
