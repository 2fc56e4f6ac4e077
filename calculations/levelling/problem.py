"""Jobs of the schedule, put to the planning engine."""

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from calculations.engine.planning import jobs as engine
from calculations.engine.planning.outcome import Outcome, evaluate
from calculations.engine.planning.plant import Unit
from calculations.levelling.arranging import by_series
from calculations.levelling.matching import usual_gap
from calculations.levelling.pricing import pricing_of
from calculations.models import Job, Stream
from calculations.models.jobs import Misfit, Reason
from calculations.models.streams import Control
from calculations.refit.log import DEPTHS
from calculations.resources.setting import Setting
from directories.models import Equipment, Work

_RUNNING = "running"


class Problem:
    """`jobs` and `tasks` go row for row. Work on units that are not in `movable` only takes crew hours."""

    def __init__(self, setting: Setting, jobs: Iterable[Job], movable: Iterable[Equipment]) -> None:
        self.setting = setting
        self.jobs: list[Job] = []
        self.tasks: list[engine.Job] = []
        self.series_cycles: list[int | None] = []
        self._units = {unit.pk: setting.unit(unit) for unit in movable}
        self._places: dict[Hashable, Unit] = {}
        self._streams = Stream.objects.select_related("group").in_bulk()
        self._overridden = {pk for pk, each in self._streams.items() if each.control == Control.OVERRIDDEN}
        self._pricing: dict[int, dict[str, Any]] = {}
        for _key, series in sorted(by_series(jobs).items()):
            self._add(series)
        self.plant = replace(setting.calendar, units=self._places)

    def is_fixed(self, job: Job) -> bool:
        """Issued and overdue work keeps its date, and a follow-up goes where the job before it leads."""
        return (
            bool(job.order_id)
            or job.due_on < self.setting.today
            or job.reason == Reason.FOLLOW_UP
            or job.equipment_id not in self._units
        )

    def _add(self, series: Sequence[Job]) -> None:
        gap, stretch = usual_gap(series), 0
        for job in series:
            # A job that does not count from the one before is free of it.
            stretch += not (job.follows and job.interval_days)
            if job.best_on <= self.setting.last_day:
                self.jobs.append(job)
                self.tasks.append(self._task(job, gap, (job.series, stretch)))
                self.series_cycles.append(series[0].cycle)

    def _task(self, job: Job, gap: int, series: Hashable) -> engine.Job:
        setting, is_fixed = self.setting, self.is_fixed(job)
        due, now = setting.day(job.best_on), self.day_of(job)
        earliest, latest = (setting.day(day) if day else None for day in (job.earliest_on, job.latest_on))
        if not job.interval_days:
            latest = None if job.pinned else due
        elif job.stream_id in self._overridden and not job.pinned and due >= 0:
            latest = due
        if is_fixed:
            earliest = latest = None
        rules = setting.rules_of(job.group_id)
        return engine.Job(
            unit=self._place_of(job),
            element=job.element_id,
            depth=engine.Depth(DEPTHS.get(job.work, engine.Depth.MAINTENANCE)),
            series=series,
            separate=is_fixed or job.pinned or not job.interval_days,
            due=due,
            interval=gap,
            cost=float(job.cost or 0),
            hours=job.hours or 0,
            trade=setting.crew_of(job),
            earliest=earliest,
            latest=latest,
            pinned=now if is_fixed or job.pinned else None,
            previous=None if job.misfit else now,
            needs_shutdown=rules.overhauls_need_shutdown and job.work == Work.OVERHAUL,
            **self._priced(job),
        )

    def _place_of(self, job: Job) -> Hashable:
        """An inspection stops nothing, and nobody can count on sharing a stop with overdue work."""
        unit = self._units.get(job.equipment_id, Unit())
        if job.work not in DEPTHS:
            key, unit = (job.equipment_id, _RUNNING), replace(unit, setup_cost=0)
        else:
            key = (job.equipment_id, f"overdue {job.series}" if job.due_on < self.setting.today else "")
        self._places[key] = unit
        return key

    @staticmethod
    def is_running(place: Any) -> bool:
        return place[1] == _RUNNING

    def _priced(self, job: Job) -> dict[str, Any]:
        if not job.interval_days or (stream := self._streams.get(job.stream_id or 0)) is None:
            return {}
        if stream.pk not in self._pricing:
            self._pricing[stream.pk] = pricing_of(stream, self.setting.rules_of(stream.group_id))
        run = stream.nested_interval or stream.applied_interval
        usage = 1 if stream.group.on_calendar or not run else run / job.interval_days
        return self._pricing[stream.pk] | {"usage": usage}

    def day_of(self, job: Job) -> int:
        """Overdue work counts as done today."""
        return min(max(self.setting.day(job.due_on), 0), self.setting.day(self.setting.last_day))

    def as_planned(self) -> Outcome:
        return evaluate(self.tasks, self.plant, [self.day_of(job) for job in self.jobs])

    def on_best_dates(self) -> Outcome:
        return evaluate(self.tasks, self.plant, [max(task.due, 0) for task in self.tasks])

    def digest(self) -> str:
        """Leaves out the last plan's days, and the laws, which drift by the second as units age."""
        tasks = [
            (job.cycle, replace(task, previous=None, law=None, policy=None))
            for job, task in zip(self.jobs, self.tasks, strict=True)
            if job.reason != Reason.FOLLOW_UP
        ]
        refused = sum(job.misfit == Misfit.PIN_REFUSED for job in self.jobs)
        return hashlib.sha256(repr((self.setting.today, self.plant, tasks, refused)).encode()).hexdigest()
