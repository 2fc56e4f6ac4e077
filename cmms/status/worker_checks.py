"""Whether the worker lives, and its duties take their turns."""

import datetime as dt
from collections.abc import Iterator

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cmms.background import traces
from cmms.background.duties import Duty, duties
from cmms.status.checks import Check, Level, ago

LATE_AFTER = dt.timedelta(minutes=2)
STUCK_AFTER = dt.timedelta(hours=1)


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
