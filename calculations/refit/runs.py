"""Refits: of the groups that are marked, and of the whole plant. Any number of workers share them."""

import datetime as dt
import time

from django.db import transaction
from django.utils import timezone

from calculations.models import GroupPlan, PlantPrior, StaleMark
from calculations.refit import backlog
from calculations.refit.batches import Result, refit
from calculations.refit.prior import learn_prior
from cmms.background.duties import wake
from cmms.days import start_of
from directories.models import Group

DUTY = "refit"
WAIT_SECONDS = 0.1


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
    result, has_called_for_help = Result(), False
    backlog.forget_deleted_groups()
    while True:
        if requests := _requests():
            _open_full_run(requests)
        marks = backlog.free_marks()
        urgent = marks.filter(is_bulk=False)
        is_gathering = gather_bursts and backlog.is_gathering(urgent)
        batch = [] if is_gathering else backlog.oldest_batch(urgent)
        if batch := batch or backlog.oldest_batch(marks.filter(is_bulk=True)):
            if not has_called_for_help and marks.exclude(group__in=batch).exists():
                has_called_for_help = True
                wake(DUTY)  # and whoever answers calls the next
            if refit(batch, None, result):
                continue
        elif not is_gathering:
            return result  # whoever holds a group looks for marks again when done
        time.sleep(WAIT_SECONDS)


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
