"""The units in service with their fitted laws, ages and scheduled work: what every forecast starts from."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.engine.arrays import Floats
from calculations.engine.clocks import DAY, MeterClock
from calculations.engine.decision.advice import Basis, Confidence
from calculations.engine.management.deferral import Unattended
from calculations.engine.management.failures import Item, daily_failures
from calculations.models import GroupPlan, Job, Source, StaleMark, Stream
from calculations.refit.cases import Case
from calculations.refit.log import DEPTHS, GroupLog, stream_key
from calculations.reports.scope import Scope
from calculations.schedule.paces import MeterPace, meter_pace
from cmms.text import Text
from cmms.web.display import number
from directories.models import Cost, Equipment, Group

NAMES_LISTED = 5


@dataclass(frozen=True)
class Exposed:
    """One stream's element on one unit."""

    unit: Equipment
    stream: Stream
    case: Case
    item: Item
    age_known: bool

    @property
    def is_bound(self) -> bool:
        """Its law is a deliberately pessimistic bound, and no estimate."""
        return self.stream.advice.basis == Basis.LOWER_BOUND


def includes(job: Job, work: Job | Stream | Cost) -> bool:
    """Doing the job renews what that work renews."""
    if job.work not in DEPTHS or work.work not in DEPTHS:
        return False
    return DEPTHS[job.work] >= DEPTHS[work.work] and job.element_id in (None, work.element_id)


class Outlook:
    """Day 0 is the date of calculation, and `last` is the last day foreseen."""

    def __init__(self, scope: Scope, last: dt.date) -> None:
        self.scope, self.today = scope, GroupPlan.day()
        self.days = (last - self.today).days + 1
        self.units: list[Equipment] = []
        self.exposed: dict[int, list[Exposed]] = defaultdict(list)  # by unit id
        self.lawless: list[Stream] = []
        self.unmetered: list[Group] = []
        self._from_new: dict[tuple[int, float], Floats] = {}
        chosen = set(scope.units.values_list("pk", flat=True))
        for group in Group.objects.filter(pk__in=scope.units.values("group")).select_related("plan"):
            as_of = group.plan.as_of if hasattr(group, "plan") else None
            self._add(GroupLog(group, as_of or timezone.now()), chosen)

    @cached_property
    def jobs(self) -> dict[int, list[Job]]:
        """By unit id, in order of date."""
        by_unit = defaultdict(list)
        for job in self.scope.jobs_among(Job.objects.filter(due_on__lt=self.date(self.days))):
            by_unit[job.equipment_id].append(job)
        return by_unit

    @property
    def everything(self) -> list[Exposed]:
        return [each for of_unit in self.exposed.values() for each in of_unit]

    def date(self, day: int) -> dt.date:
        return self.today + dt.timedelta(day)

    def day(self, date: dt.date) -> int:
        """Overdue work counts as done today."""
        return max(0, (date - self.today).days)

    def unattended(self, exposed: Exposed) -> Unattended:
        key = exposed.stream.pk, exposed.item.usage
        if key not in self._from_new:
            self._from_new[key] = daily_failures(replace(exposed.item, age=0.0), self.days)
        return Unattended(daily_failures(exposed.item, self.days), self._from_new[key])

    def failures(self, exposed: Exposed, unattended: Unattended, jobs: Iterable[Job]) -> Floats:
        """Expected on each day, if those of the unit's jobs are done."""
        daily = unattended.daily(self.day(job.due_on) for job in jobs if includes(job, exposed.stream))
        if exposed.unit.retired_on:
            daily[self.day(exposed.unit.retired_on) :] = 0
        return daily

    def _add(self, log: GroupLog, chosen: set[int]) -> None:
        positions = [at for at in log.in_service if log.units[at].pk in chosen]
        self.units += [log.units[at] for at in positions]
        if not positions:
            return
        if not log.group.on_calendar and log.typical_usage() is None:
            self.unmetered.append(log.group)
            return
        usage = {at: pace.per_day if (pace := _pace(log, at)) else 1.0 for at in positions}
        for stream in log.group.streams.select_related("element"):
            if (law := stream.advice.law) is None:
                self.lawless.append(stream)
                continue
            case = Case(log, stream_key(stream.element_id, stream.work))
            patched = not log.history.rule(case.key).failure_renews
            # A unit whose meter stands still neither ages nor fails.
            for at in (at for at in positions if usage[at] > 0):
                age, known = _age(case, at, usage[at])
                item = Item(law, age, minimal_repair=patched, usage=usage[at])
                self.exposed[log.units[at].pk].append(Exposed(log.units[at], stream, case, item, known))

    def notes(self, used: Sequence[Exposed]) -> list[str]:
        """What was left out for want of a law, and what was assumed for the items `used`."""
        unsure = (e.stream for e in used if e.stream.confidence == Confidence.LOW and not e.is_bound)
        notes = [
            *naming(_("Left out, with too few failures for a fit: %(names)s."), self.lawless),
            *naming(_("Left out, with no meter readings: %(names)s."), self.unmetered),
            *naming(_("These rest on fits of low confidence: %(names)s."), unsure),
        ]
        if count := sum(not each.age_known for each in used):
            message = ngettext(
                "%(count)s item has no renewal on record, so it may be older than is assumed.",
                "%(count)s items have no renewal on record, so they may be older than is assumed.",
                count,
            )
            notes.append(message % {"count": number(count)})
        return notes

    @property
    def warnings(self) -> list[str]:
        behind = _("Some changes are not yet in the fits, and these figures may move.")
        return [behind] if StaleMark.objects.exists() else []


def _pace(log: GroupLog, position: int) -> MeterPace | None:
    return None if log.group.on_calendar else meter_pace(log, position)


def _age(case: Case, position: int, per_day: float) -> tuple[float, bool]:
    """On the date of calculation. An unknown age counts from where the schedule counts."""
    log, history = case.log, case.history
    age, now = float(history.age[position]), log.as_of.timestamp()
    if log.gap and history.age_lost[position]:
        # Unrecorded years are no survival, so it counts from where observation starts again.
        return max(now - log.gap.closes, 0) / DAY * per_day, False
    if np.isnan(age):
        since = history.interval_from[position]
        return float(np.nan_to_num(max(now - since, 0) / DAY * per_day)), bool(
            history.interval_known[position]
        )
    measured_to = log.history.units.observed_until[position]
    if isinstance(log.clock, MeterClock):
        measured_to = np.fmin(measured_to, log.clock.known_until[position])
    return float(max(age, 0) + max(now - measured_to, 0) / DAY * per_day), bool(
        history.interval_known[position]
    )


def naming(message: Text, things: Iterable[Any]) -> list[str]:
    """The message with the first few names filled in, or nothing if there are none."""
    names = list(dict.fromkeys(map(str, things)))
    if more := max(0, len(names) - NAMES_LISTED):
        names[NAMES_LISTED:] = [_("and %(count)s more") % {"count": number(more)}]
    return [message % {"names": "; ".join(names)}] if names else []


def assumed_costs(used: Iterable[Exposed]) -> list[str]:
    assumed = (each.stream for each in used if each.stream.failure_cost_source == Source.ASSUMED)
    return naming(_("The cost of a failure is assumed from that of planned work for: %(names)s."), assumed)
