import datetime as dt

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calculations.models import StaleMark, Stream
from calculations.refit.runs import recalculate
from cmms.importing.undo import undo
from cmms.records.deletion import InUse
from directories.models import Location
from repaircards.models import Card, WorkOrder
from tests import plant
from tests.cmms.importing.loading import loaded

pytestmark = pytest.mark.django_db
ANY_TEXT = {"whatever_the_text": True}


def failure(hour, hours=None, day=10, **fields):
    start = plant.day(day) + dt.timedelta(hours=hour)
    finish = None if hours is None else start + dt.timedelta(hours=hours)
    return plant.card("failure", start, finished_at=finish, **fields)


def order_of(card, status="completed"):
    return WorkOrder.objects.create(
        title="Fix", equipment=card.equipment, kind="failure", card=card, status=status
    )


def test_copies_are_duplicates_and_other_cards_of_that_hour_are_not(health):
    first = failure(0, description="Seal leak", cost=500, reference="A1")
    copies = [
        failure(0, description="SEAL  LEAK.", cost=500, reference="A2"),
        failure(0.5, description="seal leak"),
    ]
    failure(0, description="Seal leak", cost=500, on=plant.unit("P-2"))
    failure(0, description="Seal leak", cost=500, part="bearing")
    failure(0.6, description="Seal leak", cost=-500)
    failure(3, description="Seal leak", cost=500)
    plant.card("repair", 10, description="Seal leak", cost=500)
    assert health.cards("duplicates") == [[first.pk, *(card.pk for card in copies)]]
    assert "Cost: 1,000" in str(health.preview("duplicates", options={"add_costs": True})["results"])
    assert "duplicates" in health.preview("breakdowns")["results"][0]["refusal"]
    assert health.fix("duplicates") == 1
    first.refresh_from_db()
    assert (first.cost, first.reference, Card.objects.count()) == (500, "A1", 6)
    assert "A2" in first.description


@pytest.mark.parametrize("references", [("", ""), ("A1", "A2")])
def test_merged_cards_do_not_come_back_with_their_rows(health, references):
    plant.unit()
    head = "equipment,kind,started_at,cost,reference"
    rows = ["\nP-1,failure,2021-01-01 08:00,,{}", "\nP-1,failure,2021-01-01 08:30,500,{}"]
    first, second = map(str.format, rows, references)
    loaded("cards", head + first + second)
    assert health.fix("duplicates") == 1
    assert loaded("cards", head + second + first).report.summary == "0 added, 2 already there"
    assert loaded("cards", head + second).report.summary == "0 added, 1 already there"
    assert loaded("cards", head + second.replace("500", "9"), if_different="update").report.present == 0


def test_a_merged_breakdown_keeps_cost_downtime_and_text_and_is_audited(health, browse):
    failure(0, day=400)
    report = failure(8, part=None, completed=False, description="Pump leaking")
    work = failure(9, 2, cost=300, description="pump leaking badly", remedy="repaired")
    failure(10, 3, cost=200, description="Fitted <new> seal", remedy="replaced", reference="WO-7")
    failure(30, 1, cost=-50, description="Retightened")
    Card.history.all().delete()
    StaleMark.objects.all().delete()
    assert "texts differ" in health.preview("breakdowns")["results"][0]["refusal"]
    assert health.fix("breakdowns", options=ANY_TEXT) == 1

    report.refresh_from_db()
    assert (report.cost, report.hours_down, report.completed) == (450, 5, True)
    assert (report.element.code, report.remedy, report.version) == ("seal", "replaced", 2)
    assert all(text in report.description for text in ("leaking badly", "<new> seal", "WO-7", "Retightened"))
    assert Card.objects.count() == 2
    assert StaleMark.objects.filter(group=plant.group()).exists()
    gone = Card.history.filter(id=work.pk).first()
    assert (gone.history_type, gone.cost, gone.history_user.username) == ("-", 300, "planner")
    assert [each.cost for each in report.history.all()] == [450, None]
    page = browse("viewer").get(report.get_absolute_url()).text
    assert "Cards merged into this one" in page
    assert "<new>" not in page
    assert health.cards("breakdowns") == []


def test_failures_of_different_things_on_one_day_are_not_one_breakdown(health):
    failure(0, part=None, description="replace hose")
    failure(1, part=None, description="replace tooth")
    failure(2, description="leak")
    failure(3, part="bearing", description="leak")
    failure(27, description="again")
    assert health.cards("breakdowns") == []


@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.tuples(st.integers(0, 23), st.integers(0, 30), st.integers(1, 99)), min_size=2, max_size=5)
)
def test_merging_keeps_the_total_cost_and_the_hours_down(health, stops):
    with transaction.atomic():
        for number, (start, hours, cost) in enumerate(stops):
            failure(start, hours, cost=cost, description=f"text {number}")
        health.fix("breakdowns", options=ANY_TEXT)
        card = Card.objects.get()
        assert card.hours_down == len(
            {hour for start, hours, _ in stops for hour in range(start, start + hours)}
        )
        assert card.cost == sum(cost for *_, cost in stops)
        assert not card.problems()
        transaction.set_rollback(True)


