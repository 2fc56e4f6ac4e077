import pytest

from calculations.models import Revision, Stream
from calculations.refit.runs import recalculate
from calculations.resources.models import GroupRules
from directories.models import Cost
from tests import plant

pytestmark = pytest.mark.django_db
URL = "/api/v1/waiting-changes/"
OVERRIDE = {"group": "PUMP", "element": "seal", "work": "repair", "interval": 150, "reason": "Warranty"}


def refit():
    assert not recalculate(plant.day(820)).failed
    return Stream.objects.get()


def wearing(needs_approval=True, **row):
    """The best interval is far below 200 days, so one step leads to 160."""
    plant.cost(current_interval=200, **row)
    plant.wearing_out()
    GroupRules.objects.create(group=plant.group(), needs_approval=needs_approval)
    return refit()


def verdict(stream, approve):
    return {"stream": stream.pk, "proposed_interval": 160, "approve": approve, "note": "Seen"}


def test_a_change_waits_and_applies_once_approved(api):
    stream = wearing()
    assert (refit().applied_interval, api("viewer").get(URL).json()[0]["proposed_interval"]) == (200, 160)
    assert api("technician").post(URL, verdict(stream, True)).status_code == 403
    assert api("planner").post(URL, verdict(stream, True) | {"proposed_interval": 170}).status_code == 400
    assert [api("planner").post(URL, verdict(stream, True)).status_code for _ in range(2)] == [201, 400]
    assert (refit().applied_interval, refit().control) == (160, "")
    assert Revision.objects.first().reason == "approved (planner: Seen)"


def test_a_declined_change_does_not_ask_again(api, browse):
    stream = wearing()
    assert "waits for approval" in browse("planner").get("/").text
    api("planner").post(URL, verdict(stream, False))
    assert (refit().applied_interval, refit().control) == (200, "declined")
    assert "waits for approval" not in browse("planner").get("/").text


def test_limits_and_risk_caps_never_wait():
    assert wearing(max_interval=180).applied_interval == 180
    row = Cost.objects.get()
    row.max_failure_probability = 0.05
    row.save()
    stream = refit()
    assert stream.applied_interval <= stream.advice.risk_limit < 110


def test_an_override_holds_shows_its_reason_and_ends(api, browse):
    stream, client = wearing(needs_approval=False), api("planner")
    created = client.post("/api/v1/overrides/", OVERRIDE).json()
    assert refit().applied_interval == 150
    for page in (stream.get_absolute_url(), "/revisions/"):
        assert "Warranty" in browse("planner").get(page).text
    client.delete(f"/api/v1/overrides/{created['id']}/")
    assert refit().applied_interval == 160
    assert Revision.objects.first().reason == "the override was removed"


def test_an_override_needs_a_reason_and_stays_within_limits(api):
    wearing(needs_approval=False, max_interval=180)
    client = api("planner")
    assert "reason" in client.post("/api/v1/overrides/", OVERRIDE | {"reason": ""}).json()
    assert "maximum" in client.post("/api/v1/overrides/", OVERRIDE | {"interval": 181}).json()["interval"][0]
    client.post("/api/v1/overrides/", OVERRIDE)
    row = Cost.objects.get()
    row.max_interval = 140
    row.save()
    assert refit().applied_interval == 140
