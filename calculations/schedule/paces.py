"""How fast each unit's clock runs: by the calendar, or by its recent usage."""

import datetime as dt
import math
from dataclasses import dataclass
from functools import partial

from calculations.engine.clocks import DAY, READING_HOLDS, CalendarClock, Counter
from calculations.models.jobs import Basis
from calculations.refit.log import GroupLog, moment_to_datetime
from calculations.schedule.due import Point
from repaircards.meters.latest import is_stale

LONGEST_WAIT = 100 * 365  # days; keeps an absurd interval inside the calendar


def whole_days(interval: float, minimum: float | None = None, maximum: float | None = None) -> int:
    """Rounding never crosses a statutory limit."""
    days = max(round(interval), math.ceil(minimum or 0))
    return max(1, min(days, math.floor(maximum or LONGEST_WAIT), LONGEST_WAIT))


class CalendarPace:
    """Days, less recorded downtime."""

    def __init__(self, clock: CalendarClock, position: int, as_of: dt.datetime) -> None:
        self._down = partial(clock.seconds_down, position)
        self._now = as_of

    def at(self, point: Point) -> float:
        moment = math.floor(point.at.timestamp())
        return (moment - self._down(moment)) / DAY

    def after(self, since: Point, run: float) -> Point:
        down = 0
        if since.at < self._now:
            down = self._down(math.floor(self._now.timestamp())) - self._down(
                math.floor(since.at.timestamp())
            )
        return Point.on(since.day + dt.timedelta(whole_days(run) + down // DAY))

    def basis(self, since: Point) -> str:
        return ""


@dataclass(frozen=True)
class MeterPace:
    counter: Counter
    per_day: float
    is_own: bool  # False where `per_day` is the group's, for want of readings
    as_of: dt.datetime

    def at(self, point: Point) -> float:
        if point.usage is not None and len(self.counter.moments):
            return point.usage
        return self.counter.projected(point.at.timestamp(), self.per_day)

    def after(self, since: Point, run: float) -> Point | None:
        total = self.at(since) + run
        moment = self.counter.reaches(total, self.per_day)
        if moment > self.as_of.timestamp() + LONGEST_WAIT * DAY:
            return None
        # A meter that was never read has no count to remember.
        return Point(moment_to_datetime(moment), total if len(self.counter.moments) else None)

    def basis(self, since: Point) -> str:
        if not self.is_own or since.at.timestamp() < self.counter.moments[0] - READING_HOLDS:
            return Basis.ESTIMATED
        return (
            Basis.STALE if is_stale(moment_to_datetime(self.counter.moments[-1]), self.as_of) else Basis.METER
        )


def meter_pace(log: GroupLog, position: int, meter: str = "") -> MeterPace | None:
    """None where no such meter in the group has been seen to move."""
    counter = log.counters(meter)[position]
    own = counter.per_day()
    per_day = log.typical_usage(meter) if own is None else own
    return None if per_day is None else MeterPace(counter, per_day, own is not None, log.as_of)


def pace_of(log: GroupLog, position: int) -> CalendarPace | MeterPace | None:
    """On the group's own clock."""
    if isinstance(log.clock, CalendarClock):
        return CalendarPace(log.clock, position, log.as_of)
    return meter_pace(log, position)
