"""Only one worker at a time levels. The solver cannot renew a lease, so a file lock shows who is alive."""

import datetime as dt
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from django.db.models import QuerySet
from django.utils import timezone

from calculations.levelling.models import LevellingRun
from cmms.background import traces
from cmms.background.locks import try_lock

TERM = dt.timedelta(minutes=5)
_TRACE = "levelling"


@contextmanager
def lease() -> Iterator[QuerySet[LevellingRun] | None]:
    """None if it is another's. Else the plant's row, until someone takes over."""
    LevellingRun.objects.bulk_create([LevellingRun(pk=1)], ignore_conflicts=True)
    with ExitStack() as held:
        now = timezone.now()
        free = _free(now, is_alone=try_lock(traces.trace_file(_TRACE, "lock"), held))
        if not free.update(leased_until=now + TERM):
            yield None
            return
        own = LevellingRun.objects.filter(leased_until=now + TERM)
        try:
            yield own
        finally:
            own.update(leased_until=None)
            with suppress(OSError):
                traces.trace_file(_TRACE, "died").unlink()


def _free(now: dt.datetime, is_alone: bool) -> QuerySet[LevellingRun]:
    runs = LevellingRun.objects.all()
    lapsed = runs.filter(leased_until__lt=now)
    if not is_alone:
        return lapsed  # as of a worker that froze
    if not runs.exclude(leased_until=None).exists():
        return runs
    if traces.left_at(_TRACE, "died"):
        # Twice in a row, so levelling may be the cause, as for want of memory. Orders must not wait for it.
        runs.update(failed=True)
        return lapsed
    traces.leave(_TRACE, "died")
    return runs
