import datetime as dt
import math

import numpy as np
import pytest
from django.utils import timezone

from calculations.inspections import records
from calculations.inspections.models import Inspection, InspectionAnswers, InspectionChange
from calculations.models import Job, Stream
from calculations.refit.runs import recalculate
from calculations.schedule.actions import issue_job
from directories.models import Location
from repaircards.meters.models import Reading
from repaircards.models import Card, WorkOrder
from repaircards.orders.closing import close_out
from tests import plant

pytestmark = pytest.mark.django_db
AGEING = (380, 420, 400, 350, 450, 390, 410, 400)


def row(**fields):
    plant.unit()
    return plant.cost(work="inspection", **{"planned_cost": 10, "failure_cost": None, **fields})


def answer(cost, **fields):
    answers = InspectionAnswers(cost=cost, **fields)
    answers.full_clean()
    answers.save()
    return answers


def failures(lives=(500,) * 4):
    """One life on each of several units, which are then retired."""
    for number, life in enumerate(lives):
        spent = plant.unit(f"OLD-{number}", retired_on=plant.START + dt.timedelta(life))
        plant.card("failure", life, on=spent)


def new_unit(age, serial="P-1"):
    return plant.unit(serial, commissioned_on=timezone.localdate() - dt.timedelta(age))


def refit(as_of=None):
    assert not recalculate(as_of).failed
    return Inspection.objects.get()


def waits(serial="P-1", work="inspection"):
    """Days from today to each job."""
    jobs = Job.objects.filter(equipment__serial=serial, work=work)
    return [(job.due_on - timezone.localdate()).days for job in jobs]


@pytest.mark.any_database
def test_a_row_with_no_answers_is_scheduled_from_the_last_check_of_that_element():
    row(current_interval=30)
    plant.card("inspection", plant.days_ago(10))
    plant.card("inspection", plant.days_ago(2), part=None)
    assert (refit().reason, waits()[:3]) == ("no_costs", [20, 50, 80])
    assert not InspectionChange.objects.exists()


@pytest.mark.parametrize(
    ("fields", "first"),
    [
        ({"max_interval": 90}, [90]),
        ({"current_interval": 200, "max_interval": 90.7}, [90]),
        ({"current_interval": 5, "min_interval": 20}, [20]),
        ({}, []),
    ],
)
@pytest.mark.any_database
def test_statutory_limits_hold_without_data(fields, first):
    new_unit(0)
    row(**fields)
    refit()
    assert waits()[:1] == first


@pytest.mark.any_database
def test_downtime_does_not_put_a_check_past_the_statutory_maximum():
    row(current_interval=80, max_interval=90)
    plant.card("inspection", plant.days_ago(50))
    plant.card("failure", plant.days_ago(40), finished_at=plant.days_ago(10), part="bearing")
    refit()
    job = Job.objects.get(work="inspection", is_next=True)
    assert job.due_on == job.latest_on == timezone.localdate() + dt.timedelta(40)


@pytest.mark.any_database
def test_costs_alone_give_the_period_of_the_square_root_rule(browse):
    new_unit(0)
    failures()
    row(failure_cost=2, failure_hours=24)
    inspection = refit()
    assert inspection.policy == "cheapest_period"
    assert inspection.first_gap == pytest.approx(math.sqrt(2 * 10 * 500 / 2), rel=0.2)
    assert "is assumed" in browse("planner").get(inspection.get_absolute_url()).text


@pytest.mark.parametrize(
    ("fields", "reason"), [({}, "too_little_data"), ({"shows_itself": True}, "shows_itself")]
)
@pytest.mark.any_database
def test_todays_practice_stays(fields, reason):
    new_unit(5)
    failures([40])
    answer(row(current_interval=30), loss_per_day=500, **fields)
    inspection = refit()
    assert (inspection.reason, inspection.ages) == (reason, [30])


