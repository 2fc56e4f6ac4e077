"""A duty finds its own work in the database, so a message is only a nudge and may be lost."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import transaction

from cmms.subjects import declared

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Duty:
    name: str
    run: Callable[[], object]  # must be safe to repeat, and to run in two workers at once
    every_seconds: float  # how often it runs unasked


def duties() -> dict[str, Duty]:
    return {duty.name: duty for duty in declared("DUTIES")}


def wake(name: str) -> None:
    """Have the duty run once the current transaction commits."""
    transaction.on_commit(partial(_nudge, name))


def nudge_file(name: str) -> Path:
    return settings.DATA_DIR / f"wake-{name}"


def _nudge(name: str) -> None:
    try:
        if settings.REDIS_URL:
            from cmms.celery import run_duty

            run_duty.apply_async([name], retry=False)
        else:
            nudge_file(name).touch()
    except Exception as problem:
        # The user's write is committed and must not look failed; the duty's next turn finds it.
        logger.warning("Could not wake the worker for %s: %s", name, problem)
