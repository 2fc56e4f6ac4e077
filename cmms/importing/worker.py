"""The duty that checks and imports uploaded files."""

import datetime as dt
import logging
from contextlib import suppress

from django.utils import timezone
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from cmms.importing.actions import discard
from cmms.importing.models import Import
from cmms.importing.report import Report
from cmms.importing.running import carry_out
from cmms.models import Conflict
from cmms.status.outages import Outage, outage_of

logger = logging.getLogger(__name__)
MOST_ATTEMPTS = 3
DRAFTS_KEPT_FOR = dt.timedelta(days=14)


def run_waiting_imports() -> None:
    for batch in list(Import.objects.filter(state__in=Import.WAITING).order_by("pk")):
        batch.folder.mkdir(parents=True, exist_ok=True)
        # A killed worker loses both this lock and its transaction, so the next one starts clean.
        with suppress(Timeout), FileLock(batch.folder / "lock", timeout=0):
            if fresh := Import.objects.filter(pk=batch.pk, state__in=Import.WAITING).first():
                _attempt(fresh)


def _attempt(batch: Import) -> None:
    if batch.user is None or not batch.user.is_active:
        return _give_up(batch, _("The person who sent the file no longer has an account."))
    # An attempt that an outage ended does not count. The database could not be told so at the time.
    excuse = batch.folder / "excuse"
    if not excuse.exists():
        if batch.attempts >= MOST_ATTEMPTS:
            return _give_up(
                batch, _("The worker stopped each time it read this file. It may lack memory: split it.")
            )
        batch.attempts += 1
        batch.save(update_fields=["attempts"])
    excuse.unlink(missing_ok=True)
    try:
        carry_out(batch, batch.source, batch.show_progress)
    except Exception as problem:
        if outage := outage_of(problem):
            excuse.touch()
        if outage is Outage.DISK_FULL:
            # Trying again by itself, it would take the last of the space from everybody else's cards.
            return _give_up(batch, _("The server's disk is full. Free some space, then import it again."))
        if outage:
            raise  # the next turn tries again
        logger.exception("Import %s failed.", batch.pk)
        return _give_up(batch, _("The import met an error in the program. The server's log has the cause."))
    if batch.state == Import.State.DONE:
        batch.source.unlink()
    else:
        batch.save()
    return None


def _give_up(batch: Import, cause: str) -> None:
    waiting = Import.objects.filter(pk=batch.pk, state__in=Import.WAITING)
    waiting.update(state=Import.State.CHECKED, findings=Report(refusal=cause).as_json())


def forget_old_drafts() -> None:
    for batch in Import.objects.filter(
        state=Import.State.CHECKED, created_at__lt=timezone.now() - DRAFTS_KEPT_FOR
    ):
        with suppress(Conflict):
            discard(batch)
