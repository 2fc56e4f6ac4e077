"""Levelling after a worker has died or frozen."""

import datetime as dt
import errno
from contextlib import ExitStack

import pytest
from django.utils import timezone

from calculations.issuing.levelled import issue_once_levelled
from calculations.levelling import duty, leases
from calculations.levelling.duty import level_work
from calculations.levelling.models import LevellingRun, Placement
from calculations.refit.runs import recalculate
from cmms.background.duties import nudge_file
from tests.planned import due_in, on, window

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def a_job_due_on_a_holiday(db, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    due_in(3, every=600)
    window("holiday", 3, 3)
    recalculate()


def killed_in_levelling():
    """The system frees a dead process's file locks, and its row stays as it was."""
    with leases.lease() as own:
        left = own.values().get()
        traces = list(nudge_file("any").parent.iterdir())
    LevellingRun.objects.update(**left)
    for path in traces:
        path.touch()


def let_the_lease_lapse():
    LevellingRun.objects.update(leased_until=timezone.now() - dt.timedelta(seconds=1))


def test_a_killed_worker_is_succeeded_at_once_and_orders_follow(django_capture_on_commit_callbacks):
    killed_in_levelling()
    assert issue_once_levelled() == []
    with django_capture_on_commit_callbacks(execute=True):
        assert level_work()
    assert nudge_file("issue-orders").exists()
    assert issue_once_levelled()[0].due_on in (on(2), on(4))


def test_levelling_that_kills_every_worker_rests_and_holds_up_no_order():
    killed_in_levelling(), killed_in_levelling()
    assert not level_work()
    assert [order.due_on for order in issue_once_levelled()] == [on(3)]
    let_the_lease_lapse()
    assert level_work()
    assert not LevellingRun.objects.get().failed


def test_deaths_with_a_whole_run_between_them_do_not_add_up():
    for _death in range(2):
        killed_in_levelling()
        assert level_work()
        recalculate()


def test_a_living_worker_keeps_its_lease_until_that_lapses():
    with leases.lease():
        assert not level_work()
        let_the_lease_lapse()
        assert level_work()


def test_a_worker_that_was_taken_over_stores_nothing(monkeypatch):
    def slow(*arguments, **options):
        let_the_lease_lapse()
        successor.enter_context(leases.lease())
        LevellingRun.objects.update(leased_until=timezone.now() + 2 * leases.TERM)  # clocks may be coarse
        return search(*arguments, **options)

    search = duty.planner.plan
    monkeypatch.setattr(duty.planner, "plan", slow)
    with ExitStack() as successor:
        assert not level_work()
    assert not Placement.objects.exists()


def test_an_outage_in_levelling_lets_no_order_out_unlevelled(monkeypatch):
    def disk_full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(duty, "store", disk_full)
    with pytest.raises(OSError, match="No space"):
        level_work()
    assert issue_once_levelled() == []
