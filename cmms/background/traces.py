"""What the worker leaves in the data folder to show that it lives, and how each duty last went.

Files, because they can be written while the database is away, or locked by an import. Each moment is a
file's time of modification, which takes no space on a full disk.
"""

import datetime as dt
import logging
import os
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.utils import timezone

logger = logging.getLogger(__name__)

WORKER, BEAT = "worker", "beat"
PULSE_SECONDS = 5
SILENCE = dt.timedelta(minutes=1)
LONGEST_PROBLEM = 500


def trace_file(name: str, kind: str) -> Path:
    return settings.DATA_DIR / "worker" / f"{name}.{kind}"


def leave(name: str, kind: str, text: str = "") -> None:
    """Never raises: no work stops for want of its trace."""
    path = trace_file(name, kind)
    try:
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8", errors="replace")
        now = time.time_ns()  # the file system's own stamps are too coarse to order two turns
        with suppress(FileNotFoundError):  # a nudge may be taken at once
            os.utime(path, ns=(now, now))
    except OSError as problem:
        logger.warning("Could not write %s: %s", path, problem)


def left_at(name: str, kind: str) -> dt.datetime | None:
    with suppress(OSError):
        return dt.datetime.fromtimestamp(trace_file(name, kind).stat().st_mtime, dt.UTC)
    return None


def pulse(process: str) -> None:
    leave(process, "pulse")


def keep_pulsing(process: str) -> None:
    def repeat() -> None:
        while True:
            pulse(process)
            time.sleep(PULSE_SECONDS)

    threading.Thread(target=repeat, daemon=True).start()


def heard_at(process: str) -> dt.datetime | None:
    return left_at(process, "pulse")


def fell_silent(process: str) -> bool:
    """It ran once, and runs no longer."""
    heard = heard_at(process)
    return heard is not None and abs(timezone.now() - heard) > SILENCE


def worker_fell_silent() -> bool:
    """Beat counts too: without it, nothing makes up for a lost nudge or starts the daily run."""
    return fell_silent(WORKER) or (bool(settings.REDIS_URL) and fell_silent(BEAT))


@dataclass(frozen=True)
class Turns:
    """When a duty last started, last ended well, and last failed."""

    name: str
    started_at: dt.datetime | None
    finished_at: dt.datetime | None
    failed_at: dt.datetime | None

    @classmethod
    def of(cls, name: str) -> "Turns":
        return cls(name, *(left_at(name, kind) for kind in ("started", "finished", "failed")))

    @property
    def is_running(self) -> bool:
        return _is_later(self.started_at, self.finished_at) and _is_later(self.started_at, self.failed_at)

    @property
    def is_failing(self) -> bool:
        return _is_later(self.failed_at, self.finished_at)

    @property
    def problem(self) -> str:
        with suppress(OSError):
            return trace_file(self.name, "failed").read_text(encoding="utf-8", errors="replace")
        return ""


def _is_later(moment: dt.datetime | None, other: dt.datetime | None) -> bool:
    return moment is not None and (other is None or moment > other)
