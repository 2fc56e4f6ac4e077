import datetime as dt

import pytest
from django.utils import timezone

from directories.models import Location
from repaircards.models import WorkOrder
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.fixture
def places():
    made = {}
    for code, parent in [
        ("SITE", None),
        ("SHOP", "SITE"),
        ("LINE", "SHOP"),
        ("YARD", "SITE"),
        ("TOWN", None),
    ]:
        made[code] = Location.objects.create(code=code, parent=made.get(parent))
    for number, code in enumerate(["SHOP", "LINE", "LINE", "YARD", None]):
        plant.unit(f"U-{number}", location=made.get(code))
    plant.unit("OLD", location=made["LINE"], retired_on=plant.START)
    return made


def counts(client):
    rows = client.get("/api/v1/locations/tree/").json()
    return [(row["code"], row["depth"], row["units_here"], row["units"]) for row in rows]


def test_the_tree_counts_the_units_in_service_inside_each_location(places, api, browse):
    assert counts(api("viewer")) == [
        *[("SITE", 0, 0, 4), ("SHOP", 1, 1, 3), ("LINE", 2, 2, 2)],
        *[("YARD", 1, 1, 1), ("TOWN", 0, 0, 0)],
    ]
    client = browse("viewer")
    page = client.get("/locations/tree/").text
    assert "1 unit has no location" in page
    assert (page.count("<ul"), page.count("<li>")) == (page.count("</ul>"), page.count("</li>"))
    assert "/locations/tree/" in client.get("/locations/").text
    shop = client.get(places["SHOP"].get_absolute_url()).text
    assert all(text in shop for text in (">SITE</a>", ">LINE</a>", ">U-0</a>", "3 units"))


def test_a_limited_person_sees_their_branch_and_no_relative_elsewhere(places, api, browse, person):
    places["SHOP"].people.add(person("viewer"))
    frame = plant.unit("FRAME", location=places["SHOP"], parent=plant.unit("U-3"))
    motor = plant.unit("MOTOR", location=places["LINE"], parent=frame)
    plant.unit("FAR", location=places["YARD"], parent=motor)
    url = f"/api/v1/equipment/{motor.pk}/asset/"
    assert [row[:2] for row in counts(api("viewer"))] == [("SHOP", 0), ("LINE", 1)]
    everything = {"path": ["SITE", "SHOP", "LINE"], "ancestors": ["U-3", "FRAME"], "children": ["FAR"]}
    assert api("planner").get(url).json() == everything | {"warranty": None}
    own = {"path": ["SHOP", "LINE"], "ancestors": ["FRAME"], "children": []}
    assert api("viewer").get(url).json() == own | {"warranty": None}
    assert ">FAR<" in browse("planner").get(motor.get_absolute_url()).text
    assert ">FAR<" not in browse("viewer").get(motor.get_absolute_url()).text


@pytest.mark.parametrize(("days", "state"), [(61, "covered"), (60, "ending"), (0, "ending"), (-1, "expired")])
def test_a_warranty_shows_on_the_unit_and_its_unfinished_orders(days, state, api, browse):
    unit = plant.unit(warranty_until=timezone.localdate() + dt.timedelta(days))
    assert api("viewer").get(f"/api/v1/equipment/{unit.pk}/asset/").json()["warranty"]["state"] == state
    client = browse("viewer")
    assert ("Under warranty" in client.get(unit.get_absolute_url()).text) == (days >= 0)
    for status, is_shown in (("open", days >= 0), ("cancelled", False)):
        order = WorkOrder.objects.create(title="Fix", equipment=unit, kind="repair", status=status)
        assert ("under warranty" in client.get(order.get_absolute_url()).text) == is_shown


def test_a_failure_within_the_warranty_is_still_flagged_after_it_has_ended(browse):
    unit = plant.unit(warranty_until=timezone.localdate() - dt.timedelta(3))
    card = plant.card("failure", plant.days_ago(5), completed=False)
    order = WorkOrder.objects.create(title="Fix", equipment=unit, kind="failure", card=card)
    assert "began while P-1 was under warranty" in browse("viewer").get(order.get_absolute_url()).text
