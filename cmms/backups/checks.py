"""The line about backups on the status page."""

import datetime as dt
from collections.abc import Iterator

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.backups.folder import last_failure, last_success
from cmms.status.checks import Check, Level, ago

OLD_AFTER = dt.timedelta(days=2)


def last_backup() -> Iterator[Check]:
    last, level = last_success(), Level.OK
    summary = (
        _("The last was made %(ago)s.") % {"ago": ago(last.at)} if last else _("None has been made yet.")
    )
    if last_failure():
        level, remark = Level.WARNING, _("The worker's last attempt failed.")
    elif last and last.lost_uploads:
        level, remark = Level.WARNING, _("Some attached files were missing from the server.")
    elif not settings.NIGHTLY_BACKUPS:
        remark = _("Nightly backups are off.")
    elif _is_overdue(last.at if last else None):
        level, remark = Level.WARNING, _("The nightly one is overdue.")
    else:
        remark = _("One is made each night.")
    figures = {"made_at": last.at if last else None}
    yield Check("backups", _("Backups"), level, f"{summary} {remark}", figures, reverse("backups"))


def _is_overdue(made_at: dt.datetime | None) -> bool:
    long_ago = timezone.now() - OLD_AFTER
    return made_at < long_ago if made_at else User.objects.filter(date_joined__lt=long_ago).exists()
