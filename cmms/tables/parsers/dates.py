"""Columns of dates and date-times."""

import re
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, tzinfo
from enum import StrEnum

from django.utils.translation import gettext as _

from ..table import Cell, Column, Parsed, Question, Remark
from ..text import cell_text, fold, is_null
from .cells import Unreadable, parse_cells, parse_items, remark
from .date_forms import MONTHS, Clock, Moment, OpenDate, read_clock, read_moment

YEARS = range(1900, 2200)
# A two-digit year is the latest year with those digits that is at most this far ahead.
YEARS_AHEAD = 10
_ZERO_DATE = re.compile(r"0[0./: -]{5,}")


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"
    YEAR_FIRST = "year-first"


def parse_datetimes(
    column: Column, zone: tzinfo, *, order: str | None = None, time: Column | None = None
) -> Parsed[datetime]:
    """Instants in UTC. A time without an offset is local to `zone`; a date alone is the start of its day.

    Raises Question, with option "order", if the column does not show its DateOrder.
    """
    parsed: Parsed[datetime] = Parsed()
    days, clocks = _days_and_clocks(column, order)
    parsed.problems, parsed.notes = days.problems, days.notes
    if time:
        times = parse_cells(time, _time_of_day)
        parsed.problems = sorted(parsed.problems + times.problems)
        unreadable = {problem.line for problem in times.problems}
        for index, line in enumerate(column.lines):
            clocks[index] = times.values[index] or clocks[index]
            if line in unreadable:
                days.values[index] = None
    if column.zone and str(column.zone) != str(zone):
        zone = column.zone
        message = _("Times are read in the zone %(zone)s, in which the workbook was exported.")
        parsed.notes.append(Remark(None, message % {"zone": zone}, column.heading))
    for index, (day, clock) in enumerate(zip(days.values, clocks, strict=True)):
        if day is None:
            parsed.values.append(None)
            continue
        instant, doubt = _instant(day, clock, zone)
        parsed.values.append(instant)
        if doubt:
            parsed.notes.append(remark(column, index, doubt))
    return parsed


def parse_dates(column: Column, zone: tzinfo, *, order: str | None = None) -> Parsed[date]:
    """Calendar days. A time with an offset gives the day that it was in `zone`."""
    days, clocks = _days_and_clocks(column, order)
    for index, (day, clock) in enumerate(zip(days.values, clocks, strict=True)):
        if day and clock and clock.offset is not None:
            days.values[index] = _instant(day, clock, zone)[0].astimezone(zone).date()
    return days


def join_date_parts(year: Column, month: Column, day: Column) -> Column:
    """One column for parse_dates or parse_datetimes. The month may be a name."""
    cells: list[Cell] = []
    latest_year = _latest_year()
    for parts in zip(year.cells, month.cells, day.cells, strict=True):
        year_text, month_text, day_text = map(cell_text, parts)
        if len(year_text) == 2 and year_text.isdecimal():
            year_text = str(_full_year(int(year_text), latest_year))
        # The question mark keeps a malformed year from being read as a day.
        year_text = year_text if len(year_text) == 4 else f"{year_text}?"
        joined = f"{year_text}-{MONTHS.get(fold(month_text), month_text)}-{day_text}"
        cells.append("" if all(map(is_null, parts)) else joined)
    return replace(year, heading=f"{year.heading} + {month.heading} + {day.heading}", cells=cells)


def _instant(day: date, clock: Clock | None, zone: tzinfo) -> tuple[datetime, str]:
    """The instant, and a note if a clock change leaves it in doubt."""
    as_if_utc = datetime(day.year, day.month, day.day, tzinfo=UTC)
    if clock:
        as_if_utc += clock.since_midnight
        if clock.offset is not None:
            return as_if_utc - clock.offset, ""
    before = as_if_utc.replace(tzinfo=zone).utcoffset() or timedelta(0)
    after = as_if_utc.replace(tzinfo=zone, fold=1).utcoffset() or timedelta(0)
    if before == after or not clock:
        doubt = ""
    elif before > after:
        doubt = _("The time in “%(value)s” came twice, as the clocks went back. The first is used.")
    else:
        doubt = _("The clocks skipped the time in “%(value)s”. It is read as on a clock not yet put forward.")
    return as_if_utc - before, doubt


