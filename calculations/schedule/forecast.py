"""From intervals, and the series that other subjects declare, to dated jobs."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from calculations.models import Job
from calculations.refit.deciding import Outcome
from calculations.refit.log import DEPTHS, GroupLog
from calculations.schedule.paces import LONGEST_WAIT, meter_pace, whole_days
from calculations.schedule.series import Leeway, Series, by_the_deadline, levelled_until, on_clock
from cmms.subjects import declared
from repaircards.models import WorkOrder

Task = tuple[int, int | None, str]  # unit id, element id and work
Orders = Mapping[int, Sequence[WorkOrder]]  # by unit id, soonest first


def forecast(
    log: GroupLog, outcomes: Sequence[Outcome], open_orders: Orders, levelled: Collection[int]
) -> list[Job]:
    """Unsaved jobs. Until they are published, `due_on` of one without an order may be shifted.

    On the `levelled` units, work that may still move restarts no count: levelling decides what it includes.
    """
    listed = [series for outcome in outcomes for series in _series_of(outcome)]
    listed += [series for source in declared("SERIES") for series in source(log, outcomes)]
    issued = _issued(log, open_orders, {order.pk for series in listed for order in series.own_orders or ()})

    units = {unit.pk: unit for unit in log.units}
    shared = {
        (unit, element, work): Series(unit=units[unit], element_id=element, work=work)
        for unit, element, work in issued
    }
    shared |= {_task(series): series for series in listed if series.own_orders is None}
    by_unit = defaultdict(list)
    for series in (*(series for series in listed if series.own_orders is not None), *shared.values()):
        by_unit[series.unit.pk].append(series)

    jobs = []
    for unit in log.units:
        planned: list[tuple[Series, list[Job]]] = []
        moves_until = levelled_until(log.today) if unit.pk in levelled else None
        # Deep and whole-unit work first, because it restarts the count of what it includes.
        for series in sorted(
            by_unit[unit.pk], key=lambda each: (-DEPTHS.get(each.work, 0), each.element_id or 0)
        ):
            covering = [
                job.due_on
                for other, dated in planned
                if other.includes(series)
                for job in dated
                if moves_until is None or job.order_id or job.due_on > moves_until
            ]
            orders = issued.get(_task(series), []) if series.own_orders is None else series.own_orders
            planned.append((series, list(series.jobs(orders, covering, log.today))))
            jobs += planned[-1][1]
    return jobs


def _task(series: Series) -> Task:
    return series.unit.pk, series.element_id, series.work


def _issued(log: GroupLog, open_orders: Orders, claimed: set[int]) -> dict[Task, list[WorkOrder]]:
    issued = defaultdict(list)
    for unit in log.units:
        for order in open_orders.get(unit.pk, ()):
            if order.pk not in claimed:
                issued[unit.pk, order.element_id, order.kind].append(order)
    return issued


def _days(run: float, per_day: float) -> int:
    return min(max(math.floor(run / per_day), 0), LONGEST_WAIT)


def _series_of(outcome: Outcome) -> Iterator[Series]:
    stream, case, log = outcome.stream, outcome.case, outcome.case.log
    if (interval := stream.nested_interval or stream.applied_interval) is None:
        return
    minimum, maximum = case.row.min_interval, case.row.max_interval

    def within_limits(interval: float) -> float:
        if log.group.on_calendar:
            return whole_days(interval, minimum, maximum)
        return min(max(interval, minimum or 0), maximum or math.inf)

    ceiling = min(filter(None, (maximum, stream.advice.risk_limit)), default=None)

    @cache
    def leeway(wait: float, per_day: float) -> Leeway:
        return Leeway(
            _days(wait - minimum, per_day) if minimum else None,
            _days(ceiling - wait, per_day) if ceiling else None,
        )

    every, cost = within_limits(interval), case.prices.money.planned.known
    alike: dict[str, Any] = {
        "element_id": stream.element_id,
        "work": stream.work,
        "cost": None if cost is None else round(Decimal(cost), 2),
        "hours": case.prices.hours.planned.known,
    }
    since, known = case.history.interval_from.tolist(), case.history.interval_known.tolist()
    on_calendar, typical = log.group.on_calendar, log.clock_per_day
    for position in log.in_service:
        first = math.nan if outcome.first_intervals is None else float(outcome.first_intervals[position])
        first_wait = within_limits(first) if math.isfinite(first) else None
        pace = None if on_calendar else meter_pace(log, position)
        per_day = (pace and pace.per_day) or typical
        series = on_clock(
            log,
            position,
            since[position],
            every,
            first_wait=first_wait,
            interval_days=whole_days(every / per_day),
            leeway=leeway(every, per_day),
            first_leeway=leeway(first_wait or every, per_day),
            age_known=known[position],
            **alike,
        )
        yield by_the_deadline(series, log, maximum)
