"""How workers divide a full run, and in what order they take their work."""

import datetime as dt
from contextlib import ExitStack

import pytest
from django.utils import timezone

from calculations.issuing.levelled import issue_once_levelled
from calculations.levelling.duty import level_work
from calculations.models import GroupPlan, Job, PlantPrior, StaleMark, Stream
from calculations.refit import backlog, batches, prior, runs
from calculations.refit.leases import Lease
from calculations.refit.runs import recalculate, refit_stale_groups
from cmms.background import cores
from directories.models import Group
from repaircards.cards.actions import report_failure
from tests import plant
from tests.planned import due_in

pytestmark = pytest.mark.django_db
CODES = ["A", "B", "C", "D"]


@pytest.fixture(autouse=True)
def one_group_at_a_time(db, monkeypatch):
    monkeypatch.setattr(backlog, "UNITS_AT_ONCE", 1)
    for code in CODES:
        plant.cost(of=code, current_interval=100, max_interval=100)
        plant.wearing_out(on=plant.unit(f"{code}-1", of=code))
    StaleMark.objects.all().delete()


def fail(code):
    report_failure(plant.unit(f"{code}-1", of=code), element=plant.element(of=code))


def after_first_batch(monkeypatch, action):
    def once(*arguments):
        monkeypatch.setattr(runs, "refit", batches.refit)
        claimed = batches.refit(*arguments)
        action()
        return claimed

    monkeypatch.setattr(runs, "refit", once)


def codes(result):
    return [group.code for group in result.refitted]


def plan():
    streams = Stream.objects.order_by("group__code").values_list("group__code", "decision", "failures")
    return list(streams), list(Job.objects.values_list("equipment", "due_on"))


def keep_cards_coming(monkeypatch):
    """D fails after each of the next four batches."""
    cards = iter([True] * 4)

    def with_a_new_card(*arguments):
        claimed = batches.refit(*arguments)
        if next(cards, None):
            fail("D")
        return claimed

    monkeypatch.setattr(runs, "refit", with_a_new_card)


def test_a_second_worker_takes_over_the_rest_and_the_plan_is_that_of_one_batch(monkeypatch):
    helped = []
    after_first_batch(monkeypatch, lambda: helped.extend(codes(refit_stale_groups())))
    assert (codes(recalculate()), helped) == (["A"], ["B", "C", "D"])
    shared = plan()
    assert all(shared)

    Job.objects.all().delete(), Stream.objects.all().delete()
    monkeypatch.undo()
    assert codes(recalculate()) == CODES
    assert plan() == shared


def test_a_card_overtakes_a_full_run(monkeypatch):
    StaleMark.objects.create(group=None)
    after_first_batch(monkeypatch, lambda: fail("D"))
    assert codes(refit_stale_groups()) == ["A", "D", "B", "C"]
    assert not StaleMark.objects.exists()


def test_a_steady_flow_of_cards_cannot_hold_up_a_full_run(monkeypatch):
    monkeypatch.setattr(runs, "MOST_OVERTAKINGS", 1)
    keep_cards_coming(monkeypatch)
    StaleMark.objects.create(group=None)
    assert codes(refit_stale_groups()) == ["A", "D", "B", "D", "C", "D"]


def test_a_group_whose_row_stays_locked_holds_up_no_other_and_no_worker(monkeypatch):
    claim, frozen = Lease.claim, plant.group("A").pk
    monkeypatch.setattr(Lease, "claim", lambda lease, ids: claim(lease, set(ids) - {frozen}))
    monkeypatch.setattr(runs, "MOST_WAITS_FOR_LOCKS", 1)
    fail("A"), fail("C")
    StaleMark.objects.create(group=plant.group("B"), is_bulk=True)
    assert codes(refit_stale_groups()) == ["C", "B"]
    assert StaleMark.objects.get().group_id == frozen


