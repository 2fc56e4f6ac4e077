"""Parts in order of their chance of failing soon."""

import datetime as dt
import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from django.db.models import QuerySet
from django.utils import timezone

from calculations.engine.arrays import Floats
from calculations.engine.residual import failure_chance, mean_residual_life, residual_quantile
from calculations.models import Job
from calculations.residual.parts import UNKNOWN, Mode, Part, modes_of
from cmms.web.display import NO_DATA, percent
from directories.models import Equipment
from repaircards.meters.latest import in_service


def chance_text(chance: float | None) -> str:
    """No fitted law supports "0%" or "100%"."""
    if chance is None or 1e-4 <= chance <= 0.99:
        return percent(chance)
    return f"< {percent(1e-4)}" if chance < 0.5 else f"> {percent(0.99)}"


@dataclass(frozen=True)
class Prospect:
    """If no work is done meanwhile. Lives are on the group's clock, and None is unknown."""

    part: Part
    chance: float | None = None
    mean_life: float | None = None
    quantile_life: float | None = None
    next_work_on: dt.date | None = None

    @property
    def chance_text(self) -> str:
        return chance_text(self.chance)

    @property
    def is_overdue(self) -> bool:
        return self.next_work_on is not None and self.next_work_on < timezone.localdate()

    @property
    def lives(self) -> list[tuple[str, float | None]]:
        """The quantile and the mean in words, each with its length in days if the clock is a meter."""
        group, per_day = self.part.unit.group, self.part.per_day
        return [
            (group.span(life), life / per_day if per_day and not group.on_calendar else None)
            if life is not None
            else (NO_DATA, None)
            for life in (self.quantile_life, self.mean_life)
        ]


class Ranking:
    """A sequence for a paginator: all chances are worked out at once, and the rest only for a slice."""

    def __init__(
        self, units: QuerySet[Equipment], days: int, quantile: float, only_unknown: bool = False
    ) -> None:
        self.quantile, members = quantile, defaultdict(list)
        for pk, group in in_service(units).values_list("pk", "group"):
            members[group].append(pk)
        listed = [(mode, members[group]) for group, modes in modes_of(members).items() for mode in modes]
        self.as_of = min((mode.as_of for mode, _ids in listed if mode.as_of), default=None)
        self._modes = [mode for mode, ids in listed for _pk in ids]
        self._units = [pk for _mode, ids in listed for pk in ids]
        self._chances = np.concatenate([[], *(_chances(mode, ids, days) for mode, ids in listed)])
        self.unknown = int(np.isnan(self._chances).sum())
        self._order = np.argsort(-self._chances, kind="stable")  # the unknown come last
        if only_unknown:
            self._order = self._order[len(self._order) - self.unknown :]

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, chosen: slice) -> list[Prospect]:
        rows = self._order[chosen].tolist()
        ids = {self._units[row] for row in rows}
        units, jobs = Equipment.objects.select_related("group").in_bulk(ids), defaultdict(list)
        planned = Job.objects.filter(equipment__in=ids, is_next=True).order_by("due_on")
        for unit, element, work, day in planned.values_list("equipment", "element", "work", "due_on"):
            jobs[unit].append((element, work, day))
        prospects = []
        for row in rows:
            part = self._modes[row].on(units[self._units[row]])
            dates = (
                day for element, work, day in jobs[part.unit.pk] if part.mode.is_renewed_by(element, work)
            )
            prospects.append(self._prospect(part, float(self._chances[row]), next(dates, None)))
        return prospects

    def _prospect(self, part: Part, chance: float, next_work_on: dt.date | None) -> Prospect:
        law, age = part.mode.law, part.age
        if law is None or age is None:
            return Prospect(part, next_work_on=next_work_on)
        mean_life, quantile_life = mean_residual_life(law, age), residual_quantile(law, age, self.quantile)
        figures = chance, float(mean_life), float(quantile_life)
        known, mean, quantile = (each if math.isfinite(each) else None for each in figures)
        return Prospect(part, known, mean, quantile, next_work_on)


def _chances(mode: Mode, unit_ids: list[int], days: int) -> Floats:
    chances = np.full(len(unit_ids), np.nan)
    if mode.law is not None:
        ages, per_day = np.array([mode.units.get(str(pk), UNKNOWN)[:2] for pk in unit_ids], dtype=float).T
        known = np.isfinite(ages) & (per_day > 0)
        chances[known] = failure_chance(mode.law, ages[known], per_day[known] * days)
    return chances
