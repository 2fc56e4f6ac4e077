"""A duty finds its own work in the database, so a message is only a nudge and may be lost."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.db import transaction

from cmms.background import traces
from cmms.subjects import declared

logger = logging.getLogger(__name__)
RETRY_SECONDS = 60


@dataclass(frozen=True)
class Duty:
    name: str
    run: Callable[[], object]  # must be safe to repeat, and to run in two workers at once
    every_seconds: float  # how often it runs unasked
    parallel: bool = False  # may take several of Celery's processes at a time

    def is_due(self, last_turn: float | None) -> bool:
        """`last_turn` is on the monotonic clock, so setting the machine's clock delays nothing."""
        if last_turn is None or (waited := time.monotonic() - last_turn) >= self.every_seconds:
            return True
        return waited >= RETRY_SECONDS and traces.Turns.of(self.name).is_failing

    def take_turn(self) -> None:
        traces.leave(self.name, "started")
        try:
            self.run()
        except Exception as problem:
            logger.exception("The duty %s failed; it runs again at its next turn.", self.name)
            traces.leave(
                self.name, "failed", f"{type(problem).__name__}: {problem}"[: traces.LONGEST_PROBLEM]
            )
        else:
            traces.leave(self.name, "finished")


def duties() -> dict[str, Duty]:
    return {duty.name: duty for duty in declared("DUTIES")}


def wake(name: str) -> None:
    """Have the duty run once the current transaction commits."""
    # Robust: the user's write is committed by then, and must not look failed.
    transaction.on_commit(lambda: _nudge(name), robust=True)


def nudge_file(name: str) -> Path:
    return traces.trace_file(name, "nudge")


def _nudge(name: str) -> None:
    if settings.REDIS_URL:
        from cmms.celery import nudge

        nudge(name)
    else:
        traces.leave(name, "nudge")