def test_a_full_run_that_was_cut_off_is_carried_on_and_nothing_is_issued_meanwhile(monkeypatch):
    def cut_off():
        raise SystemExit

    due_in(3, serial="0-1", max_interval=200)
    Group.objects.filter(pk=plant.group().pk).update(code="0")
    after_first_batch(monkeypatch, cut_off)
    with pytest.raises(SystemExit):
        recalculate()
    assert Job.objects.filter(equipment__serial="0-1").exists()
    assert (issue_once_levelled(), level_work()) == ([], False)
    assert codes(refit_stale_groups()) == CODES
    assert "0-1" in [order.equipment.serial for order in issue_once_levelled()]


def test_of_two_workers_that_answer_one_request_only_the_first_marks_the_plant():
    request = StaleMark.objects.create(group=None).pk
    assert [len(runs._open_full_run([request])) for _worker in range(2)] == [4, 0]


def test_a_burst_gathers_until_a_lull_and_not_for_ever():
    fail("A")
    marks, now = backlog.free_marks(), timezone.now()
    marks.update(created_at=now + backlog.LULL * 0.9)
    assert backlog.is_gathering(marks)
    StaleMark.objects.filter(pk=StaleMark.objects.create(group=plant.group("B")).pk).update(
        created_at=now - backlog.LONGEST_GATHERING
    )
    assert not backlog.is_gathering(marks)
    for moment in (now - backlog.LULL, now + dt.timedelta(hours=1)):  # the second from a clock that is ahead
        marks.update(created_at=moment)
        assert not backlog.is_gathering(marks)


def test_many_cards_of_one_group_make_one_refit():
    for _card in range(20):
        fail("B")
    assert codes(refit_stale_groups(gather_bursts=True)) == ["B"]


def test_the_prior_of_a_large_plant_comes_from_enough_of_its_streams(monkeypatch):
    recalculate()
    assert PlantPrior.load().streams == 4
    monkeypatch.setattr(prior, "ENOUGH_STREAMS", 3)
    recalculate()
    assert PlantPrior.load().streams == 3


def test_a_plan_as_of_another_day_is_left_to_no_worker(monkeypatch):
    after_first_batch(monkeypatch, refit_stale_groups)
    as_of = plant.days_ago(30)
    assert codes(recalculate(as_of)) == CODES
    assert set(GroupPlan.objects.values_list("as_of", flat=True)) == {as_of}


def test_a_group_gathers_while_others_that_are_being_refitted_get_cards():
    fail("A")
    StaleMark.objects.update(created_at=timezone.now() - backlog.LULL)
    of_a = StaleMark.objects.filter(group__code="A")
    assert not backlog.is_gathering(of_a)
    fail("B")
    StaleMark.objects.filter(group__code="B").update(created_at=timezone.now() + backlog.LULL * 0.9)
    assert backlog.is_gathering(of_a)


def test_with_every_core_in_a_full_run_a_further_worker_takes_only_cards():
    runs._open_full_run([], regardless=True)
    fail("C")
    with ExitStack() as others:
        assert all(others.enter_context(cores.spare_core()) for _core in range(cores.CORES))
        assert codes(refit_stale_groups()) == ["C"]
    assert codes(refit_stale_groups()) == ["A", "B", "D"]


def test_a_turn_ends_under_a_flow_of_cards_that_does_not_and_calls_for_the_next(monkeypatch):
    calls = []
    monkeypatch.setattr(runs, "BATCHES_A_TURN", 2)
    keep_cards_coming(monkeypatch)
    monkeypatch.setattr(runs, "wake", calls.append)
    fail("D")
    assert (codes(refit_stale_groups()), calls) == (["D", "D"], ["refit"])


def test_the_old_marks_of_a_broken_group_make_no_burst_of_a_single_card():
    GroupPlan.objects.create(group=plant.group("A"), failed_at=timezone.now())
    StaleMark.objects.bulk_create(StaleMark(group=plant.group("A")) for _card in range(backlog.PLAIN_BURST))
    fail("B")
    StaleMark.objects.update(created_at=timezone.now() - backlog.LULL)
    assert not backlog.is_gathering(backlog.free_marks())
