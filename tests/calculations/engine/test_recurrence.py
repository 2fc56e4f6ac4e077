import numpy as np
import pytest
from scipy import stats

from benchmarks.drawn_lives import draw_histories
from calculations.engine.imperfect.model import ImperfectRepair, Kijima
from calculations.engine.laws import Exponential, Weibull
from calculations.engine.lives import Lives
from calculations.engine.recurrence import (
    Direction,
    Histories,
    laplace_test,
    mean_cumulative,
    unexplained_trend,
    worse_units,
)


def test_histories_follow_each_unit_through_interleaved_rows():
    lives = Lives.of([5, 4, 3, 9], [1, 0, 1, 1], entry=[2, 0, 0, 5], last_working=[5, 4, 1, 9])
    histories = Histories.of(lives, np.array([70, 8, 8, 70]))
    assert (histories.unit.tolist(), histories.time.tolist()) == ([1, 0, 1], [3, 6, 7])
    assert histories.end.tolist() == [7, 7]


def test_both_trend_tests_give_laplaces_score_on_one_unit():
    lives, unit = Lives.of([60, 20, 10, 5, 3, 2], [1, 1, 1, 1, 1, 0]), np.zeros(6, int)
    score = (np.mean([60, 80, 90, 95, 98]) - 50) / (100 / np.sqrt(12 * 5))
    trend = laplace_test(Histories.of(lives, unit))
    assert (trend.score, trend.direction) == (pytest.approx(score), Direction.WORSENING)
    assert unexplained_trend(lives, unit, Exponential(0.05)).score == pytest.approx(score)
    backwards = Lives.of([2, 3, 5, 10, 20, 60], lives.failed)
    assert laplace_test(Histories.of(backwards, unit)).direction is Direction.IMPROVING


def test_wear_out_that_the_law_expects_is_no_trend():
    law = Weibull(3, 1)
    lives, unit = draw_histories(
        ImperfectRepair(Kijima.ONE, law, 0), np.full(20, 2.0), np.random.default_rng(1)
    )
    assert laplace_test(Histories.of(lives, unit)).direction is Direction.WORSENING
    assert unexplained_trend(lives, unit, law).direction is Direction.NONE
    assert unexplained_trend(lives, unit, Weibull(1.5, 1)).direction is Direction.WORSENING


@pytest.mark.parametrize("lives", [Lives.of([], []), Lives.of([3, 4], [0, 0])])
def test_no_failures_give_no_findings(lives):
    unit = np.arange(len(lives.exit))
    assert laplace_test(Histories.of(lives, unit)) is None
    assert unexplained_trend(lives, unit, Exponential(1)) is None
    assert len(mean_cumulative(Histories.of(lives, unit)).times) == 0
    assert worse_units(lives, unit) == []


def test_mean_cumulative_equals_the_table_of_units_by_times():
    rng = np.random.default_rng(2)
    end, unit = rng.integers(3, 12, 9), rng.integers(0, 8, 40)
    time = rng.integers(1, end[unit] + 1)
    curve = mean_cumulative(Histories(unit, time * 1.0, np.ones(40), end * 1.0))
    counts = np.array([[np.sum((unit == u) & (time == t)) for t in curve.times] for u in range(9)])
    watched = end[:, None] >= curve.times
    rises = counts.sum(axis=0) / watched.sum(axis=0)
    variance = (np.cumsum(watched * (counts - rises) / watched.sum(axis=0), axis=1) ** 2).sum(axis=0)
    assert curve.mean == pytest.approx(rises.cumsum())
    assert curve.upper == pytest.approx(
        curve.mean * np.exp(stats.norm.ppf(0.95) * variance**0.5 / curve.mean)
    )


def fleet(failures):
    failures = np.array(failures)
    return Lives.of(100 / failures, np.ones(len(failures)), weight=failures), np.arange(len(failures)) + 50


def test_a_unit_far_worse_is_named_with_an_exact_p_value():
    (found,) = worse_units(*fleet([2, 3, 14, 1, 2]))
    assert (found.unit, found.failures, found.expected) == (52, 14, pytest.approx(2))
    assert found.p_value == pytest.approx(5 * stats.binom.sf(13, 22, 0.2))


def test_the_worst_of_many_or_a_slight_excess_is_not_named():
    assert worse_units(*fleet([10] + [3] * 99)) == []  # alone, its p-value would be 0.001
    assert worse_units(*fleet([1300, 1000, 1000])) == []


def test_an_older_unit_is_not_blamed_for_its_age():
    lives = Lives.of([1, 1, 1, 8], [1, 1, 1, 1], entry=[0, 0, 0, 7], weight=[1, 1, 1, 15])
    assert worse_units(lives, np.arange(4), Weibull(2, 1)) == []
    assert [
        each.unit
        for each in worse_units(Lives.of([1, 1, 1, 0.02], lives.failed, weight=lives.weight), np.arange(4))
    ] == [3]
