import pytest
from django.core.exceptions import ValidationError

from cmms.records import pickers
from cmms.records.exports import ExportRequest, export
from cmms.records.types import record_types
from directories.models import Group, Location
from repaircards.models import Card
from tests import plant
from tests.repaircards.crew import planned

pytestmark = pytest.mark.django_db


def test_a_second_editor_gets_a_conflict_keeps_their_text_and_may_then_save(browse):
    group = plant.group()
    url, opened = f"/groups/{group.pk}/edit/", {"code": "PUMP", "clock": "calendar", "version": group.version}
    browse("planner").post(url, opened | {"name": "First"})
    refusal = browse("manager").post(url, opened | {"name": "Second"})
    assert "planner set “Name” to “First”" in refusal.text
    group.refresh_from_db()
    assert group.name == "First"
    form = refusal.context["form"]
    browse("manager").post(url, {name: form[name].value() for name in (*opened, "name")})
    group.refresh_from_db()
    assert group.name == "Second"


def test_a_conflict_shows_values_as_the_pages_do(browse, settings):
    settings.TIME_ZONE = "Asia/Tokyo"
    card = plant.card("failure", 10, cost=50)
    url, client = f"/cards/{card.pk}/edit/", browse("planner")
    opened = {each.name: each.value() for each in client.get(url).context["form"] if each.value()}
    plant.edit(card, cost=None, element=None, started_at=plant.day(9.25))
    refusal = client.post(url, opened).text
    assert "set “Cost” to “–”" in refusal
    assert "set “Element” to “–”" in refusal
    assert "06:00”" in refusal


def test_the_api_refuses_an_outdated_version(api):
    client, url = api("planner"), f"/api/v1/groups/{plant.group().pk}/"
    assert client.patch(url, {"name": "First", "version": 1}).json()["version"] == 2
    assert client.patch(url, {"name": "Second", "version": 1}).status_code == 409


def test_a_double_tap_makes_one_card_and_the_back_button_makes_another(browse):
    plant.unit()
    client, sent = browse("technician"), {"equipment": "P-1", "description": "Leak", "submission": "abc"}
    answers = [client.post("/report/", sent)["Location"] for _ in range(2)]
    assert (answers[0], Card.objects.count()) == (answers[1], 1)
    client.post("/report/", sent | {"description": "Noise"})
    assert Card.objects.count() == 2


def test_a_retried_request_makes_one_card_and_a_refused_one_may_be_retried(api):
    client, headers = api("technician"), {"Idempotency-Key": "abc"}
    sent = {"equipment": "P-1", "kind": "failure", "started_at": "2021-01-01T00:00Z"}
    assert client.post("/api/v1/cards/", sent, headers=headers).status_code == 400
    plant.unit()
    first, second = (client.post("/api/v1/cards/", sent, headers=headers) for _ in range(2))
    assert (first.json(), second.status_code, Card.objects.count()) == (second.json(), 201, 1)


def test_a_long_list_is_searched_instead_of_loaded(browse, monkeypatch):
    monkeypatch.setattr(pickers, "LONGEST_MENU", 2)
    for serial in ("A-1", "A-2", "B-1"):
        plant.unit(serial)
    plant.element("seal"), plant.element("belt", of="FAN")
    client = browse("technician")
    assert "A-1" not in client.get("/report/").text
    assert client.get("/equipment/options/", {"q": "b-"}).json() == {"options": [["B-1", "B-1"]]}
    narrowed = client.get("/elements/options/", {"owner_type": "equipment", "owner": "A-1"})
    assert narrowed.json() == {"options": [["seal", "seal"]]}


@pytest.mark.parametrize(
    ("what", "owner_type", "owner"), [("elements", "locations", "SITE"), ("meters", "groups", "PUMP")]
)
def test_choices_for_an_owner_of_the_wrong_type_are_empty(browse, what, owner_type, owner):
    Location.objects.create(code="SITE")
    plant.element()
    answer = browse("planner").get(f"/{what}/options/", {"owner_type": owner_type, "owner": owner})
    assert answer.json() == {"options": []}


def test_an_order_is_corrected_without_dropping_an_assignee_who_has_left(browse, api, person):
    left = person("technician")
    order, other = planned(assignee=left), planned()
    left.is_active = False
    left.save()
    given = {"title": "Corrected", "equipment": "P-1", "kind": "repair", "assignee": "technician"}
    form = given | {"priority": "normal", "version": order.version}
    assert browse("planner").post(f"/work-orders/{order.pk}/edit/", form).status_code == 302
    answers = [api("planner").put(f"/api/v1/work-orders/{each.pk}/", given) for each in (order, other)]
    assert [answer.status_code for answer in answers] == [200, 400]
    order.refresh_from_db()
    assert (order.title, order.assignee) == ("Corrected", left)


def test_a_limited_planner_renames_their_shop_and_it_stays_in_its_site(browse, person):
    shop = Location.objects.create(code="SHOP", parent=Location.objects.create(code="SITE"))
    shop.people.add(person("planner"))
    given = {"code": "SHOP", "name": "Boilers", "parent": "SITE", "version": shop.version}
    browse("planner").post(f"/locations/{shop.pk}/edit/", given)
    shop.refresh_from_db()
    assert (shop.name, shop.parent.code) == ("Boilers", "SITE")


def test_of_two_who_add_one_code_at_once_the_second_is_told():
    second = Group(code="PUMP")
    second.full_clean()
    plant.group()
    with pytest.raises(ValidationError, match="already exists"):
        second.save()


def test_a_serial_is_never_taken_for_an_id(api):
    unit, client = plant.unit(), api("planner")
    response = client.delete(f"/api/v1/equipment/00{unit.pk}/")
    assert response.status_code == 404
    assert "go by their id" in response.json()["detail"]


def test_a_misspelt_filter_is_refused_instead_of_listing_everything(api):
    assert "kind" in api("viewer").get("/api/v1/cards/?knd=failure").json()["knd"][0]


@pytest.mark.parametrize(("cost", "stored"), [(0.1 + 0.2, 0.3), (12.346, 12.35), (1e40, None)])
def test_money_is_rounded_to_cents(api, cost, stored):
    plant.unit()
    sent = {"equipment": "P-1", "kind": "failure", "started_at": "2021-01-01T00:00Z", "cost": cost}
    response = api("technician").post("/api/v1/cards/", sent)
    assert response.json()["cost"] == stored if stored else response.status_code == 400


def test_a_period_asked_of_records_without_dates_is_ignored_aloud():
    plant.unit()
    warnings = []
    request = ExportRequest("csv", {"from": "2030-01-01"}, warn=warnings.append)
    assert b"P-1" in export(record_types()["equipment"], request)
    assert warnings == ["equipment has no dates, so all of it is exported."]
