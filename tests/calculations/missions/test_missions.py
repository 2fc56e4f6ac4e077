import html
import math
import re

import pytest
from django.utils import timezone

from calculations.missions.models import Mission, System
from calculations.models import GroupPlan, Job
from cmms.days import start_of
from repaircards.meters.models import Reading
from repaircards.models import WorkOrder
from repaircards.orders.models import JobTemplate
from repaircards.orders.states import move
from repaircards.orders.templates import create_order
from tests import plant
from tests.fleets import chance, confine, in_days, pumps, refit

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


@pytest.fixture
def planner(api):
    return api("planner")


def mission_of(units, needed=None, reserve="hot", **fields):
    serials = "\n".join(unit.serial for unit in units)
    system = System.objects.create(name="Pumps", units=serials, needed=needed, reserve=reserve)
    fields = {"starts_on": in_days(10), "days": 20, "risk": 0.1, **fields}
    return Mission.objects.create(name="Harvest", system=system, **fields)


def plan_of(client, mission):
    return client.get(f"/api/v1/missions/{mission.pk}/plan/").json()


def issue(client, mission, **body):
    return client.post(f"/api/v1/missions/{mission.pk}/issue/", body)


def series_risk(ages, run):
    return 1 - math.prod(1 - chance(age, run) for age in ages)


def order_for(unit, due_on):
    return create_order(title="Seal", equipment=unit, element=plant.element(), kind="repair", due_on=due_on)


def test_risks_are_those_of_the_ages_at_the_start(planner):
    plan = plan_of(planner, mission_of(pumps(90, 6, 70)))
    assert [each["equipment"] for each in plan["replacements"]] == ["P-1", "P-3"]
    assert plan["risk_before"] == pytest.approx(series_risk([100, 16, 80], 20), rel=5e-3)
    assert plan["risk_after"] == pytest.approx(series_risk([3, 16, 3], 20), rel=5e-3)
    assert (plan["verdict"], plan["cost"], plan["due_on"]) == ("work", 200, str(in_days(7)))
    assert plan["one_more_spare"]["saving"] == 100


def test_work_is_ordered_once_and_reaches_the_schedule_with_its_reason(planner, browse):
    mission = mission_of(pumps(90, 6, 70))
    JobTemplate.objects.create(name="Fit a seal", group=plant.group(), instructions="Drain first.")
    promised = plan_of(planner, mission)
    assert len(issue(planner, mission, digest=promised["digest"]).json()["orders"]) == 2
    assert issue(planner, mission).json() == {"orders": []}
    refit()
    assert browse("planner").post(f"/missions/{mission.pk}/issue/").status_code == 302
    assert WorkOrder.objects.count() == 2
    after = plan_of(planner, mission)
    assert (after["verdict"], after["risk_before"]) == ("met", pytest.approx(promised["risk_after"]))
    assert after["risk_without_planned_work"] == pytest.approx(promised["risk_before"])

    job = Job.objects.filter(order__isnull=False).first()
    assert (job.due_on, job.cost, job.order.title) == (in_days(7), 100, "Current repair: seal")
    assert "Drain first." in job.order.description
    for record in (job, job.order):
        assert mission.get_absolute_url() in browse("technician").get(record.get_absolute_url()).text
    move(job.order, "cancelled")
    assert [each["equipment"] for each in plan_of(planner, mission)["replacements"]] == [job.equipment.serial]


def test_nothing_is_ordered_on_a_changed_or_outdated_plan(planner, api):
    units = pumps(90, 70)
    mission = mission_of(units)
    seen = plan_of(planner, mission)["digest"]
    assert issue(api("technician"), mission).status_code == 403
    plant.card("repair", start_of(in_days(-1)), on=units[0])
    assert "being updated" in issue(planner, mission).text
    refit()
    assert "has changed" in issue(planner, mission, digest=seen).text
    assert not WorkOrder.objects.exists()


def test_scheduled_work_counts_and_a_later_order_is_brought_forward(planner):
    units = pumps(95, 70, max_interval=100)
    later = order_for(units[1], in_days(25))
    refit()
    mission = mission_of(units)
    plan = plan_of(planner, mission)
    assert [(each["equipment"], each["due_on"]) for each in plan["counted_on"]] == [("P-1", str(in_days(5)))]
    assert plan["risk_before"] == pytest.approx(series_risk([5, 80], 20), rel=5e-3)
    assert issue(planner, mission).json() == {"orders": [later.pk]}
    assert WorkOrder.objects.get().due_on == in_days(7)


def test_work_planned_too_early_is_not_ordered_again(planner, browse):
    units = pumps(90)
    order_for(units[0], in_days(1))
    refit()
    mission = mission_of(units, starts_on=in_days(100))
    assert plan_of(planner, mission)["verdict"] == "too_early"
    assert issue(planner, mission).status_code == 400
    assert "too early" in browse("viewer").get(mission.get_absolute_url()).text


