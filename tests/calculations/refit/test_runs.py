import datetime as dt
import sqlite3

import pytest
from django.db import connection, transaction
from django.utils import timezone

from calculations.fixed_plans.models import FixedPlan
from calculations.models import GroupPlan, Job, PlantPrior, StaleMark, Stream
from calculations.refit import backlog, batches, records
from calculations.refit.leases import TERM, Lease
from calculations.refit.runs import move_ages_forward, recalculate, refit_stale_groups
from cmms.bulk import insert_rows
from directories.models import FailureType
from repaircards.cards.actions import report_failure
from tests import plant
from tests.plant import card

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def two_groups(db):
    for code in ("PUMP", "FAN"):
        plant.cost(of=code, current_interval=100)
        plant.wearing_out(on=plant.unit(f"{code}-1", of=code))
    recalculate()


def marked():
    return set(StaleMark.objects.values_list("group__code", flat=True))


def failures(code):
    return Stream.objects.get(group__code=code).failures


def fail(code):
    return report_failure(plant.unit(f"{code}-1"), element=plant.element(of=code))


def intercept(monkeypatch, name, action):
    module = records if name == "GroupLog" else batches
    real = getattr(module, name)

    def wrapped(*args):
        action(*args)
        return real(*args)

    monkeypatch.setattr(module, name, wrapped)


def test_a_card_refits_only_its_own_group_and_leaves_the_shared_prior():
    prior = list(PlantPrior.objects.values())
    fail("PUMP")
    assert [group.code for group in refit_stale_groups().refitted] == ["PUMP"]
    assert (failures("PUMP"), failures("FAN"), marked()) == (9, 8, set())
    assert list(PlantPrior.objects.values()) == prior


def test_the_mark_shares_the_fate_of_its_write():
    with transaction.atomic():
        fail("PUMP")
        assert marked() == {"PUMP"}
        transaction.set_rollback(True)
    assert marked() == set()


def test_moving_or_deleting_a_card_or_editing_its_type_marks_each_group_concerned():
    kind = FailureType.objects.create(name="Leak")
    moved = card("failure", 5, None, plant.unit("PUMP-1"), failure_type=kind)
    refit_stale_groups()
    moved.equipment = plant.unit("FAN-1")
    moved.save()
    assert marked() == {"PUMP", "FAN"}
    for change in (kind.save, moved.delete):
        refit_stale_groups()
        change()
        assert marked() == {"FAN"}


def test_a_mark_set_during_a_run_survives_it(monkeypatch):
    intercept(monkeypatch, "forecast", lambda log, *rest: log.group.code == "PUMP" and fail("PUMP"))
    recalculate()
    assert (failures("PUMP"), marked()) == (8, {"PUMP"})


def test_a_card_from_a_phone_whose_clock_is_ahead_counts_at_once():
    report_failure(plant.unit("PUMP-1"), timezone.now() + dt.timedelta(minutes=2), element=plant.element())
    refit_stale_groups()
    assert failures("PUMP") == 9


def test_a_held_group_waits_until_its_lease_lapses():
    fail("PUMP")
    Lease().claim([plant.group().pk])
    assert refit_stale_groups().refitted == []
    GroupPlan.objects.update(leased_until=timezone.now() - dt.timedelta(seconds=1))
    refit_stale_groups()
    assert failures("PUMP") == 9


def test_a_refit_that_outlasts_a_lease_is_not_taken_over_a_second_time(monkeypatch):
    pumps, start = [plant.group().pk], timezone.now()
    taken = []
    for attempt in range(3):
        monkeypatch.setattr(timezone, "now", lambda attempt=attempt: start + 2 * attempt * TERM)
        taken.append(Lease().claim(pumps))
    assert taken == [pumps, pumps, []]


def test_a_worker_that_lost_its_lease_publishes_nothing(monkeypatch):
    fail("PUMP")
    intercept(monkeypatch, "forecast", lambda *args: GroupPlan.objects.update(lease=Lease().token))
    refit_stale_groups()
    assert (failures("PUMP"), marked()) == (8, {"PUMP"})


