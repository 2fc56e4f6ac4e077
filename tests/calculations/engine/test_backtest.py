import numpy as np
import pytest
from scipy import stats

from benchmarks.drawn_lives import draw_lives
from calculations.engine.backtest import STAGES, Tally, backtest, combined
from calculations.engine.laws import Exponential, Weibull
from calculations.engine.lives import Lives


def test_predicts_the_hazard_accrued_after_the_date():
    result = backtest(Weibull(2, 10), Lives.of([20, 3], [1, 0], entry=[10, 0], weight=[1, 2]), 4)
    assert result.total == Tally(pytest.approx(3.18), 1, pytest.approx(3.18**2 / 4))
    first, last = -np.log(0.95), -np.log(0.25)
    assert [each.predicted for each in result.bins] == pytest.approx(
        [2 * first, 2 * (0.09 - first), 0, 0, last - 1, 4 - last]
    )
    assert [each.actual for each in result.bins] == [0, 0, 0, 0, 0, 1]


def test_the_interval_widens_with_a_fit_on_few_failures():
    rng = np.random.default_rng(1)
    counts = rng.poisson(20 * rng.gamma(5, 1 / 5, 100_000))
    assert Tally(20, 0, 80).interval() == pytest.approx(np.quantile(counts, [0.05, 0.95]), abs=1)
    assert Tally(20, 0, 0).interval() == stats.poisson.interval(0.9, 20)


@pytest.mark.parametrize("gap", [0, 0.3])
def test_the_true_law_is_calibrated_and_a_wrong_shape_is_not(gap):
    later = draw_lives(Weibull(2, 7), 40, 100, np.random.default_rng(2), late=0.5, gap=gap)
    right, wrong = (
        combined([backtest(law, later.stream(i)) for i in range(40)])
        for law in (Weibull(2, 7), Exponential(1 / 7))
    )
    assert all(each.agrees(0.999) for each in (right.total, *right.bins))
    assert right.total.actual == pytest.approx(later.failures.sum())
    assert not wrong.bins[0].agrees(0.999)


def test_nothing_observed_and_wild_fits_give_plain_answers():
    for empty in backtest(Weibull(2, 1), Lives.of([], [])), combined([]):
        assert (empty.total.interval(), len(empty.bins)) == ((0, 0), len(STAGES))
    assert not backtest(Weibull(900, 1), Lives.of([5], [0]), 10).total.agrees()
