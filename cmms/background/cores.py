"""Long work takes no more processes than the machine has cores, so that short work finds one free."""

import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from cmms.background.locks import try_lock
from cmms.background.traces import trace_file

# Two at least, or one process that froze would hold up the work.
CORES = max(os.cpu_count() or 1, 2)


@contextmanager
def spare_core() -> Iterator[bool]:
    """False if all are taken."""
    paths = (trace_file(f"core-{socket.gethostname()}-{number}", "lock") for number in range(CORES))
    with ExitStack() as held:
        yield any(try_lock(path, held) for path in paths)