def _days_and_clocks(column: Column, order: str | None) -> tuple[Parsed[date], list[Clock | None]]:
    moments = parse_cells(column, _moment)
    written = [moment and moment.day for moment in moments.values]
    first_seen: dict[OpenDate, int] = {}
    for index, day in enumerate(written):
        if isinstance(day, OpenDate):
            first_seen.setdefault(day, index)
    latest_year = _latest_year()
    chosen = DateOrder(order) if order else _choose_order(column, first_seen, latest_year)
    resolved = {day: _resolve(day, chosen, latest_year) for day in first_seen}

    def convert(day: date | OpenDate) -> date:
        found = resolved[day] if isinstance(day, OpenDate) else day
        if found is None:
            raise Unreadable(_order_messages(chosen)[1])
        if found.year not in YEARS:
            raise Unreadable(_("The year of “%(value)s” is not between 1900 and 2199."))
        return found

    days = parse_items(column, written, convert)
    days.problems = sorted(moments.problems + days.problems)
    if not order:
        for day, index in first_seen.items():
            if resolved[day] and not day.named_month and max(day.first, day.second) > 12:
                days.notes.append(remark(column, index, _order_messages(chosen)[0]))
                break
    return days, [moment.clock if moment else None for moment in moments.values]


def _order_messages(order: DateOrder) -> tuple[str, str]:
    """How to say that a value shows the order, and that it breaks it."""
    if order == DateOrder.DAY_FIRST:
        return (
            _("Dates are read with the day first, as “%(value)s” shows."),
            _("“%(value)s” is not a date with the day first."),
        )
    if order == DateOrder.MONTH_FIRST:
        return (
            _("Dates are read with the month first, as “%(value)s” shows."),
            _("“%(value)s” is not a date with the month first."),
        )
    return (
        _("Dates are read with the year first, as “%(value)s” shows."),
        _("“%(value)s” is not a date with the year first."),
    )


def _choose_order(column: Column, first_seen: dict[OpenDate, int], latest_year: int) -> DateOrder:
    numeric = [day for day in first_seen if not day.named_month]
    orders = [DateOrder.DAY_FIRST, DateOrder.MONTH_FIRST]
    if numeric and all(day.may_start_with_year for day in numeric):
        orders.append(DateOrder.YEAR_FIRST)
    readings = {day: {order: _resolve(day, order, latest_year) for order in orders} for day in numeric}
    # A value that is a date in no order is a problem of its row, and says nothing about the column.
    readings = {day: reading for day, reading in readings.items() if any(reading.values())}
    possible = [order for order in orders if all(reading[order] for reading in readings.values())]
    choices = possible or orders
    differing = [day for day, reading in readings.items() if len({reading[order] for order in choices}) > 1]
    if not differing:
        return choices[0]
    if possible:
        example = differing[0]
        message = _(
            "Column “%(column)s”, line %(line)s: “%(value)s” is ambiguous. "
            "Say in which order the day and the month are written."
        )
    else:
        commonest = max(orders, key=lambda order: sum(bool(dates[order]) for dates in readings.values()))
        example = next(day for day in differing if not readings[day][commonest])
        message = _(
            "Column “%(column)s”, line %(line)s: “%(value)s” has its day and month in another order "
            "than other dates of the column. Say which order is right."
        )
    line, value = column.lines[first_seen[example]], cell_text(column.cells[first_seen[example]])
    message %= {"column": column.heading, "line": line, "value": value}
    raise Question(message, "order", choices, column.heading, line, value)


def _resolve(written: OpenDate, order: DateOrder, latest_year: int) -> date | None:
    day, month, year = written.first, written.second, written.last
    order = DateOrder.DAY_FIRST if written.named_month else order
    if order == DateOrder.YEAR_FIRST:
        if not written.short_year:
            return None
        day, year = year, day
    elif order == DateOrder.MONTH_FIRST:
        day, month = month, day
    try:
        return date(_full_year(year, latest_year) if written.short_year else year, month, day)
    except ValueError:
        return None


def _latest_year() -> int:
    return datetime.now(UTC).year + YEARS_AHEAD


def _full_year(digits: int, latest_year: int) -> int:
    return latest_year - (latest_year - digits) % 100


def _moment(cell: Cell) -> Moment | None:
    # SAP and MySQL write a missing date as zeros.
    if isinstance(cell, str) and _ZERO_DATE.fullmatch(cell):
        return None
    moment = read_moment(cell)
    if moment is None:
        raise Unreadable(_("“%(value)s” is not a date. Write it as 2024-01-31 or 2024-01-31 14:30."))
    return moment


def _time_of_day(cell: Cell) -> Clock:
    clock = read_clock(cell)
    if clock is None:
        raise Unreadable(_("“%(value)s” is not a time of day. Write it as 14:30."))
    return clock
