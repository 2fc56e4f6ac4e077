from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from benchmarks.drawn_lives import draw_histories
from benchmarks.imperfect_repair import simulated_cost
from calculations.engine import strategies
from calculations.engine.fitting import FitStatus
from calculations.engine.imperfect.fitting import fit_likelier_kind, fit_virtual_age
from calculations.engine.imperfect.model import Chains, ImperfectRepair, Kijima, VirtualAges
from calculations.engine.imperfect.planning import (
    best_interval,
    expected_failures,
    run_to_failure_loss,
    time_to_renewal,
)
from calculations.engine.laws import Weibull
from calculations.engine.lives import Lives
from calculations.engine.renewal import renewal_function
from calculations.engine.strategies import Policy, Strategy

LAW = Weibull(2.5, 1.0)
POLICY = Policy(Strategy.MINIMAL, 0.5, 1.0)
both_kinds = pytest.mark.parametrize("kind", Kijima)


def chains(kind, units, restoration=0.6):
    model = ImperfectRepair(kind, LAW, restoration)
    return Chains.of(*draw_histories(model, np.full(units, 4.0), np.random.default_rng(1)))


def plain_loglik(kind, shape, scale, restoration, lives):
    total = age = 0.0
    for entry, exit, failed in zip(lives.entry, lives.exit, lives.failed, strict=True):
        age = age if entry else 0.0
        reached = age + exit - entry
        total += failed * np.log(shape / scale * (reached / scale) ** (shape - 1))
        total -= (reached / scale) ** shape - (age / scale) ** shape
        age = (1 - restoration) * (exit if kind is Kijima.ONE else reached)
    return total


@both_kinds
def test_reaches_the_maximum_of_a_plainly_written_likelihood(kind):
    drawn = chains(kind, 10)
    fit = fit_virtual_age(drawn, kind)
    found = optimize.minimize(
        lambda p: -plain_loglik(kind, *p, drawn.lives), [2.5, 1, 0.6], method="Nelder-Mead"
    )
    assert (fit.model.law.shape, fit.model.law.scale, fit.model.restoration) == pytest.approx(
        found.x, rel=1e-3
    )
    assert fit.loglik == pytest.approx(-found.fun)
    for end in fit.restoration_interval:
        at_end = optimize.minimize(
            lambda p, end=end: -plain_loglik(kind, *p, end, drawn.lives), found.x[:2], method="Nelder-Mead"
        )
        assert 2.706 < 2 * (fit.loglik + at_end.fun) < 3.1  # a little above the chi-square limit


@both_kinds
def test_many_histories_tell_the_kind_and_the_restoration(kind):
    fit = fit_likelier_kind(chains(kind, 60))
    assert (fit.model.kind, fit.beats_minimal_repair) == (kind, True)
    assert fit.model.restoration == pytest.approx(0.6, abs=0.1)


def test_minimal_repairs_are_not_called_better():
    assert not fit_virtual_age(chains(Kijima.ONE, 4, restoration=0), Kijima.ONE).beats_minimal_repair


@pytest.mark.parametrize(("kind", "present"), [(Kijima.ONE, [9, 2, 12]), (Kijima.TWO, [7.5, 2, 12])])
def test_virtual_ages_through_renewals_and_late_entry(kind, present):
    rows = [
        (7, 0, 6, 1),
        (9, 20, 22, 1),
        (8, 0, 5, 1),
        (7, 6, 10, 1),
        (8, 5, 9, 0),
        (7, 10, 14, 0),
        (8, 0, 2, 0),
        (9, 22, 23, 0),
    ]
    unit, entry, exit, failed = np.transpose(rows)
    linked = Chains.of(Lives.of(exit, failed, entry), unit)
    ages = linked.present(ImperfectRepair(kind, LAW, 0.5))
    assert (ages.unit.tolist(), ages.since_renewal.tolist()) == ([7, 8, 9], [14, 2, 23])
    assert ages.present.tolist() == present
    fit = fit_virtual_age(linked, kind)
    assert (fit.status, fit.failures, fit.left_out) == (FitStatus.NO_MAXIMUM, 3, 1)


