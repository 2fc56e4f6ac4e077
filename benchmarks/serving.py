"""The synthetic plant in the installation that CMMS_* names, served on the loopback address."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from benchmarks.large_plant import fill
from tests.processes import Program, free_port


def prepared(units: int) -> str:
    """Fills an empty installation, and recalculates a plan that is not today's. Returns what it holds."""
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.utils import timezone

    from calculations.models import GroupPlan, Job, Stream
    from cmms.management.database import prepare_database
    from directories.models import Equipment
    from repaircards.models import Card

    settings.DATA_DIR.mkdir(parents=True, exist_ok=True)
    prepare_database()
    if not Equipment.objects.exists():
        fill(units)
    if (found := Equipment.objects.count()) != units:
        sys.exit(f"This installation has {found} units, not {units}.")
    if not Job.objects.exists() or GroupPlan.day() != timezone.localdate():
        call_command("recalculate")
        if connection.vendor == "postgresql":
            connection.cursor().execute("VACUUM ANALYZE")  # as its autovacuum soon would
    counts = (
        f"{model.objects.count():,} {name}"
        for model, name in ((Equipment, "units"), (Card, "cards"), (Stream, "streams"), (Job, "jobs"))
    )
    return f"{connection.display_name} with {', '.join(counts)}, on {os.cpu_count()} cores."


@contextmanager
def running(*options: str) -> Iterator[str]:
    """Gives the address. PostgreSQL gets Celery and a Redis of its own, SQLite the embedded worker."""
    from django.conf import settings

    with ExitStack() as stack:
        program = Program(settings.DATA_DIR, CMMS_TIME_ZONE=settings.TIME_ZONE, CMMS_NIGHTLY_BACKUPS="0")
        if database := os.environ.get("CMMS_DATABASE_URL"):
            program.env |= {"CMMS_DATABASE_URL": database, "CMMS_REDIS_URL": stack.enter_context(own_redis())}
            for role in ("worker", "beat"):
                process = stack.enter_context(program.started("-A", "cmms", "--quiet", role, module="celery"))
                # Celery would first finish its tasks, which can take minutes.
                stack.callback(process.send_signal, signal.SIGQUIT)
        server = stack.enter_context(program.started("serve", "--port", 0, *options))
        yield server.stdout.readline().split()[5].rstrip("/")


@contextmanager
def own_redis() -> Iterator[str]:
    port = free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            yield f"redis://127.0.0.1:{port}/0"
        finally:
            server.terminate()
