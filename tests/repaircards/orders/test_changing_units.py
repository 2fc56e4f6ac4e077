"""Editing a unit, or moving work to another, must not strand what is planned for it."""

import datetime as dt

import pytest
from django.utils import timezone

from calculations.fixed_plans.models import FixedPlan
from cmms.background.duties import duties
from directories.models import Equipment, Location
from directories.parts.models import Part
from repaircards.meters.models import Meter
from repaircards.models import WorkOrder
from repaircards.requests.actions import accept, merge
from repaircards.requests.models import Request
from tests import plant
from tests.repaircards.crew import act, planned

pytestmark = pytest.mark.django_db


def edit_unit(client, **given):
    return client.patch(f"/api/v1/equipment/{plant.unit().pk}/", given)


def test_work_ordered_after_retirement_survives_a_later_edit_of_the_unit(api):
    today = timezone.localdate()
    service = planned(due_on=today + dt.timedelta(9))
    edit_unit(api("planner"), retired_on=today)
    dismantling = planned("other", None, due_on=today + dt.timedelta(9))
    assert edit_unit(api("planner"), name="Old pump").status_code == 200
    for order in (service, dismantling):
        order.refresh_from_db()
    assert (service.status, dismantling.status) == ("cancelled", "open")


def cancelled():
    return set(WorkOrder.objects.filter(status="cancelled"))


def test_retiring_cancels_the_overdue_orders_of_the_schedule_that_nobody_started(api):
    today, client = timezone.localdate(), api("planner")
    late = {"due_on": today - dt.timedelta(9)}
    forgotten, started, worked, checked, supplied = (planned(from_schedule=True, **late) for _ in range(5))
    planned(**late)
    planned(from_schedule=True, equipment=plant.unit("P-2"), **late)
    forgotten.checklist.create(text="Tight?")
    forgotten.comments.create(text="No seal in stock")
    act(client, started, "move", status="in_progress")
    worked.labour.create(hours=1)
    checked.checklist.create(text="Tight?", result="passed")
    Part.objects.create(code="SEAL")
    for movement in ({"kind": "count"}, {"kind": "issue", "order": supplied.pk}):
        client.post("/api/v1/stock-movements/", {"part": "SEAL", "quantity": 1, **movement})
    assert edit_unit(client, retired_on=today).status_code == 200
    assert cancelled() == {forgotten}
    assert forgotten.comments.get().text == "No seal in stock"


def test_a_retirement_set_ahead_cancels_them_on_its_day_and_a_reopened_order_stays(api):
    today, sweep = timezone.localdate(), duties()["cancel-retired-work"].run
    order = planned(from_schedule=True, due_on=today - dt.timedelta(9))
    edit_unit(api("planner"), retired_on=today + dt.timedelta(1))
    sweep()
    assert not cancelled()
    Equipment.objects.update(retired_on=today)
    sweep()
    assert cancelled() == {order}
    act(api("planner"), order, "move", status="open")
    sweep()
    assert not cancelled()


def own_plan(unit):
    rule = {"every": 1, "period": "years", "starts_on": plant.START}
    return FixedPlan.objects.create(title="Pressure test", group=unit.group, equipment=unit, **rule)


def meter_on_element(unit):
    return Meter.objects.create(equipment=unit, name="Leak", kind="condition", element=plant.element())


@pytest.mark.parametrize("tie", [own_plan, meter_on_element])
def test_a_unit_keeps_its_group_while_a_plan_or_a_meter_relies_on_it(api, tie):
    record = tie(plant.unit())
    plant.group("FAN")
    assert str(record) in edit_unit(api("planner"), group="FAN").json()["group"][0]
    record.delete()
    assert edit_unit(api("planner"), group="FAN").status_code == 200


def test_an_order_does_not_move_out_of_its_assignees_sight(api, person):
    shop = Location.objects.create(code="SHOP")
    shop.people.add(person("technician"))
    plant.unit(location=shop)
    order = planned(assignee=person("technician"))
    moved = api("planner").patch(f"/api/v1/work-orders/{order.pk}/", {"equipment": plant.unit("P-2").serial})
    assert list(moved.json()) == ["assignee"]


def test_a_request_keeps_its_unit_once_anything_rests_on_it(api):
    alone, accepted, target, merged = (
        Request.objects.create(equipment=plant.unit(), description="Leaks") for _ in range(4)
    )
    accept(accepted, is_failure=True)
    merge(merged, target)
    client, given = api("planner"), {"equipment": plant.unit("P-2").serial}
    answers = [client.patch(f"/api/v1/requests/{each.pk}/", given) for each in (alone, accepted, target)]
    assert [answer.status_code for answer in answers] == [200, 400, 400]
