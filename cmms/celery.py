"""The Celery application: `celery -A cmms worker` and `celery -A cmms beat`."""

import atexit
import os
import sys
import time
from contextlib import ExitStack, closing, suppress
from typing import Any

from celery import Celery, beat, signals
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection
from filelock import FileLock, Timeout

from cmms.background import traces
from cmms.background.duties import Duty, duties, nudge_file
from cmms.background.redis import QUEUE, breaker, client
from cmms.environment import create_data_dir

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cmms.settings")

# A message that dies with its worker holds back further nudges for this long.
WAITING_SECONDS = 5
LONGEST_QUEUE = 200
TICK_SECONDS = 1.0

held_until_exit = ExitStack()
atexit.register(held_until_exit.close)

app = Celery("cmms", broker=settings.REDIS_URL)
app.conf.update(
    task_ignore_result=True,
    task_default_queue=QUEUE,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # Without these, sending to a Redis that is down or hangs waits without end.
    broker_transport_options={"socket_connect_timeout": 1, "socket_timeout": 2, "max_retries": 0},
    # More than the duties that can take minutes, each in one process, so that refits always find one free.
    worker_concurrency=8,
    worker_prefetch_multiplier=1,
    beat_scheduler="cmms.celery:Timetable",
)


def _waiting_key(name: str) -> str:
    return f"cmms:nudged:{name}"


def nudge(name: str) -> bool:
    """Send a message unless one is waiting, so that a burst makes few. False if none is on its way."""
    if breaker.allows():
        with breaker.attempt():
            if client().llen(QUEUE) >= LONGEST_QUEUE:  # no worker is reading them
                return False
            if client().set(_waiting_key(name), 1, nx=True, ex=WAITING_SECONDS):
                run_duty.apply_async([name], retry=False)
            return True
    return False


@app.task(name="cmms.run_duty")
def run_duty(name: str) -> None:
    # First, so that whatever is saved from here on sends another message.
    with breaker.attempt():
        client().delete(_waiting_key(name))
    duty = duties()[name]
    if duty.parallel:
        duty.take_turn()
    else:
        run_alone(duty)


def run_alone(duty: Duty) -> None:
    """If another process is at it, ask that one for a further turn and leave this one free."""
    asked = nudge_file(duty.name)
    asked.parent.mkdir(exist_ok=True)
    asked.touch()
    # The holder looks again after letting go of the lock, so no request falls between the two.
    with suppress(Timeout):
        while asked.exists():
            with FileLock(traces.trace_file(duty.name, "lock"), timeout=0):
                asked.unlink(missing_ok=True)
                duty.take_turn()


@signals.celeryd_init.connect
@signals.beat_init.connect
def insist_on_redis(**_signal: Any) -> None:
    """Celery would otherwise wait for ever for a RabbitMQ on this machine."""
    if not settings.REDIS_URL:
        sys.exit("cmms: Celery needs CMMS_REDIS_URL. Without Redis, `cmms serve` runs a worker of its own.")


@signals.celeryd_init.connect
@signals.beat_init.connect
def claim_database(**_signal: Any) -> None:
    """As every command does: keep a restore away while running, and leave a newer release's tables alone."""
    # Here, because they need Django to be set up.
    from cmms.backups.schema import refuse_newer_database
    from cmms.management.database import in_use

    create_data_dir(settings.DATA_DIR)
    held_until_exit.enter_context(in_use())
    try:
        with suppress(DatabaseError), closing(connection):  # one that is away is waited for
            refuse_newer_database()
    except ValidationError as refusal:
        sys.exit(f"cmms: {refusal.messages[0]}")


@signals.worker_ready.connect
def start_pulse(**_signal: Any) -> None:
    traces.keep_pulsing(traces.WORKER)


class Timetable(beat.Scheduler):
    """Nudges each duty at the start and then when it is due. It stores nothing, and two do no harm."""

    def setup_schedule(self) -> None:
        self.last_turns: dict[str, float] = {}

    def tick(self, *arguments: Any, **options: Any) -> float:
        traces.pulse(traces.BEAT)
        for duty in duties().values():
            if duty.is_due(self.last_turns.get(duty.name)) and nudge(duty.name):
                self.last_turns[duty.name] = time.monotonic()
        return TICK_SECONDS
