"""The worker of an installation without Redis."""

import logging
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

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

    supervisor = threading.Thread(target=supervise, daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join(timeout=5)


def work_until_orphaned() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the parent, which closes the pipe
    # A thread each, so that a long import never delays a refit.
    for duty in duties().values():
        threading.Thread(target=attend, args=[duty, threading.Event()], daemon=True).start()
    sys.stdin.buffer.read()


def attend(duty: Duty, stopping: threading.Event) -> None:
    """Run the duty whenever it is nudged or its period has passed."""
    next_turn, nudge = 0.0, nudge_file(duty.name)
    while not stopping.wait(POLL_SECONDS):
        if not nudge.exists() and time.monotonic() < next_turn:
            continue
        try:
            nudge.unlink(missing_ok=True)
            duty.run()
        except Exception:
            logger.exception("The duty %s failed; it runs again at its next turn.", duty.name)
        finally:
            connection.close()
        next_turn = time.monotonic() + duty.every_seconds
