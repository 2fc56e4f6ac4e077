"""The crews, calendar and rules as they stand, in the engine's terms."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
from django.db.models import Q
from django.utils import timezone

from calculations.engine.planning.plant import Period, Plant, Unit
from calculations.models import Job
from calculations.resources.models import Crew, CrewTask, GroupRules, Window, WorkingWeek
from calculations.schedule.series import levelled_until
from directories.models import Equipment

_NO_RULES = GroupRules()


class Setting:
    """Day 0 is today."""

    def __init__(self) -> None:
        self.today = timezone.localdate()
        self.last_day = levelled_until(self.today)
        self.weekdays = WorkingWeek.load().weekdays
        self.windows = list(Window.objects.filter(ends_on__gte=self.today, starts_on__lte=self.last_day))
        self._rules = {rules.group_id: rules for rules in GroupRules.objects.all()}
        self._tasks = {
            (group, element, work): crew
            for group, element, work, crew in CrewTask.objects.values_list("group", "element", "work", "crew")
        }

    def day(self, date: dt.date) -> int:
        return (date - self.today).days

    def date(self, day: int) -> dt.date:
        return self.today + dt.timedelta(day)

    def rules_of(self, group_id: int) -> GroupRules:
        return self._rules.get(group_id, _NO_RULES)

    def crew_of(self, job: Job) -> int | None:
        places = ((job.group_id, job.element_id), (job.group_id, None), (None, None))
        keys = ((*place, work) for place, work in product(places, (job.work, "")))
        return next((self._tasks[key] for key in keys if key in self._tasks), None)

    @property
    def reach(self) -> Q:
        """The units whose work something that is set could move."""
        groups = {group for group, _element, _work in self._tasks}
        has_holidays = any(window.kind == Window.Kind.HOLIDAY for window in self.windows)
        if len(self.weekdays) < 7 or has_holidays or None in groups:
            return Q(pk__isnull=False)
        groups |= {
            pk for pk, rules in self._rules.items() if rules.setup_cost or rules.overhauls_need_shutdown
        }
        in_windows = (Q(pk__in=window.units.values("pk")) for window in self.windows if window.is_for_units)
        return Q(Q(group__in=groups), *in_windows, _connector=Q.OR)

    def unit(self, unit: Equipment) -> Unit:
        periods = self._periods.get(unit.pk, {})
        blackouts = [*periods.get(Window.Kind.BLACKOUT, ())]
        if unit.retired_on and unit.retired_on <= self.last_day:
            blackouts.append((self.day(unit.retired_on), self.day(self.last_day)))
        setup_cost = float(self.rules_of(unit.group_id).setup_cost or 0)
        return Unit(setup_cost, periods.get(Window.Kind.SHUTDOWN, ()), blackouts)

    @cached_property
    def crews(self) -> dict[int, Crew]:
        return Crew.objects.in_bulk()

    @cached_property
    def calendar(self) -> Plant:
        """The plant without its units."""
        plant = Plant(self.day(self.last_day) + 1, self.today.weekday(), self.weekdays)
        holidays = plant.during(
            self._spans(each for each in self.windows if each.kind == Window.Kind.HOLIDAY)
        )
        plant = replace(plant, holidays=np.flatnonzero(holidays).tolist())
        return replace(
            plant, crew_hours={pk: self._weekly_hours(crew, plant) for pk, crew in self.crews.items()}
        )

    def _weekly_hours(self, crew: Crew, plant: Plant) -> list[float]:
        rate = np.full(plant.days, crew.weekly_hours)
        for window in self.windows:
            if window.crew_id == crew.pk:
                rate[plant.during(self._spans([window]))] = window.weekly_hours
        return (np.bincount(plant.week_of_day(), rate * plant.working()) / len(self.weekdays)).tolist()

    def _spans(self, windows: Iterable[Window]) -> list[Period]:
        return [(self.day(window.starts_on), self.day(window.ends_on)) for window in windows]

    @cached_property
    def _periods(self) -> dict[int, dict[str, list[Period]]]:
        """By unit id and kind."""
        periods: dict[int, dict[str, list[Period]]] = defaultdict(dict)
        for window in self.windows:
            if window.is_for_units:
                for unit in window.units.values_list("pk", flat=True):
                    periods[unit].setdefault(window.kind, []).extend(self._spans([window]))
        return periods
