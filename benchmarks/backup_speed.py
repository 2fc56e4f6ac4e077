"""Time and memory of `cmms backup` and `cmms restore`, along the path SQLite, PostgreSQL, SQLite.

python -m benchmarks.backup_speed [UNITS] [--postgres URL]

The plant is that of `benchmarks.large_plant`, recalculated. URL names a server on which a database may be
created; it is dropped afterwards.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit
from zipfile import ZipFile

import psycopg

from benchmarks import markdown


def run(folder: Path, database_url: str, *arguments: object) -> tuple[float, float, float]:
    """Elapsed and processor seconds, and peak megabytes, of one Python module with its start."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("CMMS_")}
    own = {"CMMS_DATA_DIR": str(folder), "CMMS_DATABASE_URL": database_url, "CMMS_TIME_ZONE": "UTC"}
    command, began = [sys.executable, "-m", *map(str, arguments)], time.perf_counter()
    process = subprocess.Popen(command, env=inherited | own, stdout=sys.stderr)
    _pid, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise SystemExit(f"{arguments} failed.")
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def cards_checksum(backup: Path) -> int:
    with ZipFile(backup) as file:
        return file.getinfo("tables/repaircards_card.jsonl").CRC


def measure(units: int, scratch: Path, postgres: str) -> None:
    first, second = scratch / "from-sqlite.zip", scratch / "from-postgresql.zip"
    run(scratch / "plant", "", "benchmarks.large_plant", units)
    run(scratch / "plant", "", "cmms", "recalculate")
    markdown.heading("Step", "Elapsed (s)", "Processor (s)", "Peak memory (MB)", "File (MB)")
    for step, folder, url, command, file in [
        ("Back up SQLite", "plant", "", "backup", first),
        ("Restore on PostgreSQL", "server", postgres, "restore", first),
        ("Back up PostgreSQL", "server", postgres, "backup", second),
        ("Restore on SQLite", "laptop", "", "restore", second),
    ]:
        seconds, processor, megabytes = run(scratch / folder, url, "cmms", command, file)
        size = file.stat().st_size / 1e6
        markdown.row(step, f"{seconds:.1f}", f"{processor:.1f}", f"{megabytes:.0f}", f"{size:.0f}")
    if cards_checksum(first) != cards_checksum(second):
        raise SystemExit("The cards changed on the way.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("units", type=int, nargs="?", default=50_000)
    parser.add_argument("--postgres", default="postgresql:///postgres", metavar="URL")
    options = parser.parse_args()
    name, parts = f"cmms_benchmark_{uuid.uuid4().hex}", urlsplit(options.postgres)
    with (
        psycopg.connect(options.postgres, autocommit=True) as server,
        tempfile.TemporaryDirectory() as scratch,
    ):
        server.execute(f"CREATE DATABASE {name}")
        try:
            measure(options.units, Path(scratch), f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}")
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


if __name__ == "__main__":
    main()
