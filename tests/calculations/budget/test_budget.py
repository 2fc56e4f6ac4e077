"""Under minimal repair with a Weibull shape of 2, failures go with the square of the age."""

from itertools import combinations, pairwise

import pytest

from calculations.fixed_plans.models import FixedPlan
from calculations.models import Stream
from calculations.resources.models import GroupRules
from cmms.days import start_of
from directories.models import Location
from repaircards.meters.models import Reading
from tests.foreseen import aged, fitted, in_days, job
from tests.planned import window
from tests.plant import card, cost, group

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


@pytest.fixture
def budget(api):
    return lambda **query: api("viewer").get("/api/v1/reports/budget/", {"to": in_days(364), **query}).json()


def lost(age, *renewals, days=365):
    edges = [-age, *sorted(renewals), days]
    return 1000 * (sum((b - a) ** 2 for a, b in pairwise(edges)) - age**2) / 400**2


def test_the_forecast_and_its_parts(budget):
    cost(strategy="minimal")
    pump = aged("P-1", 200)
    fitted(400)
    job(pump, -5), job(pump, 100), job(pump, 365)
    body = budget()
    summary = body["summary"]
    assert (summary["planned_cost"], summary["failure_cost"]) == (200, pytest.approx(lost(200, 0, 100)))
    assert summary["low"] < summary["total"] < summary["high"]
    assert sum(month["total"] for month in body["months"]) == pytest.approx(summary["total"])
    later = budget(**{"from": in_days(50)})["summary"]
    assert later["total"] == pytest.approx(100 + lost(200, 0, 100) - lost(0, days=50))


@pytest.mark.parametrize("limit", [0, 150, 330, 480])
def test_the_choice_matches_brute_force(budget, limit):
    cost(strategy="minimal")
    plant = [(50, 100, 90), (300, 20, 210), (500, 200, 120), (150, 180, 60), (700, 300, 150)]
    units = [aged(f"P-{age}", age) for age, _, _ in plant]
    fitted(400)
    for each, (_, day, price) in zip(units, plant, strict=True):
        job(each, day, price)
    best = min(
        sum(lost(row[0], row[1]) if row in chosen else lost(row[0]) for row in plant)
        for size in range(6)
        for chosen in combinations(plant, size)
        if sum(row[2] for row in chosen) <= limit
    )
    body = budget(limit=limit)
    assert body["summary"]["failure_cost"] == pytest.approx(best)
    assert body["cut"]["added_risk"] == pytest.approx(best - sum(lost(age, day) for age, day, _ in plant))
    assert body["curve"][0] == {
        "planned_cost": 0,
        "failure_cost": pytest.approx(sum(lost(row[0]) for row in plant)),
    }


def test_the_set_up_of_stops_outside_shutdowns_is_stated(budget):
    cost(), cost("belt")
    pump = aged("P-1", 200)
    GroupRules.objects.create(group=group(), setup_cost=70)
    window("shutdown", 195, 205)
    fitted(400)
    job(pump, 10), job(pump, 10, part="belt"), job(pump, 100), job(pump, 200)
    assert any("set-up of the stops for this work adds 140" in note for note in budget()["notes"])


def test_the_page_says_why_work_cannot_be_deferred(browse):
    cost(max_interval=300)
    pump = aged("P-1", 200)
    fitted(400)
    job(pump, 10), job(pump, 200, 150)
    assert "statutory or safety limit (250" in browse("manager").get("/outlook/?limit=100").text


def test_kept_work_with_no_cost_is_not_shown_as_free(budget):
    cost(planned_cost=None, failure_cost=None)
    pump = aged("P-1", 200)
    fitted(400)
    job(pump, 10, cost=None)
    assert budget(limit=100)["cut"]["mandatory"] is None


def test_mandatory_work_stays_whatever_the_money(budget):
    cost(strategy="minimal"), cost("valve", max_interval=300), cost("belt"), cost(None, "overhaul")
    pump = aged("P-1", 200)
    plan = FixedPlan.objects.create(
        title="Test", group=group(), every=1, period="years", starts_on=in_days(9)
    )
    fitted(400)
    job(pump, 10), job(pump, 20, part="valve"), job(pump, 30, part="belt", plan=plan, stream=None)
    job(pump, 40, part=None, work="overhaul")
    body = budget(limit=50)
    assert [row["standing"] for row in body["work"]] == ["statutory", "fixed_plan", "statutory"]
    assert body["cut"]["shortfall"] == 300 - 50
    assert "exceeds the money by 250" in body["notes"][0]


def test_what_is_spent_comes_off_the_money(budget):
    cost(strategy="minimal")
    pump = aged("P-1", 200)
    card("repair", start_of(in_days(-10)), on=pump, cost=70)
    fitted(400)
    job(pump, 150)
    assert [
        budget(**{"from": in_days(-20)}, limit=limit)["cut"]["deferred_jobs"] for limit in (169, 170)
    ] == [1, 0]


def test_assumed_money_and_bounds_stay_out_of_the_total(budget):
    cost(planned_cost=None, failure_cost=None)
    pump = aged("P-1", 200)
    fitted(400)
    job(pump, 10, None)
    body = budget(limit=0)
    assert (body["summary"]["total"], body["deferred"]) == (None, [])
    assert "no known cost: PUMP · seal" in " ".join(body["notes"])

    Stream.objects.all().delete()
    cost("valve", strategy="minimal")
    fitted(400, basis="lower_bound")
    job(pump, 10, part="valve")
    body = budget(limit=0)
    assert (body["summary"]["failure_cost"], body["work"][0]["standing"]) == (None, "unjudged")
    assert f"pessimistic bound they add {lost(200, 10):.0f}" in " ".join(body["notes"])


def test_a_law_on_a_meter_runs_at_the_units_own_pace(budget):
    group(clock="hours")
    cost(strategy="minimal")
    pump = aged("P-1", 200)
    for day, value in ((-200, 0), (-30, 1700)):
        Reading.objects.create(equipment=pump, read_at=start_of(in_days(day)), value=value)
    fitted(4000)
    assert budget()["summary"]["failure_cost"] == pytest.approx(lost(200), rel=0.01)


def test_only_own_locations_count(budget, person):
    cost(strategy="minimal")
    shop = Location.objects.create(code="A")
    aged("P-1", 200, location=shop, retired_on=in_days(100))
    other = aged("P-2", 900)
    fitted(400)
    job(other, 5)
    shop.people.add(person("viewer"))
    assert budget()["summary"]["total"] == pytest.approx(lost(200, days=100))
    assert "ends from" in budget(to=in_days(900))["non_field_errors"][0]
