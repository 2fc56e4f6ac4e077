import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from cmms.printing import document
from cmms.tables.writing import workbook
from repaircards.labels import sheets
from tests import plant
from tests.routes import all_routes

pytestmark = pytest.mark.django_db
DEEP = "[" * 100_000 + "]" * 100_000


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        pytest.param(DEEP, "20 levels", id="deeper than the stack"),
        ('{"name": ' + "[" * 30 + "]" * 30 + "}", "20 levels"),
        ('{"\\ud800": 1}', "U+D800"),
        ('{"name": "a\\u0000"}', "U+0000"),
        ('{"name": 1e999}', "not finite"),
    ],
)
def test_json_that_cannot_be_handled_is_refused(api, body, reason):
    answer = api("planner").post("/api/v1/groups/", body, content_type="application/json")
    assert answer.status_code == 400
    assert reason in answer.text


@pytest.mark.parametrize("text", [DEEP, '{"\\ud800": "a"}'], ids=["deep", "surrogate"])
def test_json_inside_a_form_is_held_to_the_same(api, browse, text):
    sent = {"file": SimpleUploadedFile("a.csv", b"a\n1\n"), "constants": text}
    assert list(api("planner").post("/api/v1/imports/", sent, format="multipart").json()) == ["constants"]
    page = browse("viewer").post("/calculators/recommend/", {"streams": text})
    assert list(page.context["form"].errors) == ["streams"]


@pytest.mark.parametrize(("route", "misspelt"), [("issuing/held", "job"), ("notifications/read", "id")])
def test_a_misspelt_choice_does_not_mean_all(api, route, misspelt):
    assert "Unknown field" in api("planner").post(f"/api/v1/{route}/", {misspelt: [1]}).json()[misspelt][0]


def test_a_client_may_accept_only_the_format_that_it_asks_for(api):
    answer = api("viewer").get("/api/v1/cards/export/?format=csv", headers={"Accept": "text/csv"})
    assert answer.status_code == 200


def test_a_file_beyond_its_limit_is_refused(api, browse, monkeypatch):
    plant.card("failure", plant.days_ago(5)), plant.unit("P-2")
    monkeypatch.setattr(document, "MOST_ROWS", 1)
    monkeypatch.setattr(sheets, "MOST_LABELS", 1)
    monkeypatch.setattr(workbook, "LAST_ROW", 1)
    for route, limit in (
        ("reports/indicators/?format=pdf", "at most 1 rows"),
        ("equipment/export/?format=xlsx", "at most 1 rows"),
        ("labels/", "at most 1 labels"),
    ):
        answer = api("manager").get(f"/api/v1/{route}")
        assert (answer.status_code, limit in answer.text) == (400, True)
    assert "at most 1 rows" in browse("manager").get(reverse("indicators") + "?format=pdf", follow=True).text


def test_no_list_ignores_a_filter(api):
    client, ignoring = api("admin"), []
    for route in all_routes():
        if route.shape.startswith("/api/v1/") and "*" not in route.shape and "GET" in route.methods:
            answer = client.get(route.shape, {"colour": "red"})
            ignoring += [route.path] * (answer.status_code != 400)
    assert ignoring == []
    assert client.get("/api/v1/cards/?format=json").status_code == 200
    assert client.get("/api/v1/cards/?format=csv").status_code == 400


def test_a_misspelt_ordering_is_refused_with_the_fields(api):
    client = api("viewer")
    assert "started_at" in client.get("/api/v1/cards/?ordering=-id,startd_at").json()["ordering"][0]
    assert client.get("/api/v1/cards/?ordering=-started_at,id").status_code == 200
