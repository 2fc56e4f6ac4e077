"""Whether the database, Redis, the disk and outgoing messages are well."""

import datetime as dt
import shutil
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.db import connection
from django.db.models import Count, Q
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.background.outgoing import Outgoing
from cmms.notifications.models import Mail
from cmms.status.checks import Check, Level
from cmms.webhooks.models import Delivery

LITTLE_ROOM, TOO_LITTLE_ROOM = 2**30, 100 * 2**20
CLOCKS_AGREE_SECONDS = 10
FAILURES_COUNT_FOR = dt.timedelta(days=7)


def database() -> Iterator[Check]:
    name = f"{connection.display_name} {'.'.join(map(str, connection.get_database_version()))}"
    size, doubts = _postgresql() if connection.vendor == "postgresql" else _sqlite()
    summary = " ".join([f"{name}, {filesizeformat(size)}.", *doubts])
    yield Check("database", _("Database"), Level.WARNING if doubts else Level.OK, summary, {"bytes": size})


def _row(sql: str) -> tuple[Any, ...]:
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.fetchone()


def _sqlite() -> tuple[int, list[str]]:
    return _row("PRAGMA page_count")[0] * _row("PRAGMA page_size")[0], []


def _postgresql() -> tuple[int, list[str]]:
    size, fsync, synchronous, isolation = _row(
        "SELECT pg_database_size(current_database()), current_setting('fsync'), "
        "current_setting('synchronous_commit'), current_setting('default_transaction_isolation')"
    )
    doubts = []
    if "off" in (fsync, synchronous):
        doubts.append(_("With fsync or synchronous_commit off, a power cut can lose saved cards."))
    if isolation != "read committed":
        doubts.append(
            _("Set default_transaction_isolation to “read committed”, which the program relies on.")
        )
    apart = abs((_row("SELECT clock_timestamp()")[0] - timezone.now()).total_seconds())
    if apart > CLOCKS_AGREE_SECONDS:
        doubts.append(_("Its clock and the web server's are %(count)d seconds apart.") % {"count": apart})
    return size, doubts


def redis() -> Iterator[Check]:
    if not settings.REDIS_URL:
        return
    from cmms.background.redis import QUEUE, breaker, client

    waiting = None
    with breaker.attempt():
        waiting = client().llen(QUEUE)
    if waiting is None:
        level, summary = Level.PROBLEM, _("It does not answer. Cards are saved, but the plan waits for it.")
    else:
        level, summary = Level.OK, _("Messages waiting: %(count)d.") % {"count": waiting}
    yield Check("redis", "Redis", level, summary, {"waiting": waiting})


def disk() -> Iterator[Check]:
    total, _used, free = shutil.disk_usage(settings.DATA_DIR)
    level = Level.PROBLEM if free < TOO_LITTLE_ROOM else Level.WARNING if free < LITTLE_ROOM else Level.OK
    sizes = {"free": filesizeformat(free), "total": filesizeformat(total)}
    summary = _("%(free)s of %(total)s free where the data folder is.") % sizes
    yield Check("disk", _("Disk"), level, summary, {"free_bytes": free, "total_bytes": total})


def messages() -> Iterator[Check]:
    if settings.EMAIL_HOST:
        yield _undelivered(Mail, "email", _("E-mail"), "email")
    if Delivery.objects.exists():
        yield _undelivered(Delivery, "webhooks", _("Webhooks"), "webhook-deliveries-list")


def _undelivered(model: type[Outgoing], name: str, label: str, route: str) -> Check:
    is_recent = Q(created_at__gt=timezone.now() - FAILURES_COUNT_FOR)
    counts = model._default_manager.filter(state__in=[model.State.FAILED, model.State.WAITING]).aggregate(
        failed=Count("pk", filter=Q(state=model.State.FAILED) & is_recent),
        retrying=Count("pk", filter=Q(state=model.State.WAITING, attempts__gt=0)),
    )
    message = _("Given up in the last %(days)d days: %(failed)d. Being tried again: %(retrying)d.")
    summary = message % (counts | {"days": FAILURES_COUNT_FOR.days})
    level = Level.WARNING if any(counts.values()) else Level.OK
    return Check(name, label, level, summary, counts, reverse(route))
