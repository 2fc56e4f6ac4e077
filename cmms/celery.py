"""The Celery application: `celery -A cmms worker` and `celery -A cmms beat`."""

import os
from typing import Any

import django
from celery import Celery, signals
from django.conf import settings

from cmms.background.duties import duties

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cmms.settings")

app = Celery("cmms", broker=settings.REDIS_URL)
app.conf.update(
    task_ignore_result=True,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # A saved card must not wait long on a Redis that is down.
    broker_transport_options={"socket_connect_timeout": 1, "max_retries": 0},
    worker_prefetch_multiplier=1,
    beat_schedule_filename=str(settings.DATA_DIR / "beat-schedule"),
)


@app.task(name="cmms.run_duty")
def run_duty(name: str) -> None:
    duties()[name].run()


@signals.beat_init.connect
def schedule_duties(sender: Any, **_: Any) -> None:
    django.setup()
    sender.scheduler.update_from_dict(
        {
            duty.name: {
                "task": run_duty.name,
                "args": [duty.name],
                "schedule": duty.every_seconds,
                # Turns missed while no worker ran are made up by one, not by thousands.
                "options": {"expires": duty.every_seconds * 2},
            }
            for duty in duties().values()
        }
    )