def test_an_unreachable_target_says_so_and_orders_nothing(planner, browse):
    mission = mission_of(pumps(90, 70), days=80)
    plan = plan_of(planner, mission)
    assert (plan["verdict"], plan["replacements"], plan["cost"]) == ("unreachable", [], None)
    assert plan["lowest_risk"] == pytest.approx(series_risk([3, 3], 80), rel=5e-3)
    assert issue(planner, mission).status_code == 400
    assert "Even new parts" in browse("viewer").get(mission.get_absolute_url()).text


def test_an_unknown_element_is_listed_and_an_unknown_spare_gives_no_risk(planner, browse):
    units = pumps(6)
    plant.element("shaft")
    mission = mission_of(units)
    assert [each["element"] for each in plan_of(planner, mission)["unknown"]] == ["shaft"]
    assert "true risk is higher" in browse("viewer").get(mission.get_absolute_url()).text
    plant.unit("NEW", commissioned_on=None)
    planner.patch(f"/api/v1/systems/{mission.system_id}/", {"units": ["P-1", "NEW"], "needed": 1})
    plan = plan_of(planner, mission)
    assert (plan["verdict"], plan["risk_before"]) == ("unknown", None)
    assert "No element of NEW" in browse("viewer").get(mission.get_absolute_url()).text


def test_a_mission_has_its_own_usage_and_an_idle_spare_is_not_immortal(planner):
    units = pumps(90, 70, per_day=10)
    mission = mission_of(units, needed=1, usage_per_day=20)
    assert plan_of(planner, mission)["risk_before"] == pytest.approx(
        chance(1000, 400) * chance(800, 400), 5e-3
    )
    Mission.objects.update(usage_per_day=None)
    Reading.objects.filter(equipment=units[1]).update(value=0)
    refit()
    assert plan_of(planner, mission)["risk_before"] == pytest.approx(chance(1000, 200) * chance(0, 200), 5e-3)


def test_a_recurring_mission_plans_its_next_start_and_a_single_one_ends(planner, browse):
    mission = mission_of(pumps(90), starts_on=in_days(-56), every=4, period="weeks")
    assert plan_of(planner, mission)["starts_on"] == str(in_days(28))
    Mission.objects.update(every=None, period="")
    assert "already begun" in issue(planner, mission).text
    assert "has begun" in browse("viewer").get(mission.get_absolute_url()).text


def test_impossible_parameters_are_refused_by_field(planner):
    mission = mission_of(pumps(90, 70))
    for field, value in [
        *(("risk", each) for each in (0, 1, "nan")),
        *(("days", 0), ("days", 10**6), ("lead_days", 0), ("starts_on", in_days(0)), ("period", "years")),
        *(("usage_per_day", 8), ("system", "nope")),
    ]:
        response = planner.patch(f"/api/v1/missions/{mission.pk}/", {field: value})
        assert (response.status_code, list(response.json())) == (
            400,
            ["every" if field == "period" else field],
        )
    assert "every" in planner.patch(f"/api/v1/missions/{mission.pk}/", {"every": 2, "period": "weeks"}).json()
    for field, value in [
        ("needed", 3),
        ("needed", 0),
        *(("units", v) for v in ([], ["P-1", "p-1"], ["X"], [","])),
    ]:
        response = planner.patch(f"/api/v1/systems/{mission.system_id}/", {field: value})
        assert (response.status_code, list(response.json())) == (400, [field])


def test_a_system_is_seen_only_with_all_its_units(planner, person, browse):
    units = pumps(90, 70)
    mission = mission_of(units)
    confine(person("planner"), units[0])
    assert planner.get("/api/v1/systems/").json()["count"] == 0
    assert issue(planner, mission).status_code == 404
    assert browse("planner").get(mission.get_absolute_url()).status_code == 404
    assert "units" in planner.post("/api/v1/systems/", {"name": "Mine", "units": ["P-2"]}).json()
    browse("planner").post("/systems/add/", {"name": "Mine", "group": "PUMP", "reserve": "hot"})
    assert [each["units"] for each in planner.get("/api/v1/systems/").json()["results"]] == [["P-1"]]


def test_a_system_follows_a_new_serial_and_a_retirement(planner):
    units = pumps(90, 70)
    mission = mission_of(units, needed=2)
    units[0].serial, units[0].retired_on = "P-100", in_days(5)
    units[0].save()
    assert System.objects.get().units == "P-100\nP-2"
    assert "only 1 will be in service" in plan_of(planner, mission)["obstacle"]


def test_the_page_gives_the_risk_and_the_repeat_in_words(browse):
    mission = mission_of(pumps(90), every=6, period="months")
    page = browse("planner").get(mission.get_absolute_url()).text
    assert "<dt>Repeats every</dt><dd>6 months</dd>" in page
    assert "<dd>0.1</dd>" not in page


def test_the_page_keeps_to_its_own_groups_warnings_once_a_refit_ends(browse):
    mission, client = mission_of([plant.unit()]), browse("planner")
    plant.unit("F-1", of="FAN")
    poll = re.search(r'id="plan-status" hx-get="(.*?)"', client.get(mission.get_absolute_url()).text)[1]
    refit()
    GroupPlan.objects.update(failed_at=timezone.now())
    assert "FAN" in client.get("/plan/status/").text
    warnings = client.get(html.unescape(poll)).text
    assert ("PUMP" in warnings, "FAN" in warnings) == (True, False)
