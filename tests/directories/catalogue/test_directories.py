import pytest

from directories.models import Equipment, Location
from tests import plant

pytestmark = pytest.mark.django_db


def test_a_plant_is_built_through_the_api_by_codes(api):
    client = api("planner")
    records = [
        ("groups", {"code": "PUMP"}),
        (
            "equipment",
            {"serial": "007", "group": "PUMP", "commissioned_on": "2020-01-01", "criticality": "A"},
        ),
        ("elements", {"group": "PUMP", "code": "seal"}),
        ("failure-groups", {"name": "Wear", "prevented_by": "overhaul"}),
        ("failure-types", {"name": "Leak", "failure_group": "Wear"}),
        ("costs", {"group": "PUMP", "element": "seal", "work": "repair", "planned_cost": 10.5}),
        ("costs", {"group": "PUMP", "element": None, "work": "repair"}),
    ]
    for name, fields in records:
        assert client.post(f"/api/v1/{name}/", fields).json().items() >= fields.items()
    for name, fields in records:
        assert client.post(f"/api/v1/{name}/", fields).status_code == 400


@pytest.mark.parametrize(
    ("name", "fields", "field"),
    [
        ("groups", {"code": "pump"}, "code"),
        ("groups", {"code": "NEW", "nmae": "x"}, "nmae"),
        ("elements", {"group": "PUMP", "code": "SEAL"}, "code"),
        (
            "equipment",
            {"serial": "N", "group": "PUMP", "commissioned_on": "2020-01-02", "retired_on": "2020-01-01"},
            "retired_on",
        ),
        ("equipment", {"serial": "N", "group": "PUMP", "commissioned_on": "0020-01-02"}, "commissioned_on"),
        ("costs", {"group": "PUMP", "work": "repair", "min_interval": 9, "max_interval": 5}, "max_interval"),
        ("costs", {"group": "PUMP", "work": "repair", "planned_cost": 0}, "planned_cost"),
        ("costs", {"group": "PUMP", "work": "repair", "current_interval": "nan"}, "current_interval"),
        ("costs", {"group": "FAN", "element": "seal", "work": "repair"}, "element"),
    ],
)
def test_impossible_records_are_refused_by_field(name, fields, field, api):
    plant.element(), plant.group("FAN")
    assert list(api("planner").post(f"/api/v1/{name}/", fields).json()) == [field]


def test_nothing_can_be_part_of_itself(api):
    top = Location.objects.create(code="A")
    Location.objects.create(code="B", parent=top)
    assert (
        "inside itself"
        in api("planner").patch(f"/api/v1/locations/{top.pk}/", {"parent": "B"}).json()["parent"][0]
    )
    url = f"/api/v1/equipment/{plant.unit().pk}/"
    assert "part of itself" in api("planner").patch(url, {"parent": "P-1"}).json()["parent"][0]


def test_deleting_history_is_refused_with_what_blocks_it(api, browse):
    plant.card("failure", 1), plant.card("failure", 2)
    unit = plant.unit()
    response = api("planner").delete(f"/api/v1/equipment/{unit.pk}/")
    assert (response.status_code, response.json()) == (
        409,
        {"detail": "P-1 cannot be deleted, because it is used by 2 cards."},
    )
    page = browse("planner").post(f"/equipment/{unit.pk}/delete/").text
    assert "used by 2 cards" in page
    assert "retire it" in page
    assert "1 element, 1 unit" in api("planner").delete(f"/api/v1/groups/{unit.group_id}/").json()["detail"]
    assert api("planner").delete(f"/api/v1/equipment/{plant.unit('P-2').pk}/").status_code == 204
    assert list(Equipment.objects.all()) == [unit]


def test_lists_search_filter_sort_and_page(api, browse):
    for number in range(60):
        plant.unit(f"P-{number:02}", name="Насос главный" if number == 7 else "")
    plant.unit("F-1", of="FAN")

    def shown(**query):
        return [
            row.record.serial
            for row in browse("viewer").get("/equipment/", query).context["table"].page.object_list
        ]

    assert shown(q="НАСОС") == ["P-07"]
    assert shown(group="fan") == ["F-1"]
    assert shown(sort="-serial", page=2)[-2:] == ["P-00", "F-1"]
    first = api("viewer").get("/api/v1/equipment/", {"page_size": 60, "ordering": "-serial"}).json()
    assert [each["serial"] for each in api("viewer").get(first["next"]).json()["results"]] == ["F-1"]
