"""The worker of an installation without Redis."""

import logging
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.db import Error, connection

from cmms.background import traces
from cmms.background.duties import Duty, duties, nudge_file

logger = logging.getLogger(__name__)
POLL_SECONDS = 0.1
RESTART_SECONDS = 2


@contextmanager
def child_worker() -> Iterator[None]:
    """Keep a worker process running. It holds a pipe from this one, so it cannot outlive it."""
    stopping = threading.Event()

    def supervise() -> None:
        while not stopping.is_set():
            command = [sys.executable, "-m", "cmms", "embedded_worker"]
            with subprocess.Popen(command, stdin=subprocess.PIPE) as child:
                while child.poll() is None and not stopping.wait(POLL_SECONDS):
                    pass
            if not stopping.wait(RESTART_SECONDS):
                logger.error("The worker stopped with status %s; starting another.", child.returncode)

    traces.pulse(traces.WORKER)  # or the first pages would warn of a worker that is just starting
    supervisor = threading.Thread(target=supervise, daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join(timeout=5)


def work_until_orphaned() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the parent, which closes the pipe
    # The last connection to close deletes SQLite's log, and on a full disk no reader could make another.
    connection.ensure_connection()
    traces.keep_pulsing(traces.WORKER)
    # A thread each, so that a long import never delays a refit.
    for duty in duties().values():
        threading.Thread(target=attend, args=[duty], daemon=True).start()
    sys.stdin.buffer.read()


def attend(duty: Duty) -> None:
    """Run the duty whenever it is nudged or due."""
    last_turn, nudge = None, nudge_file(duty.name)
    while True:
        time.sleep(POLL_SECONDS)
        if _take(nudge) or duty.is_due(last_turn):
            duty.take_turn()
            with suppress(Error):
                connection.close()
            last_turn = time.monotonic()


def _take(nudge: Path) -> bool:
    with suppress(OSError):
        nudge.unlink()
        return True
    return False
