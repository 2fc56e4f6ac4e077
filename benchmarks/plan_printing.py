"""Seconds to print a plan of 2,000 rows, from the database to the file."""

import argparse
import datetime as dt
import time
from collections.abc import Callable

from django.utils import timezone

from benchmarks import markdown
from benchmarks.installations import empty_installation

TARGET_SECONDS = 5


def fill(rows: int) -> dt.date:
    """One job for each of `rows` units, all in next month, so that every layout has that many rows."""
    from calculations.models import Job
    from cmms.days import add_months
    from directories.models import Equipment, Group

    group, month = Group.objects.create(code="PUMP"), add_months(timezone.localdate().replace(day=1), 1)
    units = Equipment.objects.bulk_create(
        Equipment(serial=f"P-{number:05}", name="Stock pump", group=group) for number in range(rows)
    )
    alike = {"group": group, "work": "repair", "cost": 650, "hours": 4, "is_next": True, "age_known": True}
    Job.objects.bulk_create(
        Job(equipment=unit, due_on=month + dt.timedelta(number % 28), **alike)
        for number, unit in enumerate(units)
    )
    return month


def measure(rows: int) -> None:
    from calculations.annual.grid import AnnualPlan, MonthlyPlan
    from calculations.schedule.records import Schedule
    from cmms.records.exports import ExportRequest, export

    month = {"month": f"{fill(rows):%Y-%m}"}
    printers: dict[str, Callable[[str], bytes]] = {
        "Annual grid": lambda kind: AnnualPlan().export(ExportRequest(kind, month)),
        "Monthly plan": lambda kind: MonthlyPlan().export(ExportRequest(kind, month)),
        "Repair plan": lambda kind: export(Schedule(), ExportRequest(kind)),
    }
    markdown.heading(f"{rows:,} rows", "Format", "Wall, s", "CPU, s", f"CPU as a share of {TARGET_SECONDS} s")
    for name, printer in printers.items():
        for kind in ("pdf", "xlsx"):
            wall, cpu = time.perf_counter(), time.process_time()
            printer(kind)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            markdown.row(name, kind.upper(), f"{wall:.1f}", f"{cpu:.1f}", f"{cpu / TARGET_SECONDS:.0%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=2000)
    rows = parser.parse_args().rows
    with empty_installation():
        measure(rows)


if __name__ == "__main__":
    main()
