import icalendar
import pytest
from django.test import Client

from calculations.models import Job
from cmms.accounts.models import User
from directories.models import Location
from repaircards.models import WorkOrder
from tests import plant


def summaries(address):
    return [event["summary"] for event in icalendar.Calendar.from_ical(Client().get(address).content).events]


def test_the_feeds_hold_what_the_person_may_see(api, person):
    technician, shop = person("technician"), Location.objects.create(code="A")
    shop.people.add(technician)
    for unit in (plant.unit("MINE", location=shop), plant.unit("THEIRS")):
        common = {"equipment": unit, "due_on": plant.START}
        Job.objects.create(group=unit.group, work="repair", is_next=True, age_known=True, **common)
        WorkOrder.objects.create(title="Seal\nEND:VEVENT", kind="repair", assignee=technician, **common)
        WorkOrder.objects.create(
            title="Off", kind="repair", assignee=technician, status="cancelled", **common
        )
        WorkOrder.objects.create(title="Nobody's", kind="repair", **common)
    addresses = api("technician").post("/api/v1/account/calendar/").json()
    assert summaries(addresses["my_work"]) == ["MINE: Seal\nEND:VEVENT"]
    assert [summary.split(":")[0] for summary in summaries(addresses["schedule"])] == ["MINE"]


@pytest.mark.parametrize(
    "end",
    [
        lambda client: client.post("/account/calendar/revoke/"),
        lambda client: client.delete("/api/v1/account/calendar/"),
        lambda client: client.post("/account/calendar/", {"submission": "another"}),
        lambda client: User.objects.update(is_active=False),
        lambda client: User.objects.update(role="requester"),
    ],
)
def test_an_address_outlives_a_reload_but_not_its_revocation(browse, end):
    client = browse("viewer")
    addresses = [
        address
        for _label, address in client.post("/account/calendar/", {"submission": "one"}).context["secrets"]
    ]
    client.post("/account/calendar/", {"submission": "one"})
    assert [Client().get(address).status_code for address in addresses] == [200, 200]
    end(client)
    assert [Client().get(address).status_code for address in addresses] == [404, 404]
