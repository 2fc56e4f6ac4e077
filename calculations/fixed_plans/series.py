"""A fixed plan's dates on each of its units."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from django.db.models import Max, OuterRef, Q, Subquery
from django.utils import timezone

from calculations.fixed_plans.models import FixedPlan
from calculations.models import Job
from calculations.refit.deciding import Outcome
from calculations.refit.log import GroupLog
from calculations.schedule.due import Point, Repeat, next_due
from calculations.schedule.models import Occurrence
from calculations.schedule.paces import MeterPace, meter_pace
from calculations.schedule.series import ONE_DAY, Series, horizon
from cmms.days import start_of
from repaircards.models import WorkOrder

# A plan entered with an old first date owes nothing from longer than this before it was entered.
OWED_BEFORE_ENTRY = dt.timedelta(days=14)


@dataclass(frozen=True, kw_only=True)
class PlanSeries(Series):
    plan: FixedPlan
    pace: MeterPace | None
    past: Sequence[Occurrence]  # the open ones and the last, in order

    @property
    def own_orders(self) -> list[WorkOrder]:
        return [each.order for each in self.past if each.order and each.is_open]

    def jobs(self, orders: Sequence[WorkOrder], covering: Sequence[dt.date], today: dt.date) -> Iterator[Job]:
        """Other work moves no date of a fixed plan."""
        plan = self.plan
        named = {"plan_id": plan.pk, "title": plan.title}
        for each in self.past:
            if each.order and each.is_open:
                due_on = each.order.due_on or each.computed_on
                yield self.job(due_on, each.order, is_next=True, cycle=each.cycle, **named)
        if plan.paused:
            return
        last_day = min(plan.ends_on or dt.date.max, (self.unit.retired_on or dt.date.max) - ONE_DAY)
        from_completion = plan.counts_from == plan.CountsFrom.COMPLETION
        cycle = self.past[-1].cycle + 1 if self.past else 1
        for index, due in enumerate(self._from_completion(today) if from_completion else self._owed(today)):
            if due.day > last_day or (index and due.day > horizon(today)):
                return
            is_next = not index and not (from_completion and orders)
            yield self.job(due.day, None, is_next=is_next, cycle=cycle + index, due_usage=due.usage, **named)

    def _entered_on(self, today: dt.date) -> dt.date:
        entered = timezone.localdate(max(self.plan.in_force_from, self.unit.created_at))
        return max(min(entered, today) - OWED_BEFORE_ENTRY, self.unit.commissioned_on or dt.date.min)

    def _next(self, since: Point, repeat: Repeat | None) -> Point | None:
        return next_due(since, repeat, self.plan.every_usage, self.pace)

    def _anchored(self) -> Repeat | None:
        return self.plan.repeat and replace(self.plan.repeat, anchor=self.plan.starts_on)

    def _after_due(self, since: Point) -> Point | None:
        """Once the meter has come first, the calendar counts from there and not from the plan's start."""
        repeat = self._anchored()
        if repeat and self.plan.every_usage and repeat.after(since.day - ONE_DAY) != since.day:
            repeat = self.plan.repeat
        return self._next(since, repeat)

    def _start(self) -> Point:
        return Point(start_of(max(self.plan.starts_on, self.unit.commissioned_on or dt.date.min)))

    def _first(self, not_before: dt.date) -> Point | None:
        if self.plan.every_usage:
            return self._after_due(self._start())
        return self._next(Point.on(max(self._start().day, not_before) - ONE_DAY), self._anchored())

    def _from_completion(self, today: dt.date) -> Iterator[Point]:
        if not self.past:
            due = self._first(dt.date.min)
        elif (last := self.past[-1]).order and last.is_open:
            due = self._next(Point.on(max(last.order.due_on or last.computed_on, today)), self.plan.repeat)
        else:
            ended = Point(last.ended_at) if last.ended_at else Point.on(last.computed_on)
            if (
                last.cancelled_at and ended.day < last.computed_on
            ):  # calling it off early is not doing it early
                ended = Point.on(last.computed_on)
            due = _later(self._next(ended, self.plan.repeat), ended.day)
        while due:
            yield due
            done = max(due.day, today)
            due = _later(self._next(Point.on(done), self.plan.repeat), done)

    def _grid(self, today: dt.date) -> Iterator[Point]:
        """Every date after the last one that was issued, at most one a day."""
        if not self.past:
            due = self._first(self._entered_on(today))
        elif self.plan.every_usage:
            last = self.past[-1]
            usage = last.due_usage if last.meter == self.plan.meter else None
            moved_on = self.plan.starts_on > last.computed_on
            due = self._after_due(self._start() if moved_on else Point.on(last.computed_on, usage))
            due = _later(due, last.computed_on)
        else:
            due = self._first(self.past[-1].computed_on + ONE_DAY)
        while due:
            yield due
            following = self._after_due(due)
            if following and following.day <= due.day:
                following = self._after_due(Point(start_of(due.day + ONE_DAY)))
            due = _later(following, due.day)

    def _owed(self, today: dt.date) -> Iterator[Point]:
        """The grid, less the dates that the choice about open orders drops."""
        plan, missed = self.plan, []
        grid = self._grid(today)
        for due in grid:
            if due.day > today:
                grid = chain([due], grid)
                break
            if due.day <= (plan.ends_on or today):
                missed.append(due)
        if plan.if_open == plan.IfOpen.SUPERSEDE:
            return chain(missed[-1:], grid)
        # Usage that ran past several marks before the plan was entered is owed once.
        entered_on = self._entered_on(today)
        missed = [due for due in missed if due.day >= entered_on] or missed[-1:]
        if plan.if_open == plan.IfOpen.STACK:
            return chain(missed, grid)
        if self.own_orders:
            return grid
        if self.past and (ended := self.past[-1].ended_at):
            missed = [due for due in missed if due.day > timezone.localdate(ended)]
        return chain(missed[:1], grid)


