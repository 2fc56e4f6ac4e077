import numpy as np
import pytest
from scipy import stats

from calculations.engine.correction.design import SIZES, Samples, features, simulate
from calculations.engine.correction.rate import Range, corrected_rate
from calculations.engine.correction.regression import factor, regress
from calculations.engine.correction.study import histograms, measure, study
from calculations.engine.correction.tables import Coefficients, coefficients_for, refit, refitted
from calculations.engine.lives import Lives

TIMES = np.array([60, 140, 230, 310, 350, 400, 440, 480, 530, 620.0])
FAILED = np.array([1, 1, 1, 0, 1, 0, 0, 0, 0, 0], dtype=bool)


def test_features_are_the_papers():
    mean, deviation, median = TIMES.mean(), TIMES.std(ddof=1), np.median(TIMES)
    expected = [
        0.4,
        deviation / mean,
        TIMES[FAILED].std(ddof=1) / mean,
        stats.skew(TIMES),
        stats.moment(TIMES, 4) / deviation**4 - 3,
        TIMES[FAILED].mean() / mean,
        TIMES[~FAILED].mean() / mean,
        (280 - mean) / mean,
        median / mean,
        (3 * median - 2 * mean) / mean,
    ]
    assert features(Samples(TIMES[None], FAILED[None]))[0] == pytest.approx(expected)
    table = [-1.483, -0.036, -0.008, -0.077, 0.019, 0.033, 0.101, -0.38, -0.008, -0.008]
    result = corrected_rate(Lives.of(TIMES, FAILED), Coefficients.PUBLISHED)
    assert result.rate == pytest.approx(4 / TIMES.sum() * (1.079 + np.dot(table, expected)))


def test_samples_keep_to_the_design():
    samples, rates = simulate(10, 500, np.random.default_rng(1))
    assert samples.times.shape == (500, 10)
    assert set(samples.failed.sum(axis=1)) <= set(range(3, 10))
    assert 0 < samples.times.min() < samples.times.max() < 0.9
    assert 0.6 <= rates.min() < rates.max() <= 1


def test_statistics_equal_those_of_nested_fits():
    samples, rates = simulate(10, 300, np.random.default_rng(2))
    described, target = features(samples), rates / samples.mle_rate
    fit = regress(described, target)

    def residual(dropped):
        columns = np.column_stack([np.ones(300), np.delete(described[:, :9], dropped, axis=1)])
        return np.linalg.lstsq(columns, target)[1][0]

    noise = residual([]) / 290
    assert fit.t_statistics[1:10] ** 2 == pytest.approx(
        [(residual(i) - residual([])) / noise for i in range(9)]
    )
    assert fit.f_statistic == pytest.approx((residual(range(9)) - residual([])) / 9 / noise)
    assert fit.p_values[3] == pytest.approx(2 * stats.t.sf(fit.t_statistics[3], 290))


@pytest.mark.parametrize(("size", "paper"), [(5, (0.945, 0.088)), (10, (0.318, 0.035)), (25, (0.125, 0.029))])
def test_table_2_reproduces(size, paper):
    errors = study(size, 5000, seed=1)[1]
    assert np.abs(np.log(np.divide([errors.before.var(), errors.after.var()], paper))).max() < np.log(1.5)
    bars = histograms(errors)
    assert bars.before.sum() == bars.after.sum() == 5000


def test_the_shipped_coefficients_can_be_made_again():
    assert list(refitted()) == list(SIZES)
    described = features(simulate(12, 200, np.random.default_rng(3))[0])
    again = factor(np.array(refit(12)["coefficients"]), described)
    # Loose enough for a NumPy whose random numbers differ.
    assert factor(coefficients_for(12, Coefficients.REFITTED), described) == pytest.approx(again, abs=0.03)


def test_published_coefficients_are_interpolated():
    assert coefficients_for(12, Coefficients.PUBLISHED)[1] == pytest.approx(0.6 * -1.483 + 0.4 * -1.551)
    assert coefficients_for(26, Coefficients.PUBLISHED) is None


def test_outside_the_design_it_harms_and_the_check_limits_that():
    errors = measure(10, 2000, coefficients_for(10, Coefficients.PUBLISHED), np.random.default_rng(4), 3)
    assert np.mean(errors.before**2) < np.mean(errors.checked**2) < np.mean(errors.after**2) / 2
    assert errors.checked.max() < 1 < errors.after.max()  # 1 is a rate of zero


@pytest.mark.parametrize(
    ("lives", "reason"),
    [
        (Lives.of([], []), Range.SIZE),
        (Lives.of(TIMES, FAILED, weight=np.full(10, 6)), Range.SIZE),
        (Lives.of(TIMES, FAILED, last_working=TIMES - FAILED), Range.INEXACT_LIVES),
        (Lives.of(TIMES, TIMES < 100), Range.FEW_FAILURES),
        (Lives.of(TIMES, TIMES < 0), Range.FEW_FAILURES),
        (Lives.of(TIMES, TIMES > 0), Range.MANY_FAILURES),
        (Lives.of(np.ones(10), FAILED), Range.UNUSUAL_SAMPLE),
        (Lives.of([*TIMES[:9], 1e5], FAILED), Range.UNUSUAL_SAMPLE),
    ],
)
def test_out_of_range_keeps_the_plain_rate(lives, reason):
    result = corrected_rate(lives, Coefficients.REFITTED)
    assert result.range is reason
    assert result.rate == pytest.approx(result.mle_rate, nan_ok=True)


def test_units_order_counts_and_late_entry_leave_the_factor_alone():
    plain = corrected_rate(Lives.of([*TIMES, 60], [*FAILED, 1]), Coefficients.REFITTED)
    other = Lives.of(24 * TIMES[::-1] + 5, FAILED[::-1], np.full(10, 5), [1] * 9 + [2])
    assert plain.in_range
    assert corrected_rate(other, Coefficients.REFITTED).rate == pytest.approx(plain.rate / 24)
