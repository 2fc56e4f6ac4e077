"""Refits: of the groups that are marked, and of the whole plant. Any number of workers share them."""

import datetime as dt
import time

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calculations.models import GroupPlan, PlantPrior, StaleMark
from calculations.refit import backlog
from calculations.refit.batches import Result, refit
from calculations.refit.prior import learn_prior
from cmms.background.cores import spare_core
from cmms.background.duties import wake
from cmms.days import start_of
from directories.models import Group

DUTY = "refit"
WAIT_SECONDS = 0.1
MOST_WAITS_FOR_LOCKS = 50  # then the duty's next turn tries again
# Batches in a row that may go before a full run. No order is issued until it ends.
MOST_OVERTAKINGS = 5
# Writes may never pause, and a turn that went on with them would fill the memory and look hung.
BATCHES_A_TURN = 50


def recalculate(as_of: dt.datetime | None = None) -> Result:
    """A full run, which also refreshes the shared prior. Returns when every group has had its turn."""
    result = Result()
    if as_of:
        _recalculate_alone(as_of, result)
        return result
    began = timezone.now()
    marks = _open_full_run(_requests(), regardless=True)
    own = StaleMark.objects.filter(is_bulk=True, pk__lte=max(marks, default=0))
    waiting = own.filter(group__in=Group.objects.exclude(plan__failed_at__gte=began))
    while waiting.exists():
        if not refit(backlog.oldest_batch(waiting & backlog.free_marks()), None, result):
            time.sleep(WAIT_SECONDS)
    return result


def _recalculate_alone(as_of: dt.datetime, result: Result) -> None:
    """The workers know only the present, so they cannot help with a plan as of another day."""
    requests = _requests()
    PlantPrior.store(learn_prior(as_of))
    StaleMark.objects.filter(pk__in=requests).delete()
    waiting = list(Group.objects.values_list("pk", flat=True))
    while waiting:
        batch = backlog.one_batch(waiting)
        held = set(batch) - set(refit(batch, as_of, result))
        waiting = [*waiting[len(batch) :], *Group.objects.filter(pk__in=held).values_list("pk", flat=True)]
        if held:
            time.sleep(WAIT_SECONDS)


def refit_stale_groups(gather_bursts: bool = False) -> Result:
    """The worker's duty. People's writes go before a full run, which carries on between them."""
    turn = _Turn(gather_bursts)
    backlog.forget_deleted_groups()
    while turn.step():
        if turn.batches >= BATCHES_A_TURN:
            wake(DUTY)
            break
    return turn.result  # whoever holds a group looks for marks again when done


class _Turn:
    def __init__(self, gather_bursts: bool) -> None:
        self.gather_bursts, self.result = gather_bursts, Result()
        self.batches, self.overtakings, self.waits = 0, 0, 0
        self.locked: set[int] = set()  # as by a worker that froze while publishing, whose lease has lapsed

    def step(self) -> bool:
        """False when nothing is left for this worker."""
        if requests := _requests():
            _open_full_run(requests)
        marks = backlog.free_marks().exclude(group__in=self.locked)
        urgent = marks.filter(is_bulk=False)
        is_gathering = self.gather_bursts and backlog.is_gathering(urgent)
        if self.overtakings >= MOST_OVERTAKINGS:
            self.overtakings = 0
            if self._carry_on_full_run(marks):
                return True
        if not is_gathering and self._take(backlog.oldest_batch(urgent), marks):
            self.overtakings += 1
            return True
        if self._carry_on_full_run(marks):
            self.overtakings = 0
            return True
        if is_gathering or (self.locked and self.waits < MOST_WAITS_FOR_LOCKS):
            self.waits, self.locked = self.waits + bool(self.locked), set()
            time.sleep(WAIT_SECONDS)
            return True
        return False

    def _carry_on_full_run(self, marks: QuerySet[StaleMark]) -> bool:
        if not (bulk := marks.filter(is_bulk=True)).exists():
            return False
        with spare_core() as is_free:
            return is_free and self._take(backlog.oldest_batch(bulk), marks)

    def _take(self, batch: list[int], marks: QuerySet[StaleMark]) -> bool:
        if not batch:
            return False
        if marks.exclude(group__in=batch).exists():
            wake(DUTY)  # with each batch, since Celery may reserve a message for a worker that is busy
        if refit(batch, None, self.result):
            self.batches, self.locked = self.batches + 1, set()
        else:
            self.locked |= set(batch)
        return True


def move_ages_forward() -> None:
    """One full run a day: soon after midnight, or as soon as a machine that was off is back."""
    outdated = GroupPlan.objects.filter(calculated_at__lt=start_of(timezone.localdate()), failed_at=None)
    under_way = StaleMark.objects.filter(is_bulk=True, group__isnull=False)
    if outdated.exclude(group__in=under_way.values("group")).exists():
        StaleMark.objects.create(group=None, is_bulk=True)
        refit_stale_groups(gather_bursts=True)


def _requests() -> list[int]:
    return list(StaleMark.objects.filter(group=None).values_list("pk", flat=True))


def _open_full_run(requests: list[int], regardless: bool = False) -> list[int]:
    """Learn the prior and mark every group. Of two workers on the same requests, the first counts."""
    prior = learn_prior(None)
    with transaction.atomic():
        answered, _by_model = StaleMark.objects.filter(pk__in=requests).delete()
        if not (answered or regardless):
            return []
        PlantPrior.store(prior)
        everyone = Group.objects.values_list("pk", flat=True)
        marks = StaleMark.objects.bulk_create(StaleMark(group_id=pk, is_bulk=True) for pk in everyone)
        wake(DUTY)
    return [mark.pk for mark in marks]
