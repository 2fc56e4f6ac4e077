from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.differentiate import hessian

from calculations.engine.studies.step_stress.fitting import (
    StepStressStatus,
    fit_step_stress,
    removal_probability,
)
from calculations.engine.studies.step_stress.model import (
    Design,
    Removals,
    StepStressModel,
    StepStressTest,
    draw_failures,
    simulate_test,
)
from calculations.engine.studies.step_stress.planning import plan_test

TRUTH = StepStressModel(2.87, 3.02, 2.62)
DESIGN = Design(120, 80, Removals.BINOMIAL, 0.05)


def simulated(design=DESIGN, model=TRUTH, change_time=3.5, seed=0):
    return simulate_test(model, design, change_time, np.random.default_rng(seed))


def scipy_loglik(test, logs):
    shape, scale, acceleration = np.exp(logs)[..., None]
    late = test.times > test.change_time
    ages = np.where(late, test.change_time + acceleration * (test.times - test.change_time), test.times)
    density = stats.invweibull.logpdf(ages, shape, scale=scale) + late * np.log(acceleration)
    return density @ test.failed + stats.invweibull.logsf(ages, shape, scale=scale) @ test.removed


def test_fit_and_covariance_match_scipy_with_rows_that_only_remove():
    test = simulated()
    test = replace(test, failed=test.removed != 1)
    _, fit = fit_step_stress(test)
    best = optimize.minimize(lambda logs: -scipy_loglik(test, logs), np.ones(3))
    assert list(vars(fit.model).values()) == pytest.approx(np.exp(best.x), rel=1e-4)
    assert fit.loglik == pytest.approx(-best.fun)
    curvature = hessian(lambda logs: scipy_loglik(test, logs), best.x, initial_step=0.01, maxiter=2).ddf
    assert fit.covariance == pytest.approx(np.linalg.inv(-curvature), rel=1e-3)


def test_lives_and_their_spreads_match_sampling_from_the_covariance():
    _, fit = fit_step_stress(simulated(Design(2000, 2000)))
    logs = np.random.default_rng(0).multivariate_normal(
        np.log([*vars(fit.model).values()]), fit.covariance, 4000
    )
    laws = stats.invweibull(np.exp(logs[:, 0]), scale=np.exp(logs[:, 1]))
    for estimate, draws in ((fit.mean_life, laws.mean()), (fit.life_quantile(0.1), laws.ppf(0.1))):
        assert estimate.log_spread == pytest.approx(np.log(draws).std(), rel=0.05)
        assert [estimate.low, estimate.high] == pytest.approx(np.quantile(draws, [0.025, 0.975]), rel=0.01)


@pytest.mark.parametrize("removals", list(Removals))
@pytest.mark.parametrize("model", [TRUTH, StepStressModel(0.7, 2e6, 300), StepStressModel(25, 1e-3, 5)])
def test_a_large_test_recovers_the_parameters(model, removals):
    test = simulated(Design(3000, 2400, removals, 0.001), model, model.scale)
    _, fit = fit_step_stress(test, confidence=0.999)
    for name, truth in vars(model).items():
        assert 0.6 * truth < getattr(fit, name).low < truth < getattr(fit, name).high < 1.6 * truth


def test_a_heavy_tail_has_no_mean_or_no_upper_bound():
    assert fit_step_stress(simulated(model=replace(TRUTH, shape=0.6)))[1].mean_life is None
    fit = fit_step_stress(simulated())[1]
    assert replace(fit, model=replace(fit.model, shape=1.05)).mean_life.high == np.inf


@pytest.mark.parametrize(
    ("times", "status"),
    [
        ([2, 3, 4], StepStressStatus.NO_FAILURES_BEFORE_CHANGE),
        ([0.2, 0.5, 1], StepStressStatus.NO_FAILURES_AFTER_CHANGE),
        ([0.5, 0.5, 2], StepStressStatus.NO_MAXIMUM),
        ([1, 2, 3], StepStressStatus.NO_MAXIMUM),
    ],
)
def test_says_when_the_data_cannot_tell(times, status):
    test = StepStressTest(np.array(times, dtype=float), np.ones(3, dtype=bool), np.zeros(3, dtype=int), 1)
    assert fit_step_stress(test) == (status, None)


@pytest.mark.parametrize(("removals", "first"), [("binomial", 1.8), ("uniform", 3), ("at_end", 0)])
def test_simulator_matches_a_test_run_unit_by_unit(removals, first):
    random = np.random.default_rng(1)
    hazards, removed = draw_failures(Design(10, 4, Removals(removals), 0.3), 1000, random)
    assert (removed.sum(axis=1) == 6).all()
    assert removed[:, 0].mean() == pytest.approx(first, abs=0.2)
    last = []
    for scheme in removed:
        lives = random.exponential(size=10).tolist()
        for count in scheme:
            lives.remove(failure := min(lives))
            del lives[:count]
        last.append(failure)
    assert stats.ks_2samp(hazards[:, -1], last).pvalue > 0.01


def test_removal_probability_is_removals_over_chances():
    test = StepStressTest(np.array([3.0, 1, 2]), np.ones(3, dtype=bool), np.array([3, 2, 1]), 2)
    assert removal_probability(test) == pytest.approx(3 / (6 + 4))
    assert removal_probability(simulated(Design(9, 9))) is None


def test_the_plan_predicts_the_information_of_simulated_tests():
    design = Design(12000, 8000, Removals.BINOMIAL, 0.0003)
    plan = plan_test(TRUTH, design)

    def covariance(change_time):
        return fit_step_stress(simulated(design, change_time=change_time))[1].covariance

    best = covariance(plan.change_time)
    assert np.sqrt(np.diag(best)) == pytest.approx(plan.log_spreads, rel=0.05)
    for index in (30, 180):
        efficiency = np.cbrt(np.linalg.det(best) / np.linalg.det(covariance(plan.candidates[index])))
        assert efficiency == pytest.approx(plan.efficiency[index], rel=0.05)
        assert efficiency < 0.95
