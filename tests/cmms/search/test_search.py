import pytest

from directories.models import Location
from directories.parts.models import Part
from repaircards.models import WorkOrder
from tests import plant

pytestmark = pytest.mark.django_db


def found(client, query):
    return [
        (hit["type"], hit["title"]) for hit in client.get("/api/v1/search/", {"q": query}).json()["results"]
    ]


def test_an_exact_serial_comes_before_everything_that_contains_it(api):
    for number in range(7):
        plant.unit(f"A-P-1{number}")
    plant.group("P-1")
    Part.objects.create(code="P-1")
    plant.unit("P-1")
    hits = found(api("viewer"), " p-1 ")
    assert hits[:4] == [("equipment", "P-1"), ("groups", "P-1"), ("parts", "P-1"), ("equipment", "A-P-10")]
    assert api("viewer").get("/api/v1/search/?q=p-1").json()["more"] == ["equipment"]


def test_words_are_found_in_any_type_and_case_and_orders_by_number(api, browse):
    plant.card("failure", 5, description="<b>Течь</b> at the gland")
    order = WorkOrder.objects.create(title="Repack gland", equipment=plant.unit(), kind="repair")
    client = api("viewer")
    assert {kind for kind, _title in found(client, "GLAND")} == {"cards", "work-orders"}
    assert [kind for kind, _title in found(client, "gland течь")] == ["cards"]
    assert found(client, f"#{order.pk}") == [("work-orders", str(order))]
    assert "&lt;b&gt;Течь" in browse("viewer").get("/search/?q=gland").text


def test_only_what_a_person_may_read_is_found(api, person):
    north = Location.objects.create(code="N")
    north.people.add(person("viewer"))
    plant.unit("X-1", location=north)
    plant.card("failure", 5, on=plant.unit("X-2"))
    assert found(api("viewer"), "X-") == [("equipment", "X-1")]
    assert (
        found(api("viewer"), "X-2") == found(api("requester"), "X-1") == found(api("viewer"), "viewer") == []
    )
    assert found(api("admin"), "viewer") == [("people", "viewer")]


@pytest.mark.parametrize("query", ["", " ", "\0", "%", "(Ж\\", "9" * 30, "#", "²", "x " * 500])
def test_odd_queries_find_nothing(query, api, browse):
    plant.unit()
    assert found(api("admin"), query) == []
    assert browse("admin").get("/search/", {"q": query}).status_code == 200