def test_says_so_without_evidence():
    assert (
        fit_virtual_age(Chains.of(Lives.of([], []), np.arange(0)), Kijima.ONE).status is FitStatus.NO_FAILURES
    )
    never_repaired = Chains.of(Lives.of([1, 2, 3, 4, 6], np.ones(5)), np.arange(5))
    clockwork = Chains.of(Lives.of(np.arange(1, 7), np.ones(6), np.arange(6)), np.zeros(6, int))
    for each in never_repaired, clockwork:
        assert fit_likelier_kind(each).status is FitStatus.NO_MAXIMUM


@both_kinds
def test_the_extremes_are_minimal_repair_and_block_replacement(kind):
    times, policy = np.array([0.1, 0.7, 2, 5]), replace(POLICY, planned=0.2)
    for restoration, exact, strategy in (
        (0, LAW.cumulative_hazard(times), Strategy.MINIMAL),
        (1, renewal_function(LAW, times), Strategy.BLOCK),
    ):
        model = ImperfectRepair(kind, LAW, restoration)
        assert expected_failures(model, times) == pytest.approx(exact, rel=0.003)
        ours, theirs = (
            best_interval(model, policy),
            strategies.best_interval(LAW, replace(policy, strategy=strategy)),
        )
        assert (ours.interval, ours.loss) == pytest.approx((theirs.interval, theirs.loss), rel=0.005)


def test_runs_to_failure_when_renewal_cannot_pay():
    best = best_interval(ImperfectRepair(Kijima.TWO, LAW, 1), replace(POLICY, planned=0.9))
    assert (best.interval, best.loss) == (None, pytest.approx(1 / LAW.mean(), rel=0.005))
    assert best_interval(ImperfectRepair(Kijima.ONE, Weibull(0.7, 1), 0.5), POLICY).interval is None
    assert run_to_failure_loss(ImperfectRepair(Kijima.ONE, LAW, 0.5), POLICY) == np.inf


@both_kinds
def test_planning_by_virtual_age_beats_the_fixed_interval_in_simulation(kind):
    model = ImperfectRepair(kind, Weibull(4, 1), 0.6)
    best = best_interval(model, POLICY)

    def by_virtual_age(age, clock):
        return time_to_renewal(model, VirtualAges(np.arange(len(age)), age, age, clock), best.interval)

    fixed = simulated_cost(model, POLICY, lambda _, clock: best.interval - clock, 4000)
    assert fixed == pytest.approx(best.loss, rel=0.02)
    assert simulated_cost(model, POLICY, by_virtual_age, 4000) < 0.99 * fixed


def test_time_left_falls_with_virtual_age_and_ends_by_real_age():
    virtual, real = np.array([[0, 0.2, 0.4, 1e6, 0.1], [0, 0.6, 0.6, 1e6, 1.55]])
    ages = VirtualAges(np.arange(5), virtual, virtual, real)
    left = time_to_renewal(ImperfectRepair(Kijima.ONE, LAW, 0.7), ages, 0.8)
    assert left[0] == pytest.approx(0.8, rel=0.01)
    assert left[0] > left[1] > left[2] > left[3] == 0
    assert left[4] == pytest.approx(0.05)
    assert time_to_renewal(ImperfectRepair(Kijima.ONE, LAW, 0), ages, 0.8)[:3] == pytest.approx(
        [0.8, 0.6, 0.4], abs=0.016
    )
    for level in ImperfectRepair(Kijima.TWO, LAW, 0.9), ImperfectRepair(Kijima.ONE, Weibull(0.8, 1), 0.5):
        assert time_to_renewal(level, ages, 5.0) == pytest.approx(np.maximum(5 - real, 0))


def test_the_unit_of_time_drops_out():
    small, large = (
        best_interval(ImperfectRepair(Kijima.ONE, Weibull(2, scale), 0.5), POLICY) for scale in (1e-3, 1e7)
    )
    assert large.interval == pytest.approx(1e10 * small.interval)