def test_the_period_moves_in_steps_on_new_evidence_only(api):
    new_unit(0)
    failures()
    answer(row(current_interval=200), loss_per_day=5, life="random")
    inspection = refit()
    assert (inspection.ages, inspection.held) == ([160], "step")
    jobs = list(Job.objects.values_list("pk", "due_on"))
    assert refit().ages == [160]
    assert list(Job.objects.values_list("pk", "due_on")) == jobs
    failures((500,) * 4 + (450,))
    assert refit().ages == [128]
    changes = api("viewer").get(f"/api/v1/inspections/{inspection.pk}/changes/").json()
    assert [(each["cause"], each["old_first_gap"], each["first_gap"]) for each in changes] == [
        ("cards", 160, 128),
        ("first", 200, 160),
    ]


@pytest.mark.any_database
def test_a_picked_period_has_the_least_cost_by_the_closed_form():
    new_unit(0)
    failures()
    answer(row(), loss_per_day=5, repair_cost=100, life="random", policy="cheapest_period")
    inspection, rate = refit(), Stream.objects.get().failure_rate
    periods = np.arange(5, 300, 0.05)
    checks = 1 / -np.expm1(-rate * periods)
    costs = (10 * checks + 100 + 5 * (periods * checks - 1 / rate)) / (periods * checks)
    assert inspection.first_gap == pytest.approx(periods[costs.argmin()], rel=0.01)
    assert inspection.cost_per_year == pytest.approx(costs.min() * 365.25, rel=1e-4)


@pytest.mark.any_database
def test_sequential_dates_follow_age_within_the_statutory_limits():
    new_unit(0), new_unit(380, "P-2")
    failures(AGEING)
    plant.card("inspection", timezone.now(), on=plant.unit("P-2"))
    answer(row(min_interval=20, max_interval=150), loss_per_day=5, policy="sequential")
    assert refit().held == "statute"
    young, old = np.diff([0, *waits()]), np.diff([0, *waits("P-2")])
    assert (young[0], young.max(), young.min()) == (150, 150, 20)
    assert 20 <= old[0] < 50
    job = Job.objects.get(equipment__serial="P-2", work="inspection", is_next=True)
    assert [(day - timezone.localdate()).days for day in (job.earliest_on, job.latest_on)] == [20, 150]


@pytest.mark.any_database
def test_a_renewal_restarts_the_policy_but_not_the_statutory_count():
    new_unit(400)
    failures(AGEING)
    plant.card("inspection", plant.days_ago(100))
    plant.card("repair", plant.days_ago(10))
    answer(row(max_interval=150), loss_per_day=5, policy="sequential")
    refit()
    assert waits()[0] == 50


@pytest.mark.any_database
def test_standby_replacement_is_scheduled_as_a_repair_and_keeps_the_statutory_check(browse):
    new_unit(0)
    cost = row(max_interval=365, prior_mean_life=600)
    answer(cost, stands_by=True, loss_per_day=5, repair_cost=100, policy="standby_bayesian")
    first = refit()
    assert (waits(work="repair")[0], waits()[0]) == (round(first.first_gap), 365)
    assert "Bayesian" in browse("planner").get(Job.objects.filter(work="repair")[0].get_absolute_url()).text
    failures([30, 40, 50, 60])
    second = refit()
    assert second.stored_knowledge["rate"] == pytest.approx([6 + 4, 6 * 600 + 180], rel=0.01)
    assert second.first_gap < first.first_gap


@pytest.mark.any_database
def test_with_no_life_the_worst_case_decides(browse):
    new_unit(0)
    answer(row(current_interval=400), loss_per_day=1, life="unknown", horizon=500, detection=0.9)
    inspection = refit()
    assert (inspection.policy, inspection.reason) == ("minimax", "worst_case")
    assert waits()[0] == round(inspection.first_gap) < 400
    assert "Worst case over the horizon" in browse("viewer").get(inspection.get_absolute_url()).text


