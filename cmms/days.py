"""Days in the plant's time zone, and moments as numbers."""

import calendar
import datetime as dt
from typing import Any

from django.db.models import FloatField, Func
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


class Seconds(Func):
    """A stored moment as whole seconds since 1970, which is read many times faster than a datetime."""

    output_field = FloatField()
    template = "FLOOR(DATE_PART('epoch', %(expressions)s))"

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "ROUND((JULIANDAY(SUBSTR(%(expressions)s, 1, 19)) - 2440587.5) * 86400)"
        return self.as_sql(compiler, connection, template=template, **context)
