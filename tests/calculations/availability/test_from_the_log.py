import datetime as dt

import pytest
from django.core.management import call_command
from django.utils import timezone

from calculations.indicators.ledger import unit_indicators
from calculations.models import Stream
from calculations.refit.runs import recalculate
from directories.models import Equipment
from repaircards.models import Card, WorkOrder
from repaircards.orders.closing import close_out
from repaircards.orders.states import move
from tests import plant
from tests.plant import day

pytestmark = pytest.mark.django_db


@pytest.fixture
def study(api):
    plant.unit(retired_on=plant.START + dt.timedelta(1000))
    return lambda **query: api("viewer").get("/api/v1/availability/", {"equipment": "P-1", **query}).json()


def three_states():
    plant.card("failure", 100, finished_at=day(104))
    plant.card("failure", 300, finished_at=day(306), degraded_since=day(280))
    plant.card("maintenance", 600, degraded_since=day(570))


def test_the_steady_state_is_the_shares_of_time_on_record(study, browse):
    three_states()
    found = study(put_right_in=1)
    assert found["steady_state"] == pytest.approx({"normal": 0.94, "degraded": 0.05, "failed": 0.01})
    assert found["mean_time_to_failure"] == pytest.approx(990 / 2)
    assert [found["over_time"][at]["availability"] for at in (0, -1)] == pytest.approx([1, 0.99], abs=1e-4)
    # Put right within a day, 1 spell in 51 ends in failure.
    assert found["what_if"][-1]["mean_time_to_failure"] == pytest.approx((940 + 2 / 1.02) / (1 + 2 / 51))
    for query in ("equipment=P-1", "group=PUMP"):
        assert "Available 99% of the time" in browse("viewer").get(f"/inspections/availability/?{query}").text


def test_degraded_time_changes_neither_lives_nor_indicators(study):
    def figures():
        recalculate()
        tallies = unit_indicators(Equipment.objects.all(), plant.START, timezone.localdate())
        return list(Stream.objects.values_list("exposure", "failures")), tallies

    three_states()
    marked = figures()
    Card.objects.update(degraded_since=None)
    assert figures() == marked


def test_degraded_spells_survive_export_and_import(study, tmp_path):
    three_states()
    before, file = study(), str(tmp_path / "cards.csv")
    call_command("export", "cards", "--format", "csv", "-o", file)
    Card.objects.all().delete()
    call_command("import", "cards", file)
    assert study() == before


def test_the_log_says_when_it_cannot_tell(study, browse):
    assert study()["shortfall"] == "no_failures"
    plant.card("failure", 100, found_at_inspection=True)
    assert (study()["shortfall"], study()["availability"]) == ("no_downtime", None)
    assert "The log cannot tell" in browse("viewer").get("/inspections/availability/?group=PUMP").text
    assert list(study(days="nan")) == ["days"]


def test_hidden_and_untimed_failures_are_not_taken_as_brief(study):
    plant.card("inspection", 60)
    plant.card("inspection", 100)
    plant.card("failure", 100, finished_at=day(104), found_at_inspection=True)
    plant.card("failure", 500)
    assert study()["availability"] == pytest.approx(1 - (20 + 4 + 4) / 1000)


@pytest.mark.parametrize(("ending", "days"), [("open", 10), ("closed", 7), ("cancelled", 0)])
def test_a_reported_spell_lasts_until_its_work_is_done(ending, days, api):
    plant.unit()
    given = {"equipment": "P-1", "started_at": plant.days_ago(10).isoformat()}
    order = WorkOrder.objects.get(pk=api("technician").post("/api/v1/cards/degraded/", given).json()["order"])
    if ending == "closed":
        close_out(order, None, started_at=plant.days_ago(3), finished_at=plant.days_ago(2))
    elif ending == "cancelled":
        move(order, WorkOrder.Status.CANCELLED, "A false alarm.")
    found = api("viewer").get("/api/v1/availability/?group=PUMP").json()
    spent = {each["name"]: each["days"] for each in found["transitions"]}
    assert spent.get("degraded_to_normal", 0) == pytest.approx(days, abs=0.01)


def test_degrading_cannot_follow_what_ended_it(api):
    plant.unit()
    card = {"equipment": "P-1", "kind": "failure", "started_at": day(5), "degraded_since": day(6)}
    assert list(api("planner").post("/api/v1/cards/", card).json()) == ["degraded_since"]


def test_a_gap_in_the_log_is_not_time_without_failures(study):
    group = plant.group()
    group.record_ends_on, group.record_resumes_on = (plant.START + dt.timedelta(days) for days in (199, 800))
    group.save()
    plant.card("failure", 100, finished_at=day(104))
    plant.card("failure", 500, finished_at=day(550))
    plant.card("failure", 900, finished_at=day(904))
    found = study()
    assert (found["availability"], found["mean_time_to_failure"]) == pytest.approx((1 - 8 / 400, 392 / 2))
