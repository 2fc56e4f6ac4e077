"""Processor time to read a repair log and parse its columns, and how it grows with the rows."""

import os
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from io import BytesIO
from typing import TypeVar
from zoneinfo import ZoneInfo

from django.conf import settings

from benchmarks.markdown import heading, row
from cmms.tables import parse_datetimes, parse_numbers, read_table, write_table

HEADINGS = ["Asset", "Date", "Text", "Kind", "Cost"]
Result = TypeVar("Result")


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """Counts child processes too, since one reads the workbooks."""
    start = sum(os.times()[:4])
    result = work()
    return result, sum(os.times()[:4]) - start


def synthetic_log(count: int, kind: str) -> bytes:
    start = datetime(2010, 1, 1, tzinfo=UTC)
    rows = (
        [
            f"P-{number % 500}",
            f"{start + timedelta(minutes=7 * number):%d.%m.%Y %H:%M}",
            f"Seal leaks, order {number}",
            "PM01",
            number % 99_991 / 4,
        ]
        for number in range(count)
    )
    return write_table(HEADINGS, rows, kind)


def main() -> None:
    settings.configure(USE_I18N=False)
    heading("Format", "Rows", "Read (s)", "Date-times (s)", "Costs (s)")
    for kind in ("csv", "xlsx"):
        for count in (10_000, 100_000):
            table, reading = timed(partial(read_table, BytesIO(synthetic_log(count, kind))))
            dates, dating = timed(partial(parse_datetimes, table.column("Date"), ZoneInfo("Europe/Berlin")))
            costs, costing = timed(partial(parse_numbers, table.column("Cost")))
            assert len(table.rows) == count
            assert not dates.problems + costs.problems
            row(kind.upper(), f"{count:,}", f"{reading:.1f}", f"{dating:.1f}", f"{costing:.1f}")
            del table, dates, costs


if __name__ == "__main__":
    main()
