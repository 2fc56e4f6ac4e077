import io
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from directories.models import Location
from repaircards.models import Card
from repaircards.orders import costs
from repaircards.orders.models import JobTemplate
from tests import plant
from tests.repaircards.crew import TIMES, act, broken, planned

pytestmark = pytest.mark.django_db


@pytest.fixture
def checked():
    return planned(
        template=JobTemplate.objects.create(name="t", checklist="Locked out\nFlow | l/min | 4 | 8")
    )


def book(client, order, **labour):
    return client.post("/api/v1/labour/", {"order": order.pk, **labour})


@pytest.mark.parametrize(("make", "answers"), [(planned, TIMES), (broken, {"remedy": "replaced"})])
def test_the_card_costs_the_roll_up_until_someone_types_a_cost(make, answers, api, monkeypatch):
    monkeypatch.setattr(costs, "declared", lambda name: [lambda order: [("Seal kit", Decimal(100))]])
    order, client = make(), api("technician")
    book(client, order, hours=1.5, rate=40)
    act(client, order, "close-out", hours=2, **answers)
    assert Card.objects.get().cost == 3.5 * 40 + 100
    late = book(client, order, hours=1).json()
    card = f"/api/v1/cards/{order.card_id}/"
    assert client.patch(card, {"description": "Late"}).json()["cost"] == 280
    client.patch(card, {"cost": 5000})
    client.delete(f"/api/v1/labour/{late['id']}/")
    assert Card.objects.get().cost == 5000
    assert client.patch(card, {"cost": None}).json()["cost"] == 240
    assert client.get(f"/api/v1/work-orders/{order.pk}/costs/").json()["total"] == 240


def test_an_unknown_cost_is_not_zero_and_a_typed_one_stays(api):
    client, unpriced, typed = api("technician"), planned(), planned()
    act(client, unpriced, "close-out", hours=3, **TIMES)
    act(client, typed, "close-out", cost=900, **TIMES)
    book(client, typed, hours=1, rate=40)
    assert list(Card.objects.order_by("pk").values_list("cost", flat=True)) == [None, 900]


def test_only_a_planner_changes_a_closed_order(api):
    order = planned()
    act(api("technician"), order, "close-out", **TIMES)
    assert act(api("technician"), order, "move", status="closed").status_code == 403
    act(api("planner"), order, "move", status="closed")
    assert book(api("technician"), order, hours=1).status_code == 400
    assert book(api("planner"), order, hours=1).status_code == 201


@pytest.mark.parametrize(
    ("value", "result"), [(3.9, "failed"), (4, "passed"), (8, "passed"), (0, "failed"), (None, "")]
)
def test_a_measured_value_decides_the_result(value, result, checked, api):
    url = f"/api/v1/checklist-items/{checked.checklist.last().pk}/"
    assert api("technician").patch(url, {"value": value, "result": "passed"}).json()["result"] == result


def test_a_technician_cannot_widen_a_limit(checked, api):
    url = f"/api/v1/checklist-items/{checked.checklist.last().pk}/"
    assert "planner" in api("technician").patch(url, {"highest": 80}).json()["highest"][0]


def test_two_people_on_one_checklist_overwrite_nothing(checked, browse):
    lock, flow = (f"step-{item.pk}" for item in checked.checklist.all())
    url, shown = f"/work-orders/{checked.pk}/checklist/", {f"initial-{lock}": "", f"initial-{flow}": ""}
    browse("technician").post(url, shown | {flow: "9"})
    browse("planner").post(url, shown | {lock: "passed", flow: ""})
    assert "Someone else answered" in browse("planner").post(url, shown | {flow: "5"}).text
    assert list(checked.checklist.values_list("value", "result")) == [(None, "passed"), (9, "failed")]


def test_comments_stay_text(api, browse):
    order = planned()
    act(api("technician"), order, "comment", text="<b>Seized</b>")
    browse("planner").post(f"/work-orders/{order.pk}/comment/", {"text": "Use heat"})
    comments = api("viewer").get(f"/api/v1/work-orders/{order.pk}/comments/").json()["results"]
    assert [each["author"] for each in comments] == ["technician", "planner"]
    assert "&lt;b&gt;Seized" in browse("viewer").get(order.get_absolute_url()).text


def test_the_job_sheet_has_steps_limits_and_costs(checked, api):
    checked.description = "#panic() *as typed*"
    checked.save()
    book(api("technician"), checked, hours=2, rate=40)
    pdf = api("viewer").get(f"/api/v1/work-orders/{checked.pk}/job-sheet/").content
    text = PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    for expected in ("Change the seal", "#panic() *as typed*", "4 to 8 l/min", "80.00"):
        assert expected in text


def test_my_work_puts_the_most_pressing_first_in_constant_queries(api, browse, person):
    me, client = person("technician"), browse("technician")

    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get("/my-work/")
        return len(captured)

    started, low = planned(priority="low"), planned(assignee=me, priority="low")
    few = queries()
    later, sooner = (planned(assignee=me, due_on=plant.day(number).date()) for number in (9, 5))
    urgent = planned(assignee=me, priority="urgent")
    planned(), planned(assignee=person("planner"))
    client.post(f"/work-orders/{started.pk}/start/")
    mine = api("technician").get("/api/v1/work-orders/mine/").json()["results"]
    assert [each["id"] for each in mine] == [each.pk for each in (started, urgent, sooner, later, low)]
    assert queries() == few


def test_an_order_elsewhere_is_out_of_reach(checked, api, browse, person):
    Location.objects.create(code="OTHER").people.add(person("technician"))
    page, client = browse("technician"), api("technician")
    for action in ("start", "cancel", "close-out", "checklist", "labour", "comment", "attach", "job-sheet"):
        assert page.get(f"/work-orders/{checked.pk}/{action}/").status_code == 404
    assert act(client, checked, "close-out", **TIMES).status_code == 404
    assert "order" in book(client, checked, hours=1).json()
    assert client.get("/api/v1/checklist-items/").json()["count"] == 0
