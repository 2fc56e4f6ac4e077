"""Days in the plant's time zone."""

import calendar
import datetime as dt

from django.utils import timezone


def start_of(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day, dt.time.min, timezone.get_default_timezone())


def day_of(moment: dt.datetime) -> dt.date:
    """As `timezone.localdate`, which is too slow to call for each job of a large plant."""
    return moment.astimezone(timezone.get_default_timezone()).date()


def add_months(day: dt.date, months: int) -> dt.date:
    """The same day of the month, or the month's last where it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return dt.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
