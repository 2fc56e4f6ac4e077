import itertools

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from calculations.refit.log import GroupLog, stream_key
from directories.models import FailureType
from repaircards.models import Card, WorkOrder
from repaircards.orders.states import MOVES, move
from tests import plant
from tests.repaircards.crew import TIMES, act, broken, planned

pytestmark = pytest.mark.django_db


def seal_lives():
    """What the fit sees: the age at which each life ended, and whether by failure."""
    log = GroupLog(plant.group(), plant.day(1000))
    lives = log.history.stream(stream_key(plant.element().pk, "repair")).lives
    return [(round(age), bool(failed)) for age, failed in zip(lives.exit, lives.failed, strict=True)]


def test_only_the_listed_moves_are_possible():
    order = planned()
    for before, after in itertools.product(WorkOrder.Status, repeat=2):
        if after not in MOVES[before]:
            order.status = before
            with pytest.raises(ValidationError, match="cannot go"):
                move(order, after)


def test_an_order_is_not_completed_without_a_card(api):
    assert "only with a card" in act(api("planner"), planned(), "move", status="completed").text


def test_completing_an_orders_card_is_no_way_round_the_close_out(api):
    client, order = api("planner"), broken()
    url, done = f"/api/v1/cards/{order.card_id}/", {"finished_at": timezone.now()}
    assert "replaced or repaired" in client.patch(url, done).json()["remedy"][0]
    client.patch(url, {"kind": "inspection"})
    assert "fault was found" in client.patch(url, done).json()["completed"][0]
    assert client.patch(url, done | {"kind": "failure", "remedy": "repaired"}).status_code == 200
    assert WorkOrder.objects.get().status == "completed"


def test_editing_an_order_does_not_change_its_status_or_card(api):
    order, change = planned(), {"status": "closed", "card": plant.card("repair", 5).pk}
    answer = api("planner").patch(f"/api/v1/work-orders/{order.pk}/", change).json()
    assert (answer["status"], answer["card"]) == ("open", None)


def test_reporting_opens_one_order_and_closing_out_completes_its_card(browse):
    client, leak = browse("technician"), FailureType.objects.create(name="Leak")
    plant.unit(), plant.element()
    report = {
        "equipment": "P-1",
        "description": "Wet\nfloor",
        "started_at": TIMES["started_at"],
        "submission": "a",
    }
    client.post("/report/", report), client.post("/report/", report)
    order = WorkOrder.objects.get()
    assert (order.title, order.kind, order.card.completed) == ("Wet", "failure", False)

    url, answers = f"/work-orders/{order.pk}/close-out/", TIMES | {"element": "seal", "failure_type": "Leak"}
    assert "remedy" in client.post(url, answers).context["form"].errors
    client.post(url, answers | {"remedy": "replaced"})
    assert "cannot go" in client.post(url, answers | {"remedy": "repaired"}).text
    card = Card.objects.get()
    assert (card.element.code, card.failure_type, card.remedy, card.hours_down) == (
        "seal",
        leak,
        "replaced",
        4,
    )
    assert (card.order.status, card.order.element) == ("completed", card.element)


def test_a_failure_can_be_closed_out_in_the_minute_it_was_reported(browse):
    client = browse("technician")
    client.post("/report/", {"equipment": plant.unit().serial})
    reported = Card.objects.get().started_at
    minute = timezone.localtime(reported).strftime("%Y-%m-%dT%H:%M")
    answers = {"started_at": minute, "finished_at": minute, "remedy": "repaired"}
    client.post(f"/work-orders/{WorkOrder.objects.get().pk}/close-out/", answers)
    assert Card.objects.values_list("started_at", "finished_at").get() == (reported, reported)


def test_the_api_reports_a_failure_once(api):
    client, report = api("technician"), {"equipment": plant.unit().serial, "element": plant.element().code}
    plant.element("seal", of="FAN")
    answers = [client.post("/api/v1/cards/report/", report, headers={"Idempotency-Key": "k"}) for _ in "12"]
    order = WorkOrder.objects.get()
    assert [each.json() for each in answers] == [{"card": Card.objects.get().pk, "order": order.pk}] * 2
    assert order.element == plant.element()


def test_a_refused_close_out_leaves_nothing_behind(api):
    order = planned()
    backwards = {"started_at": TIMES["finished_at"], "finished_at": TIMES["started_at"]}
    assert "finished_at" in act(api("technician"), order, "close-out", hours=2, **backwards).json()
    assert "started_at" in act(api("technician"), order, "close-out").json()
    assert (order.status, order.labour.count(), Card.objects.count()) == ("open", 0, 0)


@pytest.mark.parametrize(
    ("kind", "part", "lives"),
    [("repair", "seal", [(425, False), (574, False)]), ("other", None, [(1000, False)])],
)
def test_a_repair_renews_and_other_work_does_not(kind, part, lives, api):
    plant.cost()
    act(api("technician"), planned(kind, part), "close-out", **TIMES)
    assert seal_lives() == lives


