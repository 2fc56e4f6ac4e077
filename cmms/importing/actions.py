"""The business actions on imports, which the wizard and the API share."""

import os
import shutil
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.background.duties import wake
from cmms.importing.instructions import Instructions
from cmms.importing.models import Import
from cmms.importing.targets import target_named
from cmms.models import Conflict
from cmms.tables import Limits
from cmms.tables.table import MEGABYTE

DUTY = "import"


def _state(check_only: bool) -> Import.State:
    return Import.State.CHECKING if check_only else Import.State.IMPORTING


def receive(
    user: User, upload: Any, given: Instructions, check_only: bool, proposing: bool = False
) -> Import:
    """Keep an uploaded file for the worker."""
    if given.what:
        target_named(given.what, user)
    if upload.size > Limits.file_bytes:
        message = _("The file is larger than %(limit)s MB. Split it.") % {
            "limit": Limits.file_bytes // MEGABYTE
        }
        raise ValidationError({"file": message})
    batch = Import(user=user, file_name=upload.name, what=given.what, instructions=asdict(given))
    batch.state, batch.proposing = _state(check_only), proposing
    batch.folder.mkdir(parents=True)
    try:
        with batch.source.open("wb") as kept:
            kept.writelines(upload.chunks())
            kept.flush()
            os.fsync(kept.fileno())  # or a power cut could leave the worker half a file
        batch.save()
    except Exception:
        shutil.rmtree(batch.folder, ignore_errors=True)  # on a full disk, it holds the last of the space
        raise
    wake(DUTY)
    return batch


def resubmit(
    batch: Import, user: User, given: Instructions, check_only: bool, proposing: bool = False
) -> None:
    """Check or import a file that was checked before, now with this person's rights."""
    if given.what:
        target_named(given.what, user)
    changes = {"user": user, "what": given.what, "instructions": asdict(given), "proposing": proposing}
    if not _at_rest(batch).update(state=_state(check_only), attempts=0, **changes):
        raise _moved_on()
    (batch.folder / "progress").unlink(missing_ok=True)
    batch.refresh_from_db()
    wake(DUTY)


def discard(batch: Import) -> None:
    if not _at_rest(batch).delete()[0]:
        raise _moved_on()
    shutil.rmtree(batch.folder, ignore_errors=True)


def _at_rest(batch: Import) -> Any:
    return Import.objects.filter(pk=batch.pk, state=Import.State.CHECKED)


def _moved_on() -> Conflict:
    return Conflict(_("This file is being read, or has already been imported."))
