"""When work is next due. Adaptive intervals and fixed plans both ask `next_due`."""

import calendar
import datetime as dt
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Protocol

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.days import add_months, day_of


class Period(models.TextChoices):
    DAYS = "days", _("days")
    WEEKS = "weeks", _("weeks")
    MONTHS = "months", _("months")
    YEARS = "years", _("years")


class MonthDay(models.TextChoices):
    FIRST = "first", _("first")
    SECOND = "second", _("second")
    THIRD = "third", _("third")
    FOURTH = "fourth", _("fourth")
    LAST = "last", _("last")


_DAYS = {Period.DAYS.value: 1, Period.WEEKS.value: 7}
_MONTHS = {Period.MONTHS.value: 1, Period.YEARS.value: 12}


@dataclass(frozen=True)
class Point:
    """A moment in a unit's life; with `usage`, the exact count of its meter then."""

    at: dt.datetime
    usage: float | None = None
    day: dt.date = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "day", day_of(self.at))

    @staticmethod
    def on(day: dt.date, usage: float | None = None) -> "Point":
        """Noon, so that counting on from a mere date is neither early nor late on average."""
        return _noon(day, usage, timezone.get_default_timezone())


@lru_cache(maxsize=10_000)
def _noon(day: dt.date, usage: float | None, zone: dt.tzinfo) -> Point:
    return Point(dt.datetime.combine(day, dt.time(12), zone), usage)


class Pace(Protocol):
    """One unit's clock, carried on into the future."""

    def at(self, point: Point) -> float:
        """Only differences mean anything."""

    def after(self, since: Point, run: float) -> Point | None:
        """When the unit will have run that far; None if never."""


@dataclass(frozen=True)
class Repeat:
    """A step on the calendar. It counts dates and never hours, so daylight saving cannot shift it."""

    every: int
    period: str
    month_day: str = ""  # the first to last `weekday` of the month; with none, its last day
    weekday: int | None = None  # Monday is 0
    # Every date counts from here, so that 28 February leads back to 31 March. None counts from the work.
    anchor: dt.date | None = None

    def nth(self, origin: dt.date, steps: int) -> dt.date:
        if self.period in _DAYS:
            return origin + dt.timedelta(steps * self.every * _DAYS[self.period])
        return self._in_month_of(add_months(origin, steps * self.every * _MONTHS[self.period]))

    def _in_month_of(self, day: dt.date) -> dt.date:
        if not self.month_day:
            return day
        last = day.replace(day=calendar.monthrange(day.year, day.month)[1])
        if self.weekday is None:
            return last
        if self.month_day == MonthDay.LAST:
            return last - dt.timedelta((last.weekday() - self.weekday) % 7)
        first = 1 + (self.weekday - day.replace(day=1).weekday()) % 7
        return day.replace(day=first + 7 * MonthDay.values.index(self.month_day))

    def after(self, day: dt.date) -> dt.date:
        if self.anchor is None:
            return self._after_work(day)
        if self.period in _DAYS:
            passed = (day - self.anchor).days // _DAYS[self.period]
        else:
            months = 12 * (day.year - self.anchor.year) + day.month - self.anchor.month
            passed = months // _MONTHS[self.period]
        steps = max(0, passed // self.every)
        while (due := self.nth(self.anchor, steps)) <= day:
            steps += 1
        return due

    def _after_work(self, day: dt.date) -> dt.date:
        if not self.month_day:
            return self.nth(day, 1)
        # The nearest set day, so that month-end work done on 2 February does not skip February.
        aim = add_months(day, self.every * _MONTHS[self.period])
        near = [self._in_month_of(add_months(aim, shift)) for shift in (-1, 0, 1)]
        return min((each for each in near if each > day), key=lambda each: abs(each - aim))


def next_due(
    since: Point, repeat: Repeat | None = None, run: float | None = None, pace: Pace | None = None
) -> Point | None:
    """One step on the calendar, or `run` on the unit's clock, whichever comes first."""
    by_date = Point.on(repeat.after(since.day)) if repeat else None
    by_clock = pace.after(since, run) if pace and run is not None else None
    return by_clock if by_clock and not (by_date and by_date.day <= by_clock.day) else by_date
