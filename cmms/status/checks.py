"""The lines of the status page. A subject adds its own through the list CHECKS in its wiring."""

import datetime as dt
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.db import connection, models
from django.db.models import Count, Q
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cmms.background import traces
from cmms.background.duties import Duty, duties
from cmms.background.outgoing import Outgoing
from cmms.notifications.models import Mail
from cmms.subjects import declared
from cmms.webhooks.models import Delivery

LITTLE_ROOM, TOO_LITTLE_ROOM = 2**30, 100 * 2**20
CLOCKS_AGREE_SECONDS = 10
LATE_AFTER = dt.timedelta(minutes=2)
STUCK_AFTER = dt.timedelta(hours=1)
FAILURES_COUNT_FOR = dt.timedelta(days=7)


class Level(models.TextChoices):
    OK = "ok", gettext_lazy("Fine")
    WARNING = "warning", gettext_lazy("Warning")
    PROBLEM = "problem", gettext_lazy("Problem")


@dataclass(frozen=True)
class Check:
    name: str
    label: str
    level: Level
    summary: str
    figures: dict[str, Any] = field(default_factory=dict)  # for a monitor that reads the API
    admin_url: str = ""


def all_checks() -> list[Check]:
    """Each function in CHECKS yields its checks, or none where it does not apply."""
    return [check for find in declared("CHECKS") for check in find()]


def worst(checks: list[Check]) -> Level:
    return max((check.level for check in checks), key=list(Level).index, default=Level.OK)


def ago(moment: dt.datetime) -> str:
    if (seconds := max(0, int((timezone.now() - moment).total_seconds()))) < 60:
        return ngettext("%(count)d second ago", "%(count)d seconds ago", seconds) % {"count": seconds}
    return _("%(time)s ago") % {"time": timesince(moment)}


def processes() -> Iterator[Check]:
    if not settings.REDIS_URL:
        yield _heartbeat(traces.WORKER, _("Worker"), _("Restart “cmms serve”; its log has the cause."))
        return
    yield _heartbeat(traces.WORKER, _("Worker"), _("Start “celery -A cmms worker” on this data folder."))
    yield _heartbeat(traces.BEAT, _("Beat"), _("Start “celery -A cmms beat” on this data folder."))


def _heartbeat(process: str, label: str, remedy: str) -> Check:
    heard = traces.heard_at(process)
    summary = _("Last heartbeat %(ago)s.") % {"ago": ago(heard)} if heard else _("It has never run.")
    if heard and not traces.fell_silent(process):
        return Check(process, label, Level.OK, summary, {"heard_at": heard})
    return Check(process, label, Level.PROBLEM, f"{summary} {remedy}", {"heard_at": heard})


class DutyState(models.TextChoices):
    NEW = "new", gettext_lazy("Not run yet")
    RESTING = "resting", gettext_lazy("Fine")
    RUNNING = "running", gettext_lazy("Running")
    LATE = "late", gettext_lazy("Late")
    FAILING = "failing", gettext_lazy("Failing")


def state_of(duty: Duty, turns: traces.Turns) -> DutyState:
    if turns.is_failing:
        return DutyState.FAILING
    if turns.started_at is None:
        return DutyState.NEW
    if turns.is_running and not traces.fell_silent(traces.WORKER):
        return DutyState.LATE if timezone.now() - turns.started_at > STUCK_AFTER else DutyState.RUNNING
    waited = timezone.now() - (turns.finished_at or turns.started_at)
    is_late = waited > dt.timedelta(seconds=duty.every_seconds) + LATE_AFTER
    return DutyState.LATE if is_late else DutyState.RESTING


def background_work() -> Iterator[Check]:
    """This catches a worker that lives but gets no messages."""
    states = {name: state_of(duty, traces.Turns.of(name)) for name, duty in duties().items()}
    failing = [name for name, state in states.items() if state is DutyState.FAILING]
    late = [name for name, state in states.items() if state is DutyState.LATE]
    said = [
        message % {"names": ", ".join(names)}
        for message, names in ((_("Failing: %(names)s."), failing), (_("Late: %(names)s."), late))
        if names
    ]
    level, summary = Level.PROBLEM if said else Level.OK, " ".join(said) or _("None is late or failing.")
    yield Check("duties", _("Duties"), level, summary, {"failing": failing, "late": late})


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
