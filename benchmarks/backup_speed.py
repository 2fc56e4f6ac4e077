"""Time and memory of `cmms backup` and `cmms restore`, along the path SQLite, PostgreSQL, SQLite.

python -m benchmarks.backup_speed [UNITS] [--postgres URL]

The plant is that of `benchmarks.large_plant`, recalculated. URL names a server on which a database may be
created; it is dropped afterwards.
"""

import argparse
import tempfile
from pathlib import Path
from zipfile import ZipFile

from benchmarks import markdown
from benchmarks.installations import cost_of
from tests.scratch import new_postgres_database


def cards_checksum(backup: Path) -> int:
    with ZipFile(backup) as file:
        return file.getinfo("tables/repaircards_card.jsonl").CRC


def measure(units: int, scratch: Path, postgres: str) -> None:
    first, second = scratch / "from-sqlite.zip", scratch / "from-postgresql.zip"
    cost_of(scratch / "plant", "benchmarks.large_plant", units)
    cost_of(scratch / "plant", "cmms", "recalculate")
    markdown.heading("Step", "Elapsed (s)", "Processor (s)", "Peak memory (MB)", "File (MB)")
    for step, folder, url, command, file in [
        ("Back up SQLite", "plant", "", "backup", first),
        ("Restore on PostgreSQL", "server", postgres, "restore", first),
        ("Back up PostgreSQL", "server", postgres, "backup", second),
        ("Restore on SQLite", "laptop", "", "restore", second),
    ]:
        seconds, processor, megabytes = cost_of(scratch / folder, "cmms", command, file, database_url=url)
        size = file.stat().st_size / 1e6
        markdown.row(step, f"{seconds:.1f}", f"{processor:.1f}", f"{megabytes:.0f}", f"{size:.0f}")
    if cards_checksum(first) != cards_checksum(second):
        raise SystemExit("The cards changed on the way.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("units", type=int, nargs="?", default=50_000)
    parser.add_argument("--postgres", default="postgresql:///postgres", metavar="URL")
    options = parser.parse_args()
    with new_postgres_database(options.postgres) as url, tempfile.TemporaryDirectory() as scratch:
        measure(options.units, Path(scratch), url)


if __name__ == "__main__":
    main()
