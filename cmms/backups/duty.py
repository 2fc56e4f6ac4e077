"""The worker's backups: one each night, and one whenever an admin asks."""

import datetime as dt
import logging
import shutil
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from cmms.accounts.models import User
from cmms.background.duties import wake
from cmms.backups.folder import Occasion, keep_backup, kept_backups, last_failure, note_failure
from cmms.disk import size_under
from cmms.status.service_checks import TOO_LITTLE_ROOM

logger = logging.getLogger(__name__)
DUTY = "backups"
NIGHTLY_AT = dt.time(2)
RETRY_AFTER = dt.timedelta(hours=1)


def _request_file() -> Path:
    return settings.DATA_DIR / "backup-requested"


def request_backup() -> None:
    _request_file().touch()
    wake(DUTY)


def is_requested() -> bool:
    return _request_file().exists()


def _last_night() -> dt.datetime:
    now = timezone.localtime()
    day = now.date() - dt.timedelta(days=now.time() < NIGHTLY_AT)
    return dt.datetime.combine(day, NIGHTLY_AT, now.tzinfo)


def _has_seen_a_night() -> bool:
    """False while an installation is new or empty, when its backups would only push out better ones."""
    return User.objects.filter(date_joined__lt=_last_night()).exists()


def _nightly_is_due() -> bool:
    """A machine that was off at night catches up when it starts."""
    failure, now = last_failure(), timezone.now()
    if not settings.NIGHTLY_BACKUPS or (failure and failure.at <= now < failure.at + RETRY_AFTER):
        return False
    made = (kept.made_at for kept in kept_backups() if kept.occasion is Occasion.NIGHTLY)
    # One from the far future was made while the clock was wrong.
    tonight = _last_night() + dt.timedelta(days=1)
    return _has_seen_a_night() and not any(_last_night() <= made_at < tonight for made_at in made)


def make_due_backups() -> None:
    with suppress(Timeout), FileLock(settings.DATA_DIR / "backup-duty.lock", timeout=0):
        if is_requested():
            _attempt(Occasion.REQUESTED)
            _request_file().unlink(missing_ok=True)
        if _nightly_is_due():
            _attempt(Occasion.NIGHTLY)


def _leave_room_for_work() -> None:
    """Backups must not be what fills the disk that cards are saved to."""
    target = settings.BACKUP_DIR if settings.BACKUP_DIR.exists() else settings.BACKUP_DIR.parent
    if not target.exists() or target.stat().st_dev != settings.DATA_DIR.stat().st_dev:
        return
    # Uploads are stored as they are, and may have grown since the last backup.
    size = max([size_under(Path(settings.MEDIA_ROOT)), *(kept.size for kept in kept_backups()[:1])])
    if shutil.disk_usage(settings.DATA_DIR).free - size < TOO_LITTLE_ROOM:
        raise ValidationError(_("It would fill the data disk. Make room, or set CMMS_BACKUP_DIR to another."))


def _attempt(occasion: Occasion) -> None:
    try:
        _leave_room_for_work()
        keep_backup(occasion)
    except Exception as problem:
        logger.exception("The %s backup failed.", occasion)
        note_failure(problem)
    else:
        note_failure(None)
