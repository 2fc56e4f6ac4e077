"""File locks that nobody waits for. A process that dies gives its own back."""

from contextlib import ExitStack
from pathlib import Path

from filelock import FileLock, Timeout


def try_lock(path: Path, held: ExitStack) -> bool:
    """If it is free, hold it until `held` is closed, which any thread may do."""
    try:
        held.enter_context(FileLock(path, timeout=0, thread_local=False))
    except Timeout:
        return False
    return True
