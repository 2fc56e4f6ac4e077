"""What a subject adds to the schedule.

List a function `(log, outcomes) -> Iterable[Series]` in SERIES, in the subject's wiring. It runs in
every refit of a group, and writes nothing. `on_clock` builds the usual kind of series.
"""

import datetime as dt
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from calculations.models import Job
from calculations.refit.log import DEPTHS, GroupLog, moment_to_datetime
from calculations.schedule.due import Point, next_due
from calculations.schedule.paces import pace_of, whole_days
from cmms.days import add_months, day_of
from directories.models import Equipment
from repaircards.models import WorkOrder

ONE_DAY = dt.timedelta(days=1)


@lru_cache(maxsize=16)
def horizon(today: dt.date) -> dt.date:
    """Jobs are listed to the end of the 24th month from now, so that the rows change once a month."""
    return add_months(today.replace(day=1), 25) - ONE_DAY


def levelled_until(today: dt.date) -> dt.date:
    """Far enough that next year's plan is whole from October."""
    return add_months(today.replace(day=1), 15) - ONE_DAY


@dataclass(frozen=True)
class Leeway:
    """The days by which work may come sooner or later within its limits. None is no limit."""

    sooner: int | None = None
    later: int | None = None

    def around(self, due: dt.date) -> dict[str, dt.date | None]:
        return {
            "earliest_on": None if self.sooner is None else due - self.sooner * ONE_DAY,
            "latest_on": None if self.later is None else due + self.later * ONE_DAY,
        }


@dataclass(frozen=True, kw_only=True)
class Series:
    """One kind of work on one element of one unit. With no dates of its own, it lists issued work."""

    unit: Equipment
    element_id: int | None
    work: str
    first_due: dt.date | None = None
    # The date that follows work done on a given day; None if there is none.
    following: Callable[[dt.date], dt.date | None] = lambda done: None
    since: dt.datetime | None = None  # what `first_due` counts from; one order is issued for each value
    cost: Decimal | None = None
    hours: float | None = None
    age_known: bool = True
    basis: str = ""
    # Of a learnt interval. Levelling never puts off work that has no `interval_days`.
    interval_days: int | None = None
    leeway: Leeway = Leeway()
    first_leeway: Leeway = Leeway()

    @property
    def own_orders(self) -> Sequence[WorkOrder] | None:
        """None where any unfinished order for this element and work stands for one of its jobs."""
        return None

    def includes(self, other: "Series") -> bool:
        """Doing this work does the other too."""
        if self.work not in DEPTHS or other.work not in DEPTHS:
            return False
        return DEPTHS[self.work] >= DEPTHS[other.work] and self.element_id in (None, other.element_id)

    def jobs(self, orders: Sequence[WorkOrder], covering: Sequence[dt.date], today: dt.date) -> Iterator[Job]:
        """`covering` has the dates of other work that includes this."""
        cycle = math.floor(self.since.timestamp()) if self.since else 0
        for index, (due_on, order, fields) in enumerate(self._dates(orders, covering, today)):
            yield self.job(due_on, order, is_next=not index, cycle=None if index else cycle, **fields)

    def job(self, due_on: dt.date, order: WorkOrder | None, **fields: Any) -> Job:
        return Job.unsaved(
            group_id=self.unit.group_id,
            equipment_id=self.unit.pk,
            element_id=self.element_id,
            work=self.work,
            due_on=due_on,
            computed_on=due_on,
            cost=(order and order.planned_cost) or self.cost,
            hours=(order and order.planned_hours) or self.hours,
            age_known=self.age_known,
            basis="" if order else self.basis,
            order_id=order.pk if order else None,
            **fields,
        )

    def _dates(
        self, orders: Sequence[WorkOrder], covering: Sequence[dt.date], today: dt.date
    ) -> Iterator[tuple[dt.date, WorkOrder | None, dict[str, Any]]]:
        """Overdue work keeps its date, and the work after it counts from today."""
        waiting = list(orders)
        # Overdue deep work may be put off further, so nothing relies on it.
        restarts = sorted(day for day in covering if day >= today)
        due, last_day, is_first = self.first_due, horizon(today), True
        retired_on = self.unit.retired_on or dt.date.max
        follows = False
        while due is not None and due < retired_on and (due <= last_day or is_first):
            limits = (self.first_leeway if is_first else self.leeway).around(due)
            fields = {"interval_days": self.interval_days, "follows": follows, **limits}
            follows = True
            issued_for = waiting[0].due_on if waiting else None
            if issued_for and (waiting[0].from_schedule or self._stands_for(issued_for, due, limits)):
                done = issued_for
                yield done, waiting.pop(0), fields
            elif restarts and restarts[0] <= due:
                done, follows = restarts[0], False
            else:
                done = due
                yield due, None, fields
            restarts = [day for day in restarts if day > done]
            done = max(done, today)
            due, is_first = self.following(done), False
            due = due and max(due, done + ONE_DAY)
        yield from ((order.due_on, order, {}) for order in waiting if order.due_on)

    def _stands_for(self, ordered_for: dt.date, due: dt.date, limits: Mapping[str, dt.date | None]) -> bool:
        """An order made by hand replaces the job if it comes before the one after, and within the limits."""
        in_time = ordered_for <= (limits["latest_on"] or dt.date.max)
        return in_time and ordered_for < (self.following(due) or dt.date.max)


def on_clock(
    log: GroupLog,
    position: int,
    since: float,
    wait: float | Callable[[float], float | None],
    *,
    born: float | None = None,
    first_wait: float | None = None,
    **fields: Any,
) -> Series:
    """Work on the unit at `position`, repeating on the group's clock from the moment `since`.

    `wait` is the run from one work to the next. As a function, it takes the age at which the work was done,
    and gives None for no more. Age counts from the moment `born`, by default `since`. A NaN `since` means
    that nothing is on record.
    """
    unit, pace = log.units[position], pace_of(log, position)
    if pace is None:
        return Series(unit=unit, **fields)
    if math.isnan(since):  # count from the day it was entered
        start = Point.on(min(day_of(unit.created_at), log.today))
    else:
        start = Point(moment_to_datetime(since))
    birth = start if born is None or math.isnan(born) else Point(moment_to_datetime(born))

    def due_after(point: Point, run: float | None = None) -> dt.date | None:
        if run is None:
            run = wait(pace.at(point) - pace.at(birth)) if callable(wait) else wait
        due = next_due(point, run=run, pace=pace)
        return due.day if due else None

    return Series(
        unit=unit,
        first_due=due_after(start, first_wait),
        following=lambda done: due_after(Point.on(done)),
        since=start.at,
        basis=pace.basis(start),
        **fields,
    )


def by_the_deadline(series: Series, log: GroupLog, maximum: float | None) -> Series:
    """Downtime stops a unit's clock, and not the calendar that a statute counts by."""
    if not (log.group.on_calendar and maximum and series.since and series.first_due):
        return series
    deadline = day_of(series.since) + whole_days(maximum, maximum=maximum) * ONE_DAY
    due, leeway = min(series.first_due, deadline), series.first_leeway
    later = (deadline - due).days if leeway.later is None else min(leeway.later, (deadline - due).days)
    return replace(series, first_due=due, first_leeway=Leeway(leeway.sooner, later))
