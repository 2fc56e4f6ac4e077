"""A full recalculation by Celery workers: `python -m benchmarks.recalculation POSTGRESQL_URL [UNITS...]`.

It makes and drops its own databases on that server, and starts a Redis of its own. The time runs from the
request to the moment when no group is waiting. Memory is the sum of the workers' peaks, so it needs Linux.
"""

import re
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import psycopg
from celery import Celery

from benchmarks.installations import cost_of, python_speed
from benchmarks.markdown import heading, row
from benchmarks.serving import own_redis
from tests.processes import Program, wait_until
from tests.scratch import new_postgres_database

WORKERS = (1, 2)
CARDS = """SELECT id, equipment_id, kind, started_at, finished_at, completed, element_id, failure_type_id,
    remedy, found_at_inspection, cost FROM repaircards_card"""


def seconds_to_read_cards(url: str) -> float:
    """The columns that a refit reads, through the bare driver."""
    with psycopg.connect(url) as connection:
        started = time.perf_counter()
        for _card in connection.execute(CARDS):
            pass
        return time.perf_counter() - started


def seconds_to_recalculate(url: str, broker: Celery) -> float:
    with psycopg.connect(url, autocommit=True) as connection:
        started = time.perf_counter()
        connection.execute("INSERT INTO calculations_stalemark (created_at, is_bulk) VALUES (now(), true)")
        broker.send_task("cmms.run_duty", ["refit"])
        waiting = "SELECT 1 FROM calculations_stalemark WHERE is_bulk LIMIT 1"
        wait_until(lambda: not connection.execute(waiting).fetchone(), seconds=900, pause=0.1)
        seconds = time.perf_counter() - started
        connection.execute("VACUUM ANALYZE")  # as its autovacuum would before the next night
    return seconds


def peak_megabytes(pid: int) -> float:
    own = int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024
    children = [
        child for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()
    ]
    return own + sum(peak_megabytes(int(child)) for child in children)


def measure(url: str, workers: int) -> tuple[float, float, float]:
    """Seconds for the first run, which writes every job, and for a later one; and megabytes."""
    with ExitStack() as stack:
        folder, redis = (
            Path(stack.enter_context(tempfile.TemporaryDirectory())),
            stack.enter_context(own_redis()),
        )
        program = Program(folder, CMMS_DATABASE_URL=url, CMMS_REDIS_URL=redis)
        command = ["-A", "cmms", "--quiet", "worker", "--concurrency", 1, "--hostname"]
        started = [
            stack.enter_context(program.started(*command, f"worker{number}", module="celery"))
            for number in range(workers)
        ]
        broker = stack.enter_context(Celery(broker=redis))
        wait_until(lambda: len(broker.control.ping()) == workers)
        first, later = (seconds_to_recalculate(url, broker) for _run in range(2))
        return first, later, sum(peak_megabytes(process.pid) for process in started)


def main(server: str, sizes: list[int]) -> None:
    heading(
        *("Units", "Workers", "Reading the cards, s", "First run, s", "Later run, s", "Memory, MB"),
        *("First run over reading the cards", "over the smallest plant's", "Loop, ms"),
    )
    smallest = {}
    for units in sizes:
        with new_postgres_database(server) as plant, tempfile.TemporaryDirectory() as folder:
            cost_of(Path(folder), "benchmarks.large_plant", units, database_url=plant)
            reading = min(seconds_to_read_cards(plant) for _try in range(3))
            for workers in WORKERS:
                with new_postgres_database(server, copy_of=plant) as url:
                    first, later, memory = measure(url, workers)
                growth = first / smallest.setdefault(workers, first)
                times = (f"{first:.1f}", f"{later:.1f}")
                row(
                    f"{units:,}",
                    workers,
                    f"{reading:.2f}",
                    *times,
                    round(memory),
                    f"{first / reading:.0f}",
                    f"{growth:.1f}",
                    f"{python_speed():.0f}",
                )


if __name__ == "__main__":
    main(sys.argv[1], [int(units) for units in sys.argv[2:]] or [5000, 50_000])
