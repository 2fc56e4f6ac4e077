import numpy as np
import pytest
from scipy import integrate, special, stats

from calculations.engine.decision import (
    Confidence,
    Question,
    ShapePrior,
    cost_curve,
    decide,
    learn_shape_prior,
    shape_evidence,
)
from calculations.engine.decision.families import law_like
from calculations.engine.laws import LAWS, Weibull
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy, best_interval, loss
from tests.shared import shared_rows

AGE = Policy(Strategy.AGE, 1, 8)
EXIT = np.array([210.0, 340, 415, 560, 600, 720, 720])
FAILED = np.array([1, 1, 0, 1, 1, 0, 0], dtype=bool)
ENTRY = np.array([0, 0, 100, 0, 300, 0, 0.0])
WEIGHT = np.array([1, 2, 1, 1, 2, 1, 1.0])
PRIOR = ShapePrior(2.2, 0.4)


def brute_force_posterior(last_working):
    """SciPy's Weibull law on a dense grid: shapes, scales and their probabilities."""
    grid = np.meshgrid(np.geomspace(0.5, 10, 110), np.geomspace(200, 4000, 130))
    shape, scale = (each.reshape(-1, 1) for each in grid)
    law = stats.weibull_min(shape, scale=scale)
    found = np.where(last_working < EXIT, law.sf(last_working) - law.sf(EXIT), law.pdf(EXIT))
    chance = np.prod((np.where(FAILED, found, law.sf(EXIT)) / law.sf(ENTRY)) ** WEIGHT, axis=1)
    chance *= np.exp(PRIOR.log_density(np.log(shape[:, 0]))) * shape[:, 0]
    kept = chance > 1e-5 * chance.max()
    return shape[kept], scale[kept], chance[kept] / chance[kept].sum()


def ends(estimate):
    return [estimate.low, estimate.median, estimate.high]


@pytest.mark.parametrize("last_working", [EXIT, np.array([0, 200, 415, 560, 300, 720, 720.0])])
def test_matches_brute_force_with_truncation_weights_and_inspections(last_working):
    shape, scale, chance = brute_force_posterior(last_working)
    ages = np.linspace(0, 3000, 601)
    survival = np.exp(-((ages / scale) ** shape))
    costs = (8 - 7 * survival[:, 1:]) / integrate.cumulative_trapezoid(survival, ages)
    regret = chance @ (costs / costs.min(axis=1, keepdims=True) - 1)
    lives, question = Lives.of(EXIT, FAILED, ENTRY, WEIGHT, last_working), Question(AGE, 600)
    (advice,) = decide(lives, [question], PRIOR)

    def points(values):
        return np.quantile(values.ravel(), [0.05, 0.5, 0.95], weights=chance, method="inverted_cdf")

    assert advice.interval == pytest.approx(ages[1:][regret.argmin()], rel=0.02)
    assert advice.regret == pytest.approx(regret.min(), rel=0.12)
    assert advice.loss_at_current == pytest.approx(chance @ costs[:, 119], rel=0.01)
    assert ends(advice.parameters["shape"]) == pytest.approx(points(shape), rel=0.03)
    assert ends(advice.mean_life) == pytest.approx(points(scale * special.gamma(1 + 1 / shape)), rel=0.04)
    assert ends(advice.b10) == pytest.approx(points(scale * (-np.log(0.9)) ** (1 / shape)), rel=0.05)
    curve = cost_curve(lives, question, ages[20:200:20], PRIOR)
    assert curve.loss == pytest.approx(chance @ costs[:, 19:199:20], rel=0.01)
    assert curve.failure_probability == pytest.approx(1 - chance @ survival[:, 20:200:20], abs=0.003)
    edges = np.interp([advice.near_best_low, advice.near_best_high], ages[1:], chance @ costs)
    assert edges / advice.loss == pytest.approx(1.02, abs=0.008)


def ideal_sample(law, size, weight):
    return Lives.of(law.quantile((np.arange(size) + 0.5) / size), [1] * size, weight=[weight] * size)


