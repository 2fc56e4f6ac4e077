import math

import pytest

from calculations.lifecycle.models import ReplacementPrice
from tests.foreseen import aged, fitted
from tests.plant import cost, group

pytestmark = pytest.mark.django_db
YEAR = 365.25


@pytest.fixture
def appraised(api):
    return lambda: {
        row["equipment"]: row for row in api("viewer").get("/api/v1/reports/life-cycle/").json()["units"]
    }


def terms(**fields):
    fields = {"price": 20_000, "discount_rate": 10, "acceptable_chance": 50, **fields}
    return ReplacementPrice.objects.update_or_create(group=group(), defaults=fields)


def plant(basis="data", **row):
    cost(None, "overhaul", planned_cost=3000, failure_cost=8000, **row)
    aged("NEW", 0), aged("OLD", 1461 * 2)
    fitted(10 * YEAR, basis=basis)


def least_annual_cost(outlay, age):
    def annual(years):
        lost = sum(8000 * ((age + n) ** 2 - (age + n - 1) ** 2) / 100 / 1.1**n for n in range(1, years + 1))
        return (outlay + lost) * 0.1 / (1 - 1.1**-years)

    return min(map(annual, range(1, 31)))


def test_the_courses_match_annuities_worked_out_apart(appraised):
    plant()
    terms()
    rows = appraised()
    found = [rows["OLD"][name] for name in ("keep_cost", "overhaul_cost", "replace_cost")]
    assert found == pytest.approx(
        [least_annual_cost(0, 8), least_annual_cost(3000, 0), least_annual_cost(20_000, 0)]
    )
    assert (rows["NEW"]["advice"], rows["OLD"]["advice"]) == ("keep", "overhaul")
    terms(running_cost=5000, running_growth=10)
    assert appraised()["OLD"]["advice"] == "replace"


def test_life_is_extended_while_the_risk_is_acceptable(appraised):
    plant()
    rows = appraised()
    # The hazard of year n from new is (2n - 1) / 100, and a chance of 10% allows 0.105.
    assert (rows["NEW"]["more_years"], rows["OLD"]["more_years"], rows["NEW"]["advice"]) == (5, 0, "no_price")
    assert rows["OLD"]["chance"] == pytest.approx(1 - math.exp(-0.17))


def test_a_statutory_limit_ends_the_extension_and_rules_out_keeping(appraised):
    plant(max_interval=8.5 * YEAR)
    terms(overhaul_cost=15_000)
    old = appraised()["OLD"]
    assert old["keep_cost"] < old["overhaul_cost"]
    assert (old["more_years"], old["ceiling"], old["advice"]) == (0, "statutory", "overhaul")


def test_a_pessimistic_bound_gives_no_advice(appraised):
    plant("lower_bound")
    terms()
    old = appraised()["OLD"]
    assert (old["advice"], old["ceiling"], old["keep_cost"]) == ("too_few_failures", "lower_bound", None)
