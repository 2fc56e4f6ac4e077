"""The cost of the scheduled work and of the failures left, with all of the work or the best part of it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.engine.arrays import Floats
from calculations.engine.management import budget
from calculations.engine.management.deferral import risks_removed
from calculations.models import Job, Stream
from calculations.refit.cases import Case
from calculations.risk.outlook import Exposed, Outlook, includes
from directories.models import Cost

SOLVER_SECONDS = 5.0


class Standing(models.TextChoices):
    STATUTORY = "statutory", _("Mandatory: statutory or safety limit")
    FIXED = "fixed_plan", _("Mandatory: fixed plan")
    ISSUED = "issued", _("Already issued")
    UNJUDGED = "unjudged", _("Kept: its risk is not known")
    CHOSEN = "chosen", _("Funded")
    DEFERRED = "deferred", _("Deferred")


@dataclass
class Candidate:
    job: Job
    standing: Standing
    risk: float | None = None  # the cost of failures that it avoids in the period

    @property
    def cost(self) -> float:
        return float(self.job.cost or 0)

    @property
    def is_optional(self) -> bool:
        return self.standing in (Standing.CHOSEN, Standing.DEFERRED)


@dataclass(frozen=True)
class Losses:
    """One stream's failures on all units in the scope."""

    case: Case
    stream: Stream
    daily: Floats  # from the first day of the period

    @property
    def failures(self) -> float:
        return float(self.daily.sum())

    @property
    def cost(self) -> float:
        return self.failures * self.stream.failure_cost

    def exposure(self) -> budget.Exposure:
        log = self.case.log
        booked = log.card_costs[
            log.history.events_of(self.case.key) & log.events.failed & (log.card_costs > 0)
        ]
        variation = float(booked.std(ddof=1) / booked.mean()) if len(booked) > 2 else 0.0
        return budget.Exposure(
            self.failures, self.stream.failure_cost, self.stream.failures, round(variation, 3)
        )


class Forecast:
    """From `first` to the outlook's last day. Work due before `first` is taken as done."""

    def __init__(self, outlook: Outlook, first: dt.date) -> None:
        self.outlook, self.start = outlook, outlook.day(first)
        priced = [each for each in outlook.everything if each.stream.has_money]
        self.estimated = [each for each in priced if not each.is_bound]
        self.bounded = [each for each in priced if each.is_bound]
        self._alone = {id(each): outlook.unattended(each) for each in priced}
        self._limited = defaultdict(list)
        for row in Cost.objects.exclude(max_interval=None, max_failure_probability=None):
            self._limited[row.group_id].append(row)
        listed = [candidate for jobs in outlook.jobs.values() for candidate in self._candidates(jobs)]
        self.candidates = sorted(listed, key=lambda each: (each.job.due_on, each.job.equipment.serial))

    def _estimated_on(self, unit_id: int) -> list[Exposed]:
        return [
            each
            for each in self.outlook.exposed.get(unit_id, [])
            if each.stream.has_money and not each.is_bound
        ]

    def _candidates(self, jobs: Sequence[Job]) -> list[Candidate]:
        """Of one unit."""
        due = [job for job in jobs if self.outlook.day(job.due_on) >= self.start]
        if not due:
            return []
        judged = {each.stream.pk for each in self._estimated_on(due[0].equipment_id)}
        fixed = list({job.plan_id: job for job in jobs if job.plan_id}.values())

        def standing(job: Job) -> Standing:
            # Deep work stands in the schedule for the lesser work that it includes, and so inherits its duty.
            rows = self._limited[job.group_id]
            if any(
                includes(job, row) or (row.element_id, row.work) == (job.element_id, job.work) for row in rows
            ):
                return Standing.STATUTORY
            if job.plan_id or any(includes(job, other) for other in fixed):
                return Standing.FIXED
            if job.order_id:
                return Standing.ISSUED
            return Standing.CHOSEN if job.stream_id in judged and job.cost is not None else Standing.UNJUDGED

        return [Candidate(job, standing(job)) for job in due]

    def weigh(self) -> None:
        """Give each optional job the risk that it removes."""
        optional = {each.job.pk: each for each in self.candidates if each.is_optional}
        for unit_id in {each.job.equipment_id for each in optional.values()}:
            jobs, exposed = self.outlook.jobs[unit_id], self._estimated_on(unit_id)
            risks = risks_removed(
                [(self._alone[id(each)], each.stream.failure_cost) for each in exposed],
                np.array([[includes(job, each.stream) for job in jobs] for each in exposed]),
                np.array([self.outlook.day(job.due_on) for job in jobs]),
                np.array([float(job.cost or 0) for job in jobs]),
                np.array([job.pk not in optional for job in jobs]),
            )
            for job, risk in zip(jobs, risks.tolist(), strict=True):
                if job.pk in optional:
                    optional[job.pk].risk = risk

    def _choices(self) -> tuple[list[float], list[float], list[bool]]:
        each = self.candidates
        return [c.cost for c in each], [c.risk or 0.0 for c in each], [not c.is_optional for c in each]

    def curve(self) -> budget.RiskCurve:
        return budget.risk_curve(*self._choices())

    def cut_to(self, money: float) -> budget.Selection | None:
        """Defer what the money does not reach, once the jobs are weighed. None if it pays for everything."""
        if not self.candidates or money >= round(sum(each.cost for each in self.candidates), 2):
            return None
        selection = budget.choose_work(*self._choices(), money, SOLVER_SECONDS)
        for candidate, chosen in zip(self.candidates, selection.chosen, strict=True):
            if not chosen:
                candidate.standing = Standing.DEFERRED
        return selection

    @property
    def funded(self) -> list[Candidate]:
        return [each for each in self.candidates if each.standing != Standing.DEFERRED]

    def losses(self, exposed: Sequence[Exposed]) -> list[Losses]:
        """With the work that is funded as things stand."""
        deferred = {each.job.pk for each in self.candidates if each.standing == Standing.DEFERRED}
        streams: dict[int, Losses] = {}
        for each in exposed:
            jobs = (job for job in self.outlook.jobs.get(each.unit.pk, []) if job.pk not in deferred)
            daily = self.outlook.failures(each, self._alone[id(each)], jobs)[self.start :]
            streams.setdefault(each.stream.pk, Losses(each.case, each.stream, np.zeros(len(daily)))).daily[
                :
            ] += daily
        return list(streams.values())


@dataclass(frozen=True)
class Outcome:
    """The money, for one choice of work. A figure is None where nothing in it has a price."""

    work: Sequence[Candidate]
    losses: Sequence[Losses]

    @classmethod
    def of(cls, forecast: Forecast) -> "Outcome":
        return cls(forecast.funded, forecast.losses(forecast.estimated))

    @property
    def planned_cost(self) -> float | None:
        costs = [each.cost for each in self.work if each.job.cost is not None]
        return sum(costs) if costs or (self.losses and not self.work) else None

    @property
    def failures(self) -> float | None:
        return sum(each.failures for each in self.losses) if self.losses else None

    @property
    def failure_cost(self) -> float | None:
        return sum(each.cost for each in self.losses) if self.losses else None

    @property
    def total(self) -> float | None:
        known = [cost for cost in (self.planned_cost, self.failure_cost) if cost is not None]
        return sum(known) if known else None

    @cached_property
    def spread(self) -> budget.Forecast | None:
        exposures = [each.exposure() for each in self.losses]
        return budget.forecast_cost(self.planned_cost or 0.0, exposures) if exposures else None
