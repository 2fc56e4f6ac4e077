import re

import pytest

from cmms.accounts.roles import Role
from directories.models import Location
from repaircards.requests.models import Request
from tests import plant
from tests.repaircards.crew import planned

pytestmark = pytest.mark.django_db


def offered(client, url):
    menu = re.search(r'<select[^>]* name="assignee".*?</select>', client.get(url).text, re.DOTALL)[0]
    return set(re.findall(r'value="([^"]+)"', menu))


def test_the_menus_offer_only_those_who_can_do_the_work(browse, person):
    for role in Role.values:
        person(role)
    Location.objects.create(code="ELSEWHERE").people.add(person("manager"))
    client, here = browse("planner"), {"technician", "planner", "admin"}
    asked = Request.objects.create(equipment=plant.unit(), description="Leaks")
    for url in (f"/work-orders/{planned().pk}/edit/", f"/requests/{asked.pk}/accept/"):
        assert offered(client, url) == here
    assert offered(client, "/work-orders/add/?equipment=P-1") == here
    for url in ("/work-orders/add/", "/job-templates/add/"):
        assert offered(client, url) == here | {"manager"}


def test_an_assignee_who_has_changed_role_is_not_dropped_by_an_edit(browse, person):
    order = planned(assignee=person("technician"))
    plant.edit(order.assignee, role="viewer")
    assert "technician" in offered(browse("planner"), f"/work-orders/{order.pk}/edit/")
