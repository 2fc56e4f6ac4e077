"""Time and memory of `cmms import`, on a synthetic log and an empty SQLite database.

python -m benchmarks.import_speed [CARDS ...]
"""

import datetime as dt
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SIZES = (25_000, 100_000)
UNITS = 500


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float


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


def measure(folder: Path, expected: str, *arguments: object) -> Cost:
    """One run of the program, its start included."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("CMMS_")}
    variables = inherited | {"CMMS_DATA_DIR": str(folder), "CMMS_TIME_ZONE": "UTC"}
    command, began = [sys.executable, "-m", "cmms", *map(str, arguments)], time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, env=variables, stdout=output, stderr=output)
        _pid, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        output.seek(0)
        said = output.read()
    if process.returncode or expected not in said:
        raise SystemExit(f"Expected “{expected}”, and got:\n{said}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)


def main() -> None:
    print("| Cards | Elapsed (s) | Processor (s) | Peak memory (MB) | Time growth | Memory growth |")
    print("|--:|--:|--:|--:|--:|--:|")
    first = None
    with tempfile.TemporaryDirectory() as scratch:
        empty, log = Path(scratch) / "empty", Path(scratch) / "log.csv"
        measure(empty, "[]", "export", "groups")  # creates the tables
        for cards in [int(size) for size in sys.argv[1:]] or SIZES:
            write_log(log, cards)
            folder = shutil.copytree(empty, Path(scratch) / str(cards))
            cost = measure(folder, f"{cards:,} added", "import", "cards", log, "--create-missing")
            first = first or cost
            print(
                f"| {cards:,} | {cost.seconds:.1f} | {cost.processor_seconds:.1f} | {cost.megabytes:.0f} "
                f"| {cost.processor_seconds / first.processor_seconds:.1f} "
                f"| {cost.megabytes / first.megabytes:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
