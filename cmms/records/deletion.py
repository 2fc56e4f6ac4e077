"""Why a record cannot be deleted."""

from collections import Counter

from django.core.exceptions import ValidationError
from django.db import router
from django.db.models import Model, ProtectedError, RestrictedError
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _


class InUse(ValidationError):
    """Deleting the record would take history with it."""


def check_deletable(record: Model) -> None:
    try:
        Collector(router.db_for_write(type(record)), origin=record).collect([record])
    except (ProtectedError, RestrictedError) as refusal:
        counts = Counter(blocker._meta for blocker in refusal.args[1])
        blockers = sorted(
            f"{count} {meta.verbose_name if count == 1 else meta.verbose_name_plural}"
            for meta, count in counts.items()
        )
        message = _("%(record)s cannot be deleted, because it is used by %(blockers)s.")
        raise InUse(message % {"record": record, "blockers": ", ".join(blockers)}) from refusal
