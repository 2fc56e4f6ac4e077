import numpy as np
import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators.subjects.management import CALCULATORS
from calculations.engine.laws import Exponential, Weibull
from calculations.engine.management.life_cycle import Course, Option, appraise, compare, life_extension
from calculations.engine.management.regression import cost_regression
from calculations.engine.management.risk_matrix import Band, Cell, RiskMatrix

WEAR = {"law": Weibull(2, 5), "yearly_usage": 1, "failure_cost": 2500}


def test_annual_cost_is_the_textbook_annuity():
    fields = {"outlay": 10_000, "salvage": 2000, "running_cost": 300, "most_years": 5}
    found = appraise(Option(law=Exponential(0.5), yearly_usage=1, failure_cost=400, **fields), 0.1)
    assert found.years == 5
    assert found.annual_cost == pytest.approx(10_000 * 0.263797 - 2000 * 0.163797 + 500, rel=1e-5)


def test_without_discounting_the_economic_life_is_that_of_minimal_repair():
    found = appraise(Option(outlay=10_000, **WEAR), 0)
    assert (found.years, found.annual_cost) == (10, pytest.approx(2000))


@pytest.mark.parametrize(
    ("age", "overhaul", "best"),
    [(3, 3000, Course.KEEP), (15, 3000, Course.OVERHAUL), (15, 9000, Course.REPLACE)],
)
def test_the_course_follows_age_and_prices(age, overhaul, best):
    options = {
        Course.KEEP: Option(age=age, **WEAR),
        Course.OVERHAUL: Option(age=3, outlay=overhaul, **WEAR),
        Course.REPLACE: Option(outlay=10_000, **WEAR),
    }
    assert compare(options, 0.05).best is best


def test_life_is_extended_until_a_year_is_too_risky():
    # The hazard of the year from age a is (2a + 1) / 400, and -ln 0.9 is 42.1 / 400.
    found = life_extension(Weibull(2, 20), 15, 0.1, yearly_usage=1)
    assert (found.years, found.capped) == (6, False)
    assert found.overall_chance == pytest.approx(1 - np.exp(-(21**2 - 15**2) / 400))
    assert life_extension(Weibull(900, 1), 50, 0.1).years == 0
    assert life_extension(Exponential(1e-5), 50, 0.1).capped


def test_the_matrix_bands_cells_by_their_yearly_risk():
    matrix = RiskMatrix.from_limits([0.1, 1], [1000, 10_000], [100, 1000, 10_000])
    assert matrix.bands == [[0, 1, 2], [1, 2, 3], [2, 3, 3]]
    assert matrix.place(1, 999) == Cell(2, 0, Band.UNDESIRABLE)
    assert matrix.place(0, 0) == Cell(0, 0, Band.NEGLIGIBLE)


@pytest.mark.parametrize(
    ("edges", "bands", "cause"),
    [([0], [[0, 1], [1, 2]], "rising"), ([1], [[0, 1]], "2 rows of 2"), ([1], [[0, 2], [1, 1]], "not fall")],
)
def test_a_matrix_that_makes_no_sense_is_refused(edges, bands, cause):
    with pytest.raises(ValueError, match=cause):
        RiskMatrix(edges, [1], bands)


def test_regression_matches_a_worked_case_and_admits_what_it_cannot_tell():
    line = cost_regression([1, 2, 3, 4], [2, 4, 5, 9])
    assert (line.intercept, line.slope, line.slope_error) == pytest.approx((-0.5, 2.2, 0.18**0.5))
    assert line.slope_high == pytest.approx(2.2 + 4.30265 * 0.18**0.5, rel=1e-5)
    assert cost_regression([1, 2], [3, 5]).slope_error is None
    assert cost_regression([1, 2, 3], [5, 5, 5]).r_squared is None
    assert cost_regression([], []) is None


@pytest.mark.parametrize(("x", "field"), [([3, 3], "x"), ([1, 2, 3], "y")])
def test_the_calculator_refuses_by_field(x, field):
    with pytest.raises(ValidationError) as refusal:
        CALCULATORS[0].run({"x": x, "y": [1, 2]})
    assert list(refusal.value.detail) == [field]
