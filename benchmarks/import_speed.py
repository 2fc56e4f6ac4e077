"""Time and memory of `cmms import`, on a synthetic log and an empty SQLite database.

python -m benchmarks.import_speed [CARDS ...]
"""

import datetime as dt
import random
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.installations import cost_of
from benchmarks.markdown import heading, row

SIZES = (25_000, 100_000)
UNITS = 500


def write_log(path: Path, cards: int) -> None:
    draw, start = random.Random(1), dt.datetime(2010, 1, 1, tzinfo=dt.UTC)
    with path.open("w") as log:
        log.write("Order;Asset;Asset type;Component;Type;Date;Cost;Description\n")
        for number in range(cards):
            unit, moment = draw.randrange(UNITS), start + dt.timedelta(minutes=draw.randrange(5_000_000))
            kind = draw.choice(["Breakdown", "Preventive", "Replacement"])
            log.write(
                f"WO{number};U{unit};G{unit % 20};part {draw.randrange(5)};{kind};{moment:%d.%m.%Y %H:%M};"
                f"{draw.randrange(5000)},{draw.randrange(100):02};Work on order {number}\n"
            )


def main() -> None:
    heading("Cards", "Elapsed (s)", "Processor (s)", "Peak memory (MB)", "Time growth", "Memory growth")
    first = None
    with tempfile.TemporaryDirectory() as scratch:
        empty, log = Path(scratch) / "empty", Path(scratch) / "log.csv"
        cost_of(empty, "cmms", "export", "groups", expected="[]")  # creates the tables
        for cards in [int(size) for size in sys.argv[1:]] or SIZES:
            write_log(log, cards)
            folder = shutil.copytree(empty, Path(scratch) / str(cards))
            command = ["cmms", "import", "cards", log, "--create-missing"]
            cost = cost_of(folder, *command, expected=f"{cards:,} added")
            first = first or cost
            row(
                f"{cards:,}",
                f"{cost.seconds:.1f}",
                f"{cost.processor_seconds:.1f}",
                f"{cost.megabytes:.0f}",
                f"{cost.processor_seconds / first.processor_seconds:.1f}",
                f"{cost.megabytes / first.megabytes:.1f}",
            )


if __name__ == "__main__":
    main()
