"""Putting forecast jobs on their stored days. Whatever is stored, no job ends up beyond a limit."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field

from calculations.levelling.matching import matches
from calculations.levelling.models import Placement
from calculations.models import Job
from calculations.models.jobs import Misfit, Reason
from calculations.refit.log import DEPTHS, GroupLog
from calculations.schedule.series import ONE_DAY, horizon
from cmms.bulk import delete_rows
from directories.models import Equipment

NO_SHIFT = dt.timedelta()


@dataclass
class Arrangement:
    jobs: list[Job] = field(default_factory=list)
    held: list[Placement] = field(default_factory=list)  # those that found their job
    changed: list[Placement] = field(default_factory=list)  # and of them, those whose job has drifted


def by_series(jobs: Iterable[Job]) -> dict[tuple[int, str], list[Job]]:
    series = defaultdict(list)
    for job in sorted(jobs, key=lambda job: (not job.is_next, job.best_on)):
        series[job.equipment_id, job.series].append(job)
    return series


def arrange(
    jobs: Iterable[Job], placements: Iterable[Placement], units: Iterable[Equipment], today: dt.date
) -> Arrangement:
    """Changes the jobs of `units`, and writes nothing. Arranging twice gives the same."""
    stored, result = defaultdict(list), Arrangement()
    for placement in placements:
        stored[placement.equipment_id, placement.series].append(placement)
    last_days = {unit.pk: min(horizon(today), (unit.retired_on or dt.date.max) - ONE_DAY) for unit in units}
    for key, series in by_series(job for job in jobs if job.reason != Reason.FOLLOW_UP).items():
        result.jobs += series
        for job in series:
            job.reason, job.price, job.misfit, job.included = "", None, "", False
            job.due_on = job.due_on if job.order_id else job.best_on
        if key[0] not in last_days:
            continue
        for job, placement in matches(series, stored[key]):
            result.held.append(placement)
            seen = (job.best_on, job.cycle, series[0].cycle)
            if not job.order_id:
                _place(job, placement)
            if not job.order_id and seen != (placement.best_on, placement.cycle, placement.series_cycle):
                placement.best_on, placement.cycle, placement.series_cycle = seen
                result.changed.append(placement)
        _keep_limits(series, today)
        result.jobs += _follow_ups(series[-1], today, last_days[key[0]])
    _mark_included([job for job in result.jobs if job.equipment_id in last_days], today)
    return result


def _place(job: Job, placement: Placement) -> None:
    job.misfit = placement.misfit
    if placement.pinned:
        job.due_on, job.reason, job.price = placement.planned_on, Reason.PINNED, placement.price
    elif not placement.misfit:
        # Only a person may put off work that has no interval to price the delay by.
        job.due_on = placement.planned_on if job.interval_days else min(placement.planned_on, job.best_on)
        if job.due_on != job.best_on:
            job.reason, job.price = placement.reason or Reason.STEADY, placement.price


def shift_of(job: Job, today: dt.date) -> dt.timedelta:
    """By how much the job moves the day that its follower counts from."""
    return NO_SHIFT if job.order_id else max(job.due_on, today) - max(job.best_on, today)


def _keep_limits(series: Sequence[Job], today: dt.date) -> None:
    before = None
    for job in series:
        if not job.order_id:
            shift = shift_of(before, today) if before and job.follows else NO_SHIFT
            day = job.due_on
            if before and not before.order_id and before.best_on < job.best_on:
                day = max(day, before.due_on + ONE_DAY)
            if job.earliest_on:
                day = max(day, job.earliest_on + shift)
            # Work that is already past its limit can only be given the day on which it will be done.
            if job.latest_on and not (job.pinned and job.latest_on < today):
                day = min(day, job.latest_on + shift)
            if day != job.due_on:
                job.misfit = Misfit.PIN_REFUSED if job.pinned else job.misfit
                reason = Reason.LIMIT if job.earliest_on or job.latest_on else Reason.NEIGHBOUR
                job.due_on, job.price, job.reason = day, None, "" if day == job.best_on else reason
        before = job


def _follow_ups(last: Job, today: dt.date, last_day: dt.date) -> Iterator[Job]:
    """Under a limit, work that came forward may bring one more occurrence inside the schedule."""
    if not (last.latest_on and last.interval_days and shift_of(last, today) < NO_SHIFT):
        return
    step = dt.timedelta(last.interval_days)
    if last.best_on + step <= last_day:
        return  # other work restarts the count
    day = max(last.due_on, today)
    while (day := day + step) <= last_day:
        job = copy(last)
        job.pk, job.cycle, job.is_next, job.follows = None, None, False, True
        job.due_on = job.computed_on = job.latest_on = day
        job.earliest_on, job.reason, job.price, job.misfit = None, Reason.FOLLOW_UP, None, ""
        yield job


def _mark_included(jobs: Iterable[Job], today: dt.date) -> None:
    """Overdue deep work may be put off further, so nothing relies on it."""
    stops = defaultdict(list)
    for job in jobs:
        if job.due_on >= today and job.work in DEPTHS:
            stops[job.equipment_id, job.due_on].append(job)
    for stop in stops.values():
        for job in stop:
            if job.interval_days and not job.order_id and not job.pinned:
                job.included = any(
                    other.series != job.series
                    and DEPTHS[other.work] >= DEPTHS[job.work]
                    and other.element_id in (None, job.element_id)
                    for other in stop
                )


def arrange_group(log: GroupLog, jobs: list[Job], levelled: Collection[int]) -> list[Job]:
    """In a refit's transaction."""
    placements = list(Placement.objects.filter(equipment__group=log.group))
    if not levelled and not placements:
        return jobs
    # A pin may have been set since the refit began.
    wanted = {*levelled, *(each.equipment_id for each in placements if each.pinned and not each.lapsed)}
    units = [unit for unit in log.units if unit.pk in wanted]
    arrangement = arrange(jobs, [each for each in placements if not each.lapsed], units, log.today)
    settle(placements, arrangement, log.today)
    return arrangement.jobs


def settle(placements: Sequence[Placement], arrangement: Arrangement, today: dt.date) -> None:
    """Store the drift, and drop the placements whose job is gone."""
    Placement.objects.bulk_update(arrangement.changed, ["best_on", "cycle", "series_cycle"], batch_size=200)
    held = {placement.pk for placement in arrangement.held}
    lost = [placement for placement in placements if placement.pk not in held]
    lapsed = {each.pk for each in lost if each.pinned and each.planned_on > today}
    Placement.objects.filter(pk__in=lapsed, lapsed=False).update(lapsed=True)
    delete_rows(Placement, [each.pk for each in lost if each.pk not in lapsed])
