"""Starting that process, and keeping its answer in a file that every web process can read."""

import hashlib
import json
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from django.conf import settings
from filelock import FileLock

from cmms.background.locks import try_lock

logger = logging.getLogger(__name__)
LONGEST_SECONDS = 3600
FORGOTTEN_AFTER = 2 * 24 * 3600
FAILED = 500


@dataclass(frozen=True)
class Answer:
    body: bytes = b""
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)
    messages: Sequence[tuple[int, str]] = ()
    seconds: float = 10  # of processor time; if it failed, a guess
    finished: float = field(default_factory=time.time)

    @property
    def age(self) -> float:
        return time.time() - self.finished

    def packed(self) -> bytes:
        about = asdict(replace(self, body=b""))
        del about["body"]
        return json.dumps(about).encode() + b"\n" + self.body

    @classmethod
    def unpacked(cls, content: bytes) -> "Answer":
        about, _, body = content.partition(b"\n")
        return cls(body, **json.loads(about))


def folder() -> Path:
    return settings.DATA_DIR / "aside"


def digest(*things: Any) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Task:
    name: str  # tasks of one name have the same answer
    order: dict[str, Any]  # for cmms.aside.working.work_out

    def answer(self) -> Answer | None:
        try:
            return Answer.unpacked(self._path("answer").read_bytes())
        except (OSError, ValueError):
            return None

    def forget(self) -> None:
        with suppress(OSError):
            self._path("answer").unlink()

    def start(self, places: Sequence[str], *, queue: bool = False) -> None:
        """In a free one of the places, unless it has been started. With `queue`, it waits for the first."""
        folder().mkdir(exist_ok=True)
        with ExitStack() as locks:
            if not try_lock(self._path("lock"), locks):
                return
            paths = [folder() / f"{place}.place" for place in places]
            if queue or any(try_lock(path, locks) for path in paths):
                arguments = locks.pop_all(), paths[0] if queue else None
                threading.Thread(target=self._see_through, args=arguments, daemon=True).start()

    def _path(self, suffix: str) -> Path:
        return folder() / f"{self.name}.{suffix}"

    def _see_through(self, locks: ExitStack, place: Path | None) -> None:
        with locks:
            if place:
                locks.enter_context(FileLock(place).acquire(poll_interval=2))
            answer = _from_child(self.order)
            try:
                self._path("draft").write_bytes(answer.packed())
                os.replace(self._path("draft"), self._path("answer"))
            except OSError as problem:
                logger.error("An answer could not be stored: %s", problem)


def _from_child(order: dict[str, Any]) -> Answer:
    """It holds a pipe from this process, so it cannot outlive it."""
    command = [sys.executable, "-m", "cmms", "work_aside"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdin
        assert child.stdout
        with suppress(OSError):
            child.stdin.write(json.dumps(order).encode() + b"\n")
            child.stdin.flush()
        output, status = child.stdout.read(), child.wait()
    if status:
        logger.error("Working out %s ended with status %s.", order["environ"]["PATH_INFO"], status)
    return Answer(status=FAILED) if status else Answer.unpacked(output)


def forget_answers(prefix: str = "", older_than: float = 0) -> None:
    for path in folder().glob(f"{prefix}*"):
        with suppress(OSError):
            is_idle = path.suffix == ".answer" or (older_than and path.suffix != ".place")
            if is_idle and time.time() - path.stat().st_mtime >= older_than:
                path.unlink()