def test_a_refit_brings_back_no_interval_of_a_clock_that_was_changed_meanwhile(monkeypatch):
    def change_clock(*args):
        monkeypatch.undo()
        plant.edit(plant.group(), clock="hours")

    fail("PUMP")
    intercept(monkeypatch, "forecast", change_clock)
    batches.refit([plant.group().pk], None, batches.Result())
    assert (list(Stream.objects.values_list("group__code", flat=True)), marked()) == (["FAN"], {"PUMP"})


def test_a_record_deleted_during_a_refit_is_no_failure_of_its_group(monkeypatch):
    def checked(*args):
        revisions = publish(*args)
        connection.check_constraints(["calculations_job"])  # as a commit does
        return revisions

    publish, today = batches.publish, timezone.localdate()
    FixedPlan.objects.create(title="Oil", group=plant.group(), every=1, period="years", starts_on=today)
    intercept(monkeypatch, "forecast", lambda *args: [plan.delete() for plan in FixedPlan.objects.all()])
    monkeypatch.setattr(batches, "publish", checked)
    result = refit_stale_groups()
    assert (result.failed, result.refitted, marked()) == ([], [plant.group()], set())


@pytest.mark.parametrize("stage", ["GroupLog", "decide_streams", "publish"])
def test_one_broken_group_keeps_its_plan_and_stops_no_other(stage, monkeypatch, browse):
    def break_pumps(first, *args):
        groups = (
            [case.log.group for case in first]
            if stage == "decide_streams"
            else [getattr(first, "group", first)]
        )
        if any(group.code == "PUMP" for group in groups):
            Job.objects.filter(pk__in=half_written).delete()
            raise RuntimeError("broken")

    jobs = list(Job.objects.filter(group__code="PUMP").values_list("pk", flat=True))
    half_written = jobs if stage == "publish" else []
    fail("PUMP"), fail("FAN")
    intercept(monkeypatch, stage, break_pumps)
    assert [group.code for group in refit_stale_groups().failed] == ["PUMP"]
    assert (failures("PUMP"), failures("FAN"), marked()) == (8, 9, {"PUMP"})
    assert Job.objects.filter(pk__in=jobs).count() == len(jobs)
    assert "The refit of PUMP failed" in browse("planner").get("/schedule/").text

    monkeypatch.undo()
    GroupPlan.objects.exclude(failed_at=None).update(failed_at=timezone.now() - backlog.RETRY_AFTER)
    refit_stale_groups()
    assert (failures("PUMP"), marked()) == (9, set())


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite limits a statement's parameters.")
def test_more_marks_than_a_statement_can_name_are_cleared():
    insert_rows(StaleMark, [StaleMark(group=plant.group())] * 12_001)
    usual = connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 12_000)  # often 32,766
    try:
        assert (refit_stale_groups().failed, marked()) == ([], set())
    finally:
        connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, usual)


def test_ages_move_forward_once_a_day():
    calculated = list(GroupPlan.objects.values_list("calculated_at"))
    move_ages_forward()
    assert list(GroupPlan.objects.values_list("calculated_at")) == calculated
    GroupPlan.objects.update(calculated_at=plant.days_ago(1))
    move_ages_forward()
    assert GroupPlan.objects.filter(calculated_at__date=timezone.localdate()).count() == 2


def test_a_refit_that_midnight_overtakes_is_repeated(monkeypatch):
    fail("PUMP")
    later = timezone.now() + dt.timedelta(days=1)
    intercept(monkeypatch, "forecast", lambda *args: monkeypatch.setattr(timezone, "now", lambda: later))
    refit_stale_groups()
    assert (GroupPlan.objects.get(group__code="PUMP").as_of, marked()) == (later, set())


def test_the_mark_of_a_deleted_group_is_cleared():
    plant.group("EMPTY").delete()
    refit_stale_groups()
    assert not StaleMark.objects.exists()


def test_pages_say_while_the_plan_is_behind_and_are_told_when_it_has_caught_up(browse):
    client = browse("viewer")
    fail("PUMP")
    assert "Updating the plan" in client.get("/schedule/").text
    assert client.get("/plan/status/").status_code == 204
    StaleMark.objects.update(created_at=plant.days_ago(1))
    assert "The plan is out of date" in client.get("/plan/status/").text
    refit_stale_groups()
    assert "plan-changed" in client.get("/plan/status/")["HX-Trigger"]