def test_merging_brings_back_the_wear_that_follow_up_cards_hid(health):
    plant.cost()
    plant.wearing_out()
    as_of = plant.day(820)
    recalculate(as_of)
    clean = Stream.objects.get().shape
    for card in Card.objects.all():
        plant.card("failure", card.started_at + dt.timedelta(hours=5), description="follow-up")
    recalculate(as_of)
    assert Stream.objects.get().shape < 1 < clean
    health.fix("breakdowns")
    recalculate(as_of)
    assert Stream.objects.get().shape == pytest.approx(clean)


def test_cards_of_work_orders_stay_with_their_orders(health):
    failure(0, 1, cost=40, description="reported")
    repair = failure(1, 2, cost=100, cost_is_rolled_up=True, description="repaired")
    follow_up = failure(9, 1, cost=7, description="checked")
    orders = [order_of(repair), order_of(follow_up, "in_progress")]
    (change,) = health.preview("breakdowns", options=ANY_TEXT)["results"]
    assert change["refusal"] == f"Finish work order #{orders[1].pk} first."
    assert health.fix("breakdowns", options=ANY_TEXT) == 0

    WorkOrder.objects.update(status="closed")
    health.fix("breakdowns", options=ANY_TEXT)
    cards = [(card.order, card.kind, card.cost, card.hours_down) for card in Card.objects.order_by("pk")]
    assert cards == [(orders[0], "failure", 140, 3), (orders[1], "other", 7, 1)]
    assert not Card.objects.get(pk=repair.pk).cost_is_rolled_up
    assert list(WorkOrder.objects.order_by("pk").values_list("kind", flat=True)) == ["failure", "other"]


def test_a_new_title_does_not_take_back_a_correction_of_the_card_alone(health):
    order = order_of(failure(0, 1, part=None))
    Card.objects.update(kind="other")
    assert health.client.patch(f"/api/v1/work-orders/{order.pk}/", {"title": "Fixed"}).status_code == 200
    assert Card.objects.get().kind == "other"


@pytest.mark.parametrize("later_is_typed", [True, False])
def test_undoing_an_import_loses_no_typed_card_that_was_merged_into_it(health, later_is_typed):
    def imported(hour):
        plant.unit(), plant.element()
        return loaded("cards", f"equipment,element,kind,started_at\nP-1,seal,failure,2020-01-11 0{hour}:00")

    batch = imported(1)
    failure(5, cost=5000) if later_is_typed else imported(5)
    assert health.fix("breakdowns", options=ANY_TEXT) == 1
    if later_is_typed:
        with pytest.raises(InUse, match=r"Failure · P-1 .*05:00” came from no import.* with “.*01:00”"):
            undo(batch, None)
        assert Card.objects.get().cost == 5000
    else:
        undo(batch, None)
        assert not Card.objects.exists()
        assert imported(5).report.added == 1


def test_a_card_that_took_others_in_passes_them_on(health):
    for _copy in range(2):
        failure(5, description="leak")
    health.fix("duplicates")
    earlier = failure(0, description="Leak!")
    health.fix("breakdowns")
    assert earlier.merges.count() == 2


def test_nothing_is_fixed_if_a_card_changed_after_the_preview(health, browse):
    card, _copy = failure(0), failure(0)
    digest = health.preview("duplicates")["digest"]
    card.save()
    assert health.post("duplicates", "fix", digest=digest).status_code == 409
    assert (
        "changed since the preview"
        in browse("planner").post("/data-health/duplicates/fix/", {"digest": digest}).text
    )
    assert Card.objects.count() == 2


def test_a_dismissed_finding_is_not_fixed_and_returns_with_a_new_card(health):
    for day in (1, 1, 50, 50):
        failure(0, day=day)
    assert health.counts()["duplicates"] == 2
    key = health.findings("duplicates")[0]["key"]
    assert health.post("duplicates", "dismiss", keys=[key]).json() == {"findings": 1}
    assert health.counts()["duplicates"] == health.fix("duplicates") == 1
    assert [finding["key"] for finding in health.findings("duplicates", dismissed=True)] == [key]
    assert health.post("duplicates", "restore").json() == {"findings": 1}
    health.post("duplicates", "dismiss")
    failure(0, day=1)
    assert health.counts()["duplicates"] == 1


def test_a_planner_sees_and_fixes_only_their_locations(health, person, api):
    north = Location.objects.create(code="N")
    for unit in 2 * [plant.unit("N-1", location=north), plant.unit("S-1")]:
        failure(0, on=unit)
    assert (health.counts()["duplicates"], health.counts(location="n")["duplicates"]) == (2, 1)
    assert health.counts()["ended-log"] == 1
    north.people.add(person("planner"))
    assert "ended-log" not in health.counts()
    assert health.counts()["duplicates"] == health.fix("duplicates") == 1
    assert Card.objects.filter(equipment__serial="S-1").count() == 2
    assert api("technician").get("/api/v1/data-health/").status_code == 403


@pytest.mark.parametrize(
    "body", [{"gruop": "PUMP"}, {"group": "none"}, {"keys": []}, {"options": {"costs": 1}}]
)
def test_a_mistaken_request_does_not_reach_the_whole_plant(health, body):
    assert health.post("duplicates", "preview", **body).status_code == 400


def test_a_serial_is_searched_for_whole(health):
    for serial in ("P-101", "M-109"):
        for _copy in range(2):
            failure(0, description="pump leak", on=plant.unit(serial))
    assert [len(health.cards("duplicates", q=q)) for q in ("P-10", "leak 10")] == [1, 2]
