"""Long work takes no more processes than the machine has cores, so that short work finds one free."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from cmms.background.traces import trace_file

# Two at least, or one process that froze would hold up the work.
CORES = max(os.cpu_count() or 1, 2)


@contextmanager
def spare_core() -> Iterator[bool]:
    """False if all are taken. A process that dies gives its own back."""
    for number in range(CORES):
        lock = FileLock(trace_file(f"core-{socket.gethostname()}-{number}", "lock"), timeout=0)
        try:
            lock.acquire()
        except Timeout:
            continue
        try:
            yield True
        finally:
            lock.release()
        return
    yield False
