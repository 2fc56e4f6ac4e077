"""Measuring in a data folder of one's own, never on the installation's database or worker."""

import os
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import django
from django.core.management import call_command


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float  # at the peak


def cost_of(folder: Path, *arguments: object, database_url: str = "", expected: str = "") -> Cost:
    """One run of a Python module, its start included. It must succeed, and print what is expected."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("CMMS_")}
    own = {"CMMS_DATA_DIR": str(folder), "CMMS_DATABASE_URL": database_url, "CMMS_TIME_ZONE": "UTC"}
    command, began = [sys.executable, "-m", *map(str, arguments)], time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, env=inherited | own, stdout=output, stderr=output)
        _pid, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        output.seek(0)
        said = output.read()
    if process.returncode or expected not in said:
        raise SystemExit(f"Expected {expected or 'success'} from {arguments}, and got:\n{said}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)


@contextmanager
def empty_installation() -> Iterator[None]:
    """Sets Django up in this process, on a new SQLite database."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(CMMS_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="cmms.settings")
        for name in ("CMMS_DATABASE_URL", "CMMS_REDIS_URL"):
            os.environ.pop(name, None)
        django.setup()
        call_command("migrate", verbosity=0)
        yield


def python_speed() -> float:
    """Milliseconds to add up a million squares. Machines differ in this by a factor of two or more."""
    return 1000 * min(timeit.repeat("sum(n * n for n in range(10**6))", number=1))