def test_every_policy_is_compared_and_one_is_picked(api, browse):
    new_unit(0)
    failures(AGEING)
    given = {"loss_per_day": 5, "repair_cost": 100, "horizon": 500, "shock_rate": 0.05, "damage_shape": 2}
    answer(row(current_interval=30, planned_hours=2), stands_by=True, **given)
    inspection = refit()
    options = api("viewer").get(f"/api/v1/inspections/{inspection.pk}/comparison/").json()
    assert len(options) == 11
    assert [each["cost_per_year"] for each in options] == sorted(each["cost_per_year"] for each in options)
    url = f"/inspections/{inspection.pk}/pick/"
    assert browse("technician").post(url, {"policy": "shock"}).status_code == 403
    browse("planner").post(url, {"policy": "shock"})
    shock = next(each for each in options if each["policy"] == "shock")
    assert (refit().reason, waits()[0]) == ("picked", round(shock["first_gap"]))


def test_a_page_overtaken_by_the_refit_refreshes_itself(browse, monkeypatch):
    new_unit(0)
    failures()
    answers = answer(row(), loss_per_day=5)
    url, context_of = refit().get_absolute_url(), records.comparison_context
    answers.policy = "periodic"
    answers.save()

    def overtaken(*args):
        refit()
        return context_of(*args)

    monkeypatch.setattr(records, "comparison_context", overtaken)
    monkeypatch.setattr("calculations.refit.status.SLOWEST_PAGE", dt.timedelta(hours=1))
    page = browse("planner").get(url).text
    assert 'hx-get="/plan/status/' in page
    assert "cannot be worked out" not in page
    monkeypatch.setattr("calculations.refit.status.SLOWEST_PAGE", dt.timedelta(0))
    monkeypatch.setattr(records, "comparison_context", context_of)
    assert 'hx-get="/plan/status/' not in browse("planner").get(url).text


@pytest.mark.parametrize("policy", ["periodic", ""])
@pytest.mark.any_database
def test_on_a_meter_the_wait_is_in_its_unit_as_soon_as_it_moves(policy, browse):
    plant.group(clock="hours")
    unit = new_unit(100)
    plant.card("inspection", timezone.now())
    answer(row(prior_mean_life=50_000), loss_per_day=5, policy=policy)
    assert "No meter of this group has moved" in browse("planner").get(refit().get_absolute_url()).text
    for days, value in ((100, 0), (0, 1000)):
        Reading.objects.create(equipment=unit, read_at=plant.days_ago(days), value=value)
    inspection = refit()
    assert inspection.first_gap == pytest.approx(math.sqrt(2 * 10 * 50_000 / 0.5), rel=0.05)
    assert waits()[0] == pytest.approx(inspection.first_gap / 10, abs=1)


@pytest.mark.parametrize(("loss", "life"), [("9999999999999", 1e15), ("0.01", 1e-9)])
def test_absurd_figures_break_neither_the_refit_nor_the_page(loss, life, browse):
    new_unit(0)
    answer(row(current_interval=30, prior_mean_life=life), loss_per_day=loss, stands_by=True, horizon=life)
    assert browse("planner").get(refit().get_absolute_url()).status_code == 200
    assert 24 <= waits()[0] <= 38


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"detection": 0}, "detection"),
        ({"detection": 90}, "detection"),
        ({"test_damage": 1}, "test_damage"),
        ({"test_damage": "nan"}, "test_damage"),
        ({"loss_per_day": -1}, "loss_per_day"),
        ({"life": "unknown"}, "horizon"),
        ({"shock_rate": 2}, "damage_shape"),
        ({"policy": "standby_test"}, "policy"),
    ],
)
@pytest.mark.any_database
def test_impossible_answers_are_refused_by_field(given, field, api):
    response = api("planner").post("/api/v1/inspection-answers/", {"cost": row().pk, **given})
    assert (response.status_code, list(response.json())) == (400, [field])


