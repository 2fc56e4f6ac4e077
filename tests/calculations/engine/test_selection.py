import numpy as np
import pytest
from scipy import stats

from benchmarks.drawn_lives import draw_lives
from calculations.engine.empirical import kaplan_meier, plotting_positions
from calculations.engine.fitting import fit_law
from calculations.engine.goodness import goodness_of_fit
from calculations.engine.laws import LAWS, Exponential, Frechet, Lognormal, Normal, Weibull
from calculations.engine.lives import Lives
from calculations.engine.selection import (
    CLEAR_LEAD,
    LEAST_FAILURES,
    RIVALS,
    better_laws,
    compare_laws,
    rivals_for,
)
from calculations.engine.strategies import Strategy


def draw(law, streams, size, **options):
    return draw_lives(law, streams, size, np.random.default_rng(7), **options)


def test_a_true_weibull_is_seldom_left():
    assert sum(law is not None for law in better_laws(draw(Weibull(1.8, 1), 400, 30, late=0.2))) <= 12


@pytest.mark.parametrize("law", [Lognormal(0, 0.6), Frechet(3, 1), Normal(2, 1)])
def test_clear_evidence_finds_the_true_law(law):
    lives = Lives.joined([draw(law, 1, 9), draw(law, 1, 2000)])
    too_few, found = better_laws(lives)
    assert too_few is None
    assert type(found) is type(law)
    assert found.mean() == pytest.approx(law.mean(), rel=0.05)


def test_giving_up_early_changes_no_choice():
    lives = Lives.joined(
        [draw(law, 60, 40, late=0.3) for law in (Lognormal(0, 0.7), Frechet(4, 1), Normal(2, 1))]
    )
    leads = np.array([fit_law(kind, lives).loglik for kind in RIVALS]) - fit_law(Weibull, lives).loglik
    clear = (2 * np.nanmax(leads, axis=0) >= CLEAR_LEAD) & (lives.failures >= LEAST_FAILURES)
    expected = [
        RIVALS[best] if ok else None for best, ok in zip(np.nanargmax(leads, axis=0), clear, strict=True)
    ]
    assert [law and type(law) for law in better_laws(lives)] == expected
    assert 20 < clear.sum() < 160


def test_laws_that_would_never_renew_are_not_chosen():
    assert better_laws(draw(Frechet(0.6, 1), 1, 500), [Frechet]) == [None]
    assert better_laws(draw(Lognormal(0, 0.6), 1, 500), rivals_for(Strategy.MINIMAL))[0].name == "gamma"


def test_ranks_by_aicc_on_failures():
    ranked = compare_laws(Lives.of([1, 2, 3, 5, 9, 10], [1, 1, 1, 1, 1, 0]))
    assert ranked[0].fits.kind is Exponential
    assert ranked[0].aicc == pytest.approx(2 - 2 * 5 * (np.log(5 / 30) - 1) + 4 / 3)
    assert np.nansum([each.weight for each in ranked]) == pytest.approx(1)
    assert np.isnan([each.aicc for each in compare_laws(Lives.of([1, 2], [1, 0]))]).all()


def test_kaplan_meier_equals_scipys_with_ties_and_weights():
    times, failed, counts = np.array([[2, 3, 3, 5, 5, 8, 9], [1, 1, 0, 1, 1, 1, 0], [1, 2, 1, 1, 3, 1, 2]])
    curve = kaplan_meier(Lives.of(times, failed, weight=counts))
    data = stats.CensoredData.right_censored(np.repeat(times, counts), np.repeat(failed == 0, counts))
    survival = stats.ecdf(data).sf
    band = survival.confidence_interval(0.9, method="log-log")
    for ours, theirs in (curve.survival, survival), (curve.lower, band.low), (curve.upper, band.high):
        assert ours == pytest.approx(theirs.evaluate(curve.ages))


def test_late_entries_are_at_risk_only_after_they_enter():
    curve = kaplan_meier(Lives.of([4, 6, 7, 9], [1, 1, 0, 1], entry=[1, 2, 4, 5]))
    assert curve.at_risk.tolist() == [2, 3, 1]
    assert curve.survival == pytest.approx([1 / 2, 1 / 3, 0])
    assert (curve.start, curve.lower[-1], curve.upper[-1]) == (1, 0, curve.upper[-2])


def test_truncated_weibull_lives_plot_on_their_line():
    law, ages = Weibull(3, 10), Weibull(3, 10).quantile(np.linspace(0.3, 1, 401)[1::2])
    curve = kaplan_meier(Lives.of(ages, np.ones(200), entry=np.full(200, law.quantile(0.3))))
    points = plotting_positions(curve, law)
    across, up = np.log(points.ages), np.log(-np.log1p(-points.probability))  # Weibull paper
    assert up == pytest.approx(3 * (across - np.log(10)))


def test_one_repaired_unit_still_gives_a_rising_plot():
    points = plotting_positions(kaplan_meier(Lives.of([3, 5, 6], [1, 1, 1], entry=[0, 3, 5])))
    assert (np.diff([0, *points.probability, 1]) > 0.05).all()


@pytest.mark.parametrize("kind", LAWS.values())
def test_goodness_of_fit_has_even_p_values_under_the_true_law(kind):
    lives = draw(Exponential(2) if kind is Exponential else kind(2, 0.8), 100, 60, late=0.3)
    fits = fit_law(kind, lives)
    p_values = [goodness_of_fit(fits.law(i), lives.stream(i)).p_value for i in range(100)]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


@pytest.mark.parametrize("gap", [0, 0.1])
def test_goodness_of_fit_rejects_a_wrong_law(gap):
    lives = draw(Frechet(3, 1), 1, 300, gap=gap)
    assert goodness_of_fit(fit_law(Weibull, lives).law(0), lives).p_value < 1e-4
    assert goodness_of_fit(Weibull(2, 1), draw(Weibull(2, 1), 1, 9)) is None
