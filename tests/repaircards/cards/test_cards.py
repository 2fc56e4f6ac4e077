import pytest

from cmms.web.display import duration
from repaircards.models import Card
from tests import plant

pytestmark = pytest.mark.django_db
GOOD = {"equipment": "P-1", "kind": "repair", "started_at": "2021-03-01T10:00", "element": "seal"}


@pytest.fixture(autouse=True)
def pump(db):
    plant.element("seal"), plant.element("belt", of="FAN")
    return plant.unit()


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"started_at": "2150-01-01T00:00"}, "started_at", "in the future"),
        ({"finished_at": "2150-01-01T00:00"}, "finished_at", "in the future"),
        ({"finished_at": "2021-03-01T09:00"}, "finished_at", "before it started"),
        ({"started_at": "2019-12-31T23:00"}, "started_at", "before P-1 was commissioned, on 1 Jan 2020"),
        ({"element": "belt"}, "element", "belongs to another group"),
        ({"element": "wing"}, "element", "no element “wing”"),
        ({"equipment": "P-9"}, "equipment", "no unit “P-9”"),
    ],
)
def test_an_impossible_card_is_refused_with_the_reason(change, field, cause, browse, api):
    assert cause in api("technician").post("/api/v1/cards/", GOOD | change).json()[field][0]
    assert cause in browse("technician").post("/cards/add/", GOOD | change).context["form"].errors[field][0]
    assert not Card.objects.exists()


def test_a_card_posted_with_its_finish_is_completed_work(api):
    client = api("technician")
    assert client.post("/api/v1/cards/", GOOD).json()["completed"] is False
    assert (
        client.post("/api/v1/cards/", GOOD | {"finished_at": "2021-03-01T12:00"}).json()["completed"] is True
    )


def test_a_failure_takes_three_fields_and_appears_on_the_timeline(browse):
    fields = {"equipment": "p-1", "element": "seal", "description": "<script>Leak</script>"}
    client = browse("technician")
    client.post("/report/", fields)
    card = Card.objects.get()
    assert (card.kind, card.element.code, card.completed) == ("failure", "seal", False)
    assert "&lt;script&gt;Leak" in client.get(card.equipment.get_absolute_url()).text


def test_a_retired_unit_cannot_fail_today(browse, api, pump):
    pump.retired_on = plant.day(30).date()
    pump.save()
    assert "was retired on 31 Jan 2020" in browse("technician").post("/report/", {"equipment": "P-1"}).text
    assert (
        "retired"
        in api("technician").post("/api/v1/cards/", GOOD | {"kind": "failure"}).json()["equipment"][0]
    )


def test_a_correction_is_kept_in_the_history(api, browse):
    client = api("technician")
    card = client.post("/api/v1/cards/", GOOD | {"cost": 10}).json()
    client.patch(f"/api/v1/cards/{card['id']}/", {"cost": 25})
    latest = browse("viewer").get(f"/cards/{card['id']}/").context["history"][0]
    assert (latest.by.username, [(each.old, each.new) for each in latest.changes]) == (
        "technician",
        [(10, 25)],
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"commissioned_on": "2021-01-01"}, "card from before"), ({"group": "FAN"}, "present group")],
)
def test_a_unit_cannot_be_edited_into_contradicting_its_cards(change, cause, api, pump):
    plant.card("failure", 10)
    assert (
        cause in api("planner").patch(f"/api/v1/equipment/{pump.pk}/", change).json()[next(iter(change))][0]
    )


@pytest.mark.parametrize(
    ("hours", "said"), [(0.001, "<1 min"), (0.25, "15 min"), (0.999, "1 h"), (2.5, "2.5 h")]
)
def test_a_short_stop_is_told_in_minutes(hours, said):
    assert duration(hours) == said