@pytest.mark.parametrize("way", ["order", "page", "api"])
def test_a_fault_found_opens_the_repair_and_feeds_the_fit(way, api, browse):
    new_unit(100)
    plant.card("inspection", plant.days_ago(30))
    row(current_interval=30)
    refit()
    job, crew = Job.objects.get(is_next=True), browse("technician")
    if way == "order":
        close_out(issue_job(job), None, started_at=plant.days_ago(0.01), fault_found=True)
    elif way == "page":
        url = f"/schedule/{job.pk}/fault/"
        assert url in crew.get(f"/schedule/{job.pk}/done/").text
        assert "Faulty element" in crew.get(url).text
        crew.post(url, {"started_at": timezone.localtime().strftime("%Y-%m-%dT%H:%M")})
    else:
        assert api("technician").post(f"/api/v1/schedule/{job.pk}/fault/", {}).status_code == 201
    repair = WorkOrder.objects.get(kind="failure")
    assert (repair.card.found_at_inspection, repair.element) == (True, plant.element())
    assert Card.objects.filter(kind="inspection").count() == 2
    refit()
    # One life that ended between the ages of 70 and 100 days, give or take today.
    assert Stream.objects.get().failure_rate == pytest.approx(math.log(100 / 70) / 30, rel=0.02)
    assert waits()[0] in (29, 30)


def test_someone_limited_to_another_location_sees_and_changes_nothing(api, person):
    cost = row(current_interval=30)
    refit()
    person("planner").locations.add(Location.objects.create(code="FAR"))
    client = api("planner")
    assert client.get(f"/api/v1/inspections/{cost.pk}/comparison/").status_code == 404
    assert client.post("/api/v1/inspection-answers/", {"cost": cost.pk}).status_code == 400
    assert client.get("/api/v1/availability/?equipment=P-1").status_code == 400
    assert client.get("/api/v1/availability/?group=PUMP").json()["shortfall"] == "no_running_time"


def test_a_row_with_answers_stays_an_inspection_and_takes_them_when_deleted(api):
    cost, client = row(current_interval=30), api("planner")
    answer(cost)
    refit()
    assert list(client.patch(f"/api/v1/costs/{cost.pk}/", {"work": "repair"}).json()) == ["work"]
    assert client.delete(f"/api/v1/costs/{cost.pk}/").status_code == 204
    recalculate()
    assert (Job.objects.count(), InspectionAnswers.objects.count()) == (0, 0)


def test_an_inspected_element_is_not_said_to_run_to_failure(browse):
    failures((20, 150, 400, 900, 60, 1300))
    plant.cost(planned_cost=100, failure_cost=100)
    recalculate()
    client, url = browse("planner"), Stream.objects.get().get_absolute_url()
    assert 'class="verdict">Run to failure' in client.get(url).text
    row(current_interval=30)
    inspection = refit()
    page = client.get(url).text
    assert 'class="verdict">Inspect, with no planned renewal' in page
    assert f'Check every 30 days. <a href="{inspection.get_absolute_url()}">' in page


@pytest.mark.parametrize(
    ("inspected", "fields", "policy", "kept"),
    [
        ("seal", {"current_interval": 30}, None, "seal"),
        (None, {"current_interval": 30}, None, None),
        ("seal", {}, None, "nothing"),
        ("seal", {"current_interval": 30}, "repair", "seal"),
        ("seal", {"current_interval": 30}, "overhaul", "nothing"),
    ],
)
def test_lists_tell_what_is_inspected_from_what_is_left_to_fail(api, browse, inspected, fields, policy, kept):
    failures((20, 150, 400, 900, 60, 1300))
    for part in ("seal", None):
        plant.cost(part, planned_cost=100, failure_cost=100)
    row(part=inspected, **fields)
    refit()
    Stream.objects.update(decision="run_to_failure")
    if policy:
        Inspection.objects.update(policy="standby_replacement", stored_knowledge={"renewal_work": policy})
    expected = {part: "inspections" if part == kept else "run_to_failure" for part in ("seal", None)}
    fits = api("viewer").get("/api/v1/fits/", {"decision": "run_to_failure"}).json()["results"]
    assert {fit["element"]: fit["upkeep"] for fit in fits} == expected
    client, count = browse("planner"), int(kept in expected)
    listed = client.get("/fits/", {"upkeep": "inspections", "sort": "upkeep"}).text
    assert (listed.count(">Kept by inspections</span>"), listed.count(">Run to failure</span>")) == (count, 0)
    assert f'?upkeep=run_to_failure">{2 - count}<' in client.get("/").text
    assert client.get("/indicators/report/").text.count("Kept by inspections") == count