def test_work_that_was_not_performed_renews_nothing(api):
    plant.cost()
    order, client = planned(), api("technician")
    assert "reason" in act(client, order, "move", status="cancelled").json()
    act(client, order, "move", status="cancelled", reason="No access")
    assert (order.status, order.reason, seal_lives()) == ("cancelled", "No access", [(1000, False)])


def test_a_false_alarm_leaves_the_fit(api, browse):
    plant.cost()
    order, client = broken(), api("technician")
    assert seal_lives() == [(400, True), (600, False)]
    assert "false_alarm" in act(client, order, "move", status="cancelled", reason="Sensor").json()
    act(client, order, "move", status="cancelled", reason="Sensor", false_alarm=True)
    assert seal_lives() == [(1000, False)]
    assert Card.history.latest().history_change_reason == "Sensor"
    assert browse("viewer").get(order.get_absolute_url()).status_code == 200


def test_a_real_failure_that_is_not_repaired_stays_and_renews_nothing(browse):
    plant.cost()
    order = broken()
    browse("technician").post(f"/work-orders/{order.pk}/cancel/", {"reason": "Scrap it", "false_alarm": "no"})
    assert seal_lives() == [(400, True), (1000, False)]


def test_an_inspection_that_finds_a_fault_opens_its_repair_once(api):
    order, client = planned("inspection", None), api("planner")
    plant.element()
    assert "fault_found" in act(client, order, "close-out", **TIMES).json()
    answer = act(client, order, "close-out", fault_found=True, fault_element="seal", **TIMES).json()
    repair = WorkOrder.objects.get(pk=answer["repair_order"])
    assert (repair.found_by, repair.status, repair.element.code) == (order, "open", "seal")
    assert (repair.card.found_at_inspection, repair.card.started_at) == (True, order.card.started_at)
    act(client, order, "move", status="open", reason="Wrong time")
    act(client, order, "close-out", fault_found=True, **TIMES)
    assert sorted(Card.objects.values_list("kind", "completed")) == [("failure", False), ("inspection", True)]


def test_work_completed_by_mistake_is_undone_by_reopening(api):
    plant.cost()
    order, planner = planned(), api("planner")
    act(planner, order, "close-out", **TIMES)
    card = f"/api/v1/cards/{order.card_id}/"
    assert planner.delete(card).status_code == 409
    assert "Reopen" in planner.patch(card, {"completed": False, "finished_at": None}).text
    assert act(api("technician"), order, "move", status="open", reason="Wrong unit").status_code == 403
    act(planner, order, "move", status="open", reason="Wrong unit")
    assert seal_lives() == [(1000, False)]
    act(planner, order, "move", status="cancelled", reason="Wrong unit")
    assert not Card.objects.exists()


def test_reopened_work_is_not_taken_to_have_lasted_until_now(api, browse):
    order, planner = planned(), api("planner")
    act(planner, order, "close-out", **TIMES)
    act(planner, order, "move", status="open", reason="A step was missed")
    assert list(act(planner, order, "close-out").json()) == ["finished_at"]
    asked = browse("planner").get(f"/work-orders/{order.pk}/close-out/").context["form"].fields["finished_at"]
    assert (asked.required, "14:00" in asked.help_text) == (True, True)
    act(planner, order, "close-out", finished_at=TIMES["finished_at"], cost=12.346)
    assert (order.card.hours_down, str(order.card.cost)) == (4, "12.35")


def test_a_late_correction_is_audited_refits_and_reaches_the_order(api):
    plant.cost()
    order, planner = broken(), api("planner")
    act(planner, order, "close-out", remedy="replaced", finished_at=plant.day(400))
    act(planner, order, "move", status="closed")
    card, change = f"/api/v1/cards/{order.card_id}/", {"element": plant.element("shaft").code}
    assert "closed" in api("technician").patch(card, change).text
    planner.patch(card, change)
    order.refresh_from_db()
    assert (order.element.code, order.card.history.latest().history_user.username) == ("shaft", "planner")
    assert seal_lives() == [(1000, False)]
    planner.patch(f"/api/v1/work-orders/{order.pk}/", {"element": "seal"})
    assert seal_lives() == [(400, True), (600, False)]


@pytest.mark.parametrize(
    ("titles", "days_ago", "statuses"),
    [
        (["Seal"], 1, ["completed"]),
        (["Seal", "Seal"], 1, ["completed", "open"]),
        (["Seal", "Something else"], 1, ["open", "open"]),
        (["Seal"], 90, ["open"]),
    ],
)
def test_a_card_completes_the_open_order_only_if_it_is_clearly_that_job(titles, days_ago, statuses, api):
    for title in titles:
        planned(title=title)
    card = {"equipment": "P-1", "element": "seal", "kind": "repair", "completed": True}
    api("technician").post("/api/v1/cards/", card | {"started_at": plant.days_ago(days_ago)})
    assert [order.status for order in WorkOrder.objects.order_by("pk")] == statuses