@pytest.mark.parametrize("shape", [1.6, 3.0, 9.0])
@pytest.mark.parametrize(
    "policy", [*(Policy(each, 1, 8) for each in Strategy), Policy("readiness", 1, 8, 20)]
)
def test_ample_data_give_the_known_optimum(policy, shape):
    law, exact = Weibull(shape, 500.0), Policy(Strategy(policy.strategy), 1, 8, policy.mission_time)
    (advice,) = decide(ideal_sample(law, 4000, 1), [Question(policy, 400)])
    best = best_interval(law, exact)
    assert advice.interval == pytest.approx(best.interval, rel=0.01)
    assert advice.loss == pytest.approx(best.loss, rel=0.005)
    assert advice.loss_at_current == pytest.approx(loss(law, 400, exact), rel=0.005)
    assert advice.best_interval.low < best.interval < advice.best_interval.high
    assert advice.confidence is Confidence.HIGH


@pytest.mark.parametrize("family", ["lognormal", "gamma", "normal", "frechet"])
def test_other_families_recover_their_law_and_its_optimum(family):
    law = law_like(family, 3.5, 500.0)
    (advice,) = decide(ideal_sample(law, 40, 10), [Question(AGE, family=family)])
    assert isinstance(advice.law, LAWS[family])
    assert advice.law_parameters == pytest.approx(law.parameters(), rel=0.05)
    assert advice.interval == pytest.approx(best_interval(law, AGE).interval, rel=0.02)


def test_a_pinned_exponential_law_gives_the_chi_squared_interval_and_no_planned_work():
    (advice,) = decide(Lives.of(EXIT, FAILED), [Question(AGE, 300, family="exponential")])
    expected = 2 * EXIT.sum() / stats.chi2(2 * FAILED.sum()).ppf([0.95, 0.5, 0.05])
    assert ends(advice.mean_life) == pytest.approx(expected, rel=0.025)
    assert advice.decision == "run_to_failure"


@pytest.mark.parametrize("end", [np.inf, 0.8])
def test_the_plant_prior_recovers_the_shapes_of_complete_and_of_censored_samples(end):
    random = np.random.default_rng(5)
    ages = random.weibull(random.lognormal(np.log(2.5), 0.3, (600, 1)), (600, 10))
    lives = Lives.joined([Lives.of(np.minimum(row, end), row < end) for row in ages])
    prior = learn_shape_prior(shape_evidence(lives))
    assert prior.median == pytest.approx(2.5, rel=0.11)
    assert prior.log_spread == pytest.approx(0.3, abs=0.06)


def test_a_plant_with_next_to_no_history_keeps_the_default_prior():
    evidence = shape_evidence(Lives.joined([Lives.of(EXIT, FAILED), Lives.of([5], [1]), Lives.of([], [])]))
    assert evidence[1:] == [None, None]
    assert learn_shape_prior([*evidence, [0.0, -1.0]]) == ShapePrior()


@pytest.mark.parametrize(
    ("name", "age", "event", "shape", "scale", "wears"),
    [
        ("genfan", "hours", "status", 1.058446, 26296.8, False),
        ("shockabsorber", "miles", "event", 3.16047, 27718.7, True),
        ("circuit_breaker", "time", "event", 3.726745, 81.1473, True),
    ],
)
def test_public_samples_hold_their_published_fits(name, age, event, shape, scale, wears):
    rows = shared_rows(f"lifetimes/{name}.csv")
    failed = [row[event] in ("1", "Failure") for row in rows]
    lives = Lives.of([row[age] for row in rows], failed, [row.get("entry", 0) for row in rows])
    (advice,) = decide(lives, [Question(AGE)])
    for parameter, published in (("shape", shape), ("scale", scale)):
        assert advice.parameters[parameter].low < published < advice.parameters[parameter].high
    if wears:
        assert advice.interval == pytest.approx(best_interval(Weibull(shape, scale), AGE).interval, rel=0.05)
