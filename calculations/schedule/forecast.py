"""From intervals to dated jobs."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from django.utils import timezone

from calculations.engine.clocks import DAY
from calculations.models import Job
from calculations.refit.deciding import Outcome
from calculations.refit.log import DEPTHS, GroupLog, moment_to_date
from cmms.days import add_months
from directories.models import Equipment, Work
from repaircards.models import WorkOrder

LONGEST_WAIT = 100 * 365  # days; keeps an absurd interval inside the calendar


def horizon(today: dt.date) -> dt.date:
    """Jobs are listed to the end of the 24th month from now, so that the rows change once a month."""
    return add_months(today.replace(day=1), 25) - dt.timedelta(days=1)


def whole_days(interval: float, minimum: float | None = None, maximum: float | None = None) -> int:
    """Rounding never crosses a statutory limit."""
    days = max(round(interval), math.ceil(minimum or 0))
    return max(1, min(days, math.floor(maximum or LONGEST_WAIT), LONGEST_WAIT))


@dataclass(frozen=True)
class Series:
    """One kind of work on one element of one unit."""

    unit: Equipment
    element_id: int | None
    work: str
    first_due: dt.date | None = None  # None where only issued work is listed
    every: dt.timedelta = dt.timedelta(0)
    cost: Decimal | None = None
    hours: float | None = None
    age_known: bool = True

    def includes(self, other: "Series") -> bool:
        """Doing this work does the other too."""
        if self.work not in DEPTHS or other.work not in DEPTHS:
            return False
        return DEPTHS[self.work] >= DEPTHS[other.work] and self.element_id in (None, other.element_id)


def forecast(log: GroupLog, outcomes: Sequence[Outcome]) -> list[Job]:
    issued = defaultdict(list)
    orders = WorkOrder.objects.filter(equipment__group=log.group, status__in=WorkOrder.UNFINISHED)
    for order in orders.filter(kind__in=Work.values, due_on__isnull=False).order_by("due_on", "pk"):
        issued[order.equipment_id, order.element_id, order.kind].append(order)

    by_unit: dict[int, dict[tuple[int | None, str], Series]] = {unit.pk: {} for unit in log.units}
    units = {unit.pk: unit for unit in log.units}
    for unit_id, element_id, work in issued:
        if unit_id in units:
            by_unit[unit_id][element_id, work] = Series(units[unit_id], element_id, work)
    for series in (series for outcome in outcomes for series in _series_of(outcome)):
        by_unit[series.unit.pk][series.element_id, series.work] = series

    jobs = []
    for own in by_unit.values():
        planned: list[tuple[Series, list[Job]]] = []
        # Deep and whole-unit work first, because it restarts the count of what it includes.
        for series in sorted(
            own.values(), key=lambda each: (-DEPTHS.get(each.work, 0), each.element_id or 0)
        ):
            covering = [job.due_on for other, dated in planned if other.includes(series) for job in dated]
            own_orders = issued.get((series.unit.pk, series.element_id, series.work), [])
            dates = _dates(series, own_orders, covering, log.today)
            planned.append(
                (series, [_job(log, series, *date, is_next=not n) for n, date in enumerate(dates)])
            )
            jobs += planned[-1][1]
    return jobs


def _series_of(outcome: Outcome) -> Iterator[Series]:
    stream, case, log = outcome.stream, outcome.case, outcome.case.log
    if stream.applied_interval is None:
        return

    def days(interval: float) -> dt.timedelta:
        return dt.timedelta(whole_days(interval, case.row.min_interval, case.row.max_interval))

    every = days(stream.applied_interval)
    since, everyone = case.history.interval_from, np.arange(len(log.units))
    now = np.full(len(since), np.floor(log.as_of.timestamp()))
    days_down = (now - since) / DAY - (log.clock(everyone, now) - log.clock(everyone, since))
    cost = case.prices.money.planned.known
    for position in log.in_service:
        unit = log.units[position]
        wait = every if outcome.first_intervals is None else days(outcome.first_intervals[position])
        if np.isnan(since[position]):  # nothing on record, so count from the day it was entered
            first_due = min(timezone.localdate(unit.created_at), log.today) + wait
        else:
            paused = dt.timedelta(max(0, math.floor(days_down[position] + 1e-6)))
            first_due = moment_to_date(since[position]) + wait + paused
        yield Series(
            unit,
            stream.element_id,
            stream.work,
            first_due,
            every,
            cost=None if cost is None else round(Decimal(cost), 2),
            hours=case.prices.hours.planned.known,
            age_known=bool(case.history.interval_known[position]),
        )


def _dates(
    series: Series, orders: Sequence[WorkOrder], covering: Sequence[dt.date], today: dt.date
) -> Iterator[tuple[dt.date, WorkOrder | None]]:
    """Overdue work keeps its date, and the work after it counts from today."""
    waiting = list(orders)
    # Overdue deep work may be put off further, so nothing relies on it.
    restarts = sorted(day for day in covering if day >= today)
    due, last_day, is_first = series.first_due, horizon(today), True
    retired_on = series.unit.retired_on or dt.date.max
    while due is not None and due < retired_on and (due <= last_day or is_first):
        issued_for = waiting[0].due_on if waiting else None
        if issued_for and (waiting[0].from_schedule or issued_for < due + series.every):
            done = issued_for
            yield done, waiting.pop(0)
        elif restarts and restarts[0] <= due:
            done = restarts[0]
        else:
            done = due
            yield due, None
        restarts = [day for day in restarts if day > done]
        due, is_first = max(done, today) + series.every, False
    yield from ((order.due_on, order) for order in waiting if order.due_on)


def _job(log: GroupLog, series: Series, due_on: dt.date, order: WorkOrder | None, is_next: bool) -> Job:
    return Job(
        group_id=log.group.pk,
        equipment_id=series.unit.pk,
        element_id=series.element_id,
        work=series.work,
        due_on=due_on,
        cost=(order and order.planned_cost) or series.cost,
        hours=(order and order.planned_hours) or series.hours,
        is_next=is_next,
        age_known=series.age_known,
        order_id=order.pk if order else None,
    )
