import datetime as dt

import pytest
from django.utils import timezone

from cmms.notifications.models import Notice
from directories.models import Location
from repaircards.alerts.orders import announce_due_work
from repaircards.models import WorkOrder
from repaircards.requests.models import Request
from tests import plant

pytestmark = pytest.mark.django_db


def order(due_in=None, **fields):
    due_on = None if due_in is None else timezone.localdate() + dt.timedelta(due_in)
    return WorkOrder.objects.create(
        title="Seal", equipment=plant.unit(), kind="repair", due_on=due_on, **fields
    )


def told(event):
    return sorted(notice.person.username for notice in Notice.objects.filter(event=event))


def test_a_new_assignee_is_told_unless_they_did_it_themselves(api, person):
    person("technician"), person("planner")
    url = f"/api/v1/work-orders/{order().pk}/"
    for change in (
        {"assignee": "planner"},
        {"assignee": "technician"},
        {"priority": "high"},
        {"assignee": None},
    ):
        assert api("planner").patch(url, change).status_code == 200
    assert told("assigned") == ["technician"]


def test_due_and_overdue_are_each_said_once_for_a_date(person, monkeypatch):
    person("planner")
    work = order(1, assignee=person("technician"))
    order(2, status="cancelled"), order(30), order()
    announce_due_work(), announce_due_work()
    assert (told("due"), told("overdue")) == (["technician"], [])
    later = timezone.localdate() + dt.timedelta(2)
    monkeypatch.setattr(timezone, "localdate", lambda: later)
    announce_due_work(), announce_due_work()
    assert (told("due"), told("overdue")) == (["technician"], ["planner", "technician"])
    work.due_on = later
    work.save()
    announce_due_work()
    assert told("due") == ["technician"] * 2


def test_work_whose_assignee_cannot_see_it_goes_to_the_planners_who_can(person):
    Location.objects.create(code="elsewhere").people.add(person("technician"), person("manager"))
    person("planner")
    order(0, assignee=person("technician"))
    announce_due_work()
    assert (told("assigned"), told("due")) == ([], ["planner"])


def test_planners_hear_of_a_request_and_its_maker_of_the_answer(api, browse, person):
    person("planner"), person("technician")
    asked = {"equipment": plant.unit().serial, "description": "Leaks 5%", "stopped": True}
    url = f"/api/v1/requests/{api('requester').post('/api/v1/requests/', asked).json()['id']}/"
    assert api("requester").patch(url, {"description": "Leaks"}).status_code == 200
    assert api("planner").post(f"{url}decline/", {"answer": "It is condensate."}).status_code == 200
    Request.objects.get().save()
    assert [(notice.person.username, notice.subject) for notice in Notice.objects.order_by("pk")] == [
        ("planner", "P-1 has stopped: Leaks 5%"),
        ("requester", "Declined: “Leaks” on P-1. It is condensate."),
    ]
    assert browse("requester").get(Notice.objects.first().url).status_code == 200