def _later(point: Point | None, day: dt.date) -> Point | None:
    return Point.on(day + ONE_DAY) if point and point.day <= day else point


def _past_of(log: GroupLog) -> dict[tuple[int | None, int], list[Occurrence]]:
    alike = Occurrence.objects.filter(equipment=OuterRef("equipment"), series=OuterRef("series"))
    last = Subquery(alike.values("series").annotate(last=Max("cycle")).values("last"))
    wanted = Occurrence.objects.filter(
        Q(cycle=last) | Q(order__status__in=WorkOrder.UNFINISHED), plan__group=log.group
    )
    past = defaultdict(list)
    for each in wanted.select_related("order__card", "card").order_by("cycle"):
        past[each.plan_id, each.equipment_id].append(each)
    return past


def fixed_series(log: GroupLog, outcomes: Sequence[Outcome]) -> Iterator[Series]:
    plans = list(log.group.fixed_plans.all())
    past = _past_of(log) if plans else {}
    for plan in plans:
        template = plan.template
        for position in log.in_service:
            unit = log.units[position]
            if plan.equipment_id not in (None, unit.pk):
                continue
            pace = meter_pace(log, position, plan.meter) if plan.every_usage else None
            if plan.meter and not len(log.counters(plan.meter)[position].moments):
                pace = None  # the unit may have no such meter at all
            own = past.get((plan.pk, unit.pk), [])
            since = own[-1].computed_on if own else max(plan.starts_on, unit.commissioned_on or dt.date.min)
            yield PlanSeries(
                unit=unit,
                element_id=plan.element_id,
                work=plan.work,
                cost=plan.planned_cost or (template.planned_cost if template else None),
                hours=plan.planned_hours or (template.planned_hours if template else None),
                basis=pace.basis(Point.on(since)) if pace else "",
                plan=plan,
                pace=pace,
                past=own,
            )
