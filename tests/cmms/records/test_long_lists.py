"""Lists, searches and pickers, with more records than any of them may load."""

import re

import pytest

from calculations.refit.runs import recalculate
from cmms.records import paging, search
from cmms.records.pickers import LONGEST_MENU
from directories.models import Cost, Element, Equipment, Group
from repaircards.models import Card, WorkOrder
from repaircards.phone import pages as phone
from repaircards.requests.models import Request
from tests import plant
from tests.routes import all_routes

pytestmark = pytest.mark.django_db
MANY = LONGEST_MENU + 20


@pytest.fixture
def units():
    groups = Group.objects.bulk_create(Group(code=f"G{number}") for number in range(MANY))
    return Equipment.objects.bulk_create(
        Equipment(serial=f"U{number:03}", name="Fan" if number % 2 else "Pump", group=group)
        for number, group in enumerate(groups)
    )


def serials(page):
    return re.findall(r'class="row-link"[^>]*>(U\d+)<', page.text)


def test_a_list_too_long_to_count_still_leads_to_each_of_its_records(units, browse, monkeypatch):
    monkeypatch.setattr(paging, "MOST_COUNTED", 60)
    viewer = browse("viewer")
    pages = [viewer.get("/equipment/", {"sort": "-serial", "page": number}) for number in (1, 2, 3)]
    assert [serial for page in pages for serial in serials(page)] == [unit.serial for unit in units[::-1]]
    said = [re.search(r"\d+–\d+ of [^<]+", page.text)[0] for page in pages]
    assert said == ["1–50 of more than 60", "51–100 of more than 100", "101–120 of 120"]
    assert ['rel="next"' in page.text for page in pages] == [True, True, False]
    assert serials(viewer.get("/equipment/", {"page": "9" * 30}))[-1] == "U119"
    assert serials(viewer.get("/equipment/", {"page": "x"}))[0] == "U000"


@pytest.mark.parametrize("most_listed", [5, 500])
def test_words_are_found_in_a_record_or_its_unit_however_many_units_match(
    units, api, monkeypatch, most_listed
):
    monkeypatch.setattr(search, "MOST_LISTED", most_listed)
    texts = ["100% blocked", "1000 blocked", "Fan belt", "a_b\\c"]
    Card.objects.bulk_create(
        Card(equipment=unit, kind="failure", started_at=plant.day(1), description=texts[number % 4])
        for number, unit in enumerate(units)
    )
    client = api("viewer")
    expected = {"FAN": 90, "pump belt": 30, "fan blocked": 30, "100%": 30, "_B\\": 30, "u11 fan": 8, "oil": 0}
    assert {q: client.get("/api/v1/cards/", {"q": q}).json()["count"] for q in expected} == expected


@pytest.mark.any_database
def test_no_form_or_filter_offers_every_record(units, browse, person, monkeypatch, blank_charts):
    monkeypatch.setattr(phone, "MOST_UNITS_KEPT", LONGEST_MENU)
    Element.objects.bulk_create(Element(group=unit.group, code="seal") for unit in units)
    Cost.objects.bulk_create(Cost(group=unit.group, work="overhaul", current_interval=300) for unit in units)
    Card.objects.bulk_create(Card(equipment=unit, kind="other", started_at=plant.day(1)) for unit in units)
    WorkOrder.objects.bulk_create(WorkOrder(equipment=unit, kind="repair", title="Mend") for unit in units)
    Request.objects.create(equipment=units[0], description="Noise", requested_by=person("requester"))
    recalculate()
    admin, forms = browse("admin"), 0
    for route in all_routes():
        record = route.record_type and route.record_type.model.objects.first()
        if route.is_api or "export" in route.shape or ("*" in route.shape and not record):
            continue
        page = admin.get(route.url(record and record.pk)).content.decode(errors="replace")
        menus = re.findall(r"<(?:select|datalist).*?</(?:select|datalist)>", page, re.DOTALL)
        offered = [menu.count("<option") - 1 for menu in menus] + [page.count("<input")]
        assert max(offered) <= LONGEST_MENU, route.shape
        forms += "data-suggest" in page
    assert forms > 40


def test_a_phone_with_no_list_of_units_names_one_by_its_label(units, browse):
    technician = browse("technician")
    technician.post("/report/", {"equipment": f"/scan/{units[7].pk}/", "description": "Stuck"})
    assert Card.objects.get().equipment == units[7]
    assert "There is no unit" in technician.post("/report/", {"equipment": "/scan/999999/"}).text
