"""A system's real units on a given day, as the engine takes them."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, replace
from statistics import fmean, median

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.engine.missions import system as engine
from calculations.missions.models import System
from calculations.models import Job, Source
from calculations.residual.parts import Part, parts_of
from cmms.days import start_of
from directories.models import Equipment, Strategy
from repaircards.models import WorkOrder

_RENEWED_BY_FAILURE = (Strategy.AGE, Strategy.READINESS, Strategy.BLOCK)

Planned = Job | WorkOrder


@dataclass(frozen=True)
class Item:
    """A part as it will stand on the day. Its `per_day` is its pace from then on."""

    part: Part
    neglected_age: float | None  # should the planned work not be done
    renewed_age: float  # should it be replaced for the mission
    planned: Planned | None  # the last work before the day that renews it

    @property
    def cost(self) -> float | None:
        stream = self.part.mode.stream
        return stream.planned_cost if stream and stream.planned_cost_source != Source.ASSUMED else None


class Fleet:
    """With `work_on`, the day on which replacements would be made, work planned before `day` counts."""

    def __init__(
        self, system: System, day: dt.date, usage_per_day: float | None, work_on: dt.date | None = None
    ) -> None:
        self.system, self.day, self.work_on = system, day, work_on or day
        self.units = [unit for unit in system.equipment() if not unit.retired_on or unit.retired_on > day]
        self.needed = system.needed or max(len(self.units), 1)
        parts = parts_of(self.units)
        planned = _planned_before(day, self.units) if work_on else {}
        items = [
            [self._item(part, pace, planned.get(part.unit.pk, [])) for part in own]
            for own, pace in zip(parts, self._paces(parts, usage_per_day), strict=True)
        ]
        self.known = [[item for item in own if item.part.is_known] for own in items]
        self.unknown = [item for own in items for item in own if not item.part.is_known]

    def _paces(self, parts: list[list[Part]], stated: float | None) -> list[float | None]:
        """A unit that has been waiting will work as hard as those whose place it takes."""
        recent = [max(part.per_day or 0.0 for part in own) for own in parts]
        working = defaultdict(list)
        for unit, pace in zip(self.units[: self.needed], recent, strict=False):
            if pace:
                working[unit.group.clock].append(pace)
        paces: list[float | None] = []
        for position, (unit, pace) in enumerate(zip(self.units, recent, strict=True)):
            if unit.group.on_calendar:
                paces.append(1.0)
            elif position >= self.needed or not pace:
                paces.append(stated or max(pace, fmean(working[unit.group.clock] or [0])) or None)
            else:
                paces.append(stated or pace)
        return paces

    def _item(self, part: Part, pace: float | None, planned: list[Planned]) -> Item:
        mode, today, per_day = part.mode, timezone.localdate(), part.per_day or 0.0
        age = neglected = None
        if part.age is not None and mode.as_of:
            ahead = (start_of(self.day) - mode.as_of) / dt.timedelta(1)
            age = neglected = part.age + per_day * max(ahead, 0)
        renewals = [each for each in planned if mode.is_renewed_by(each.element_id, work_of(each))]
        last = max(renewals, key=lambda each: each.due_on or today, default=None)
        if last:
            age = per_day * (self.day - max(last.due_on or today, today)).days
            part = replace(part, age_caveat="")
        renewed_age = per_day * (self.day - self.work_on).days
        return Item(replace(part, age=age, per_day=pace), neglected, renewed_age, last)

    @property
    def items(self) -> list[Item]:
        return [item for own in self.known for item in own]

    @property
    def obstacle(self) -> str:
        """Why no risk can be given."""
        if len(self.units) < self.needed:
            message = _("The system needs %(needed)d units, and only %(count)d will be in service.")
            return message % {"needed": self.needed, "count": len(self.units)}
        if blank := [unit.serial for unit, own in zip(self.units, self.known, strict=True) if not own]:
            message = _(
                "No element of %(units)s has both a law of life and a known age. Record the last renewals or "
                "meter readings, or enter expected lives on the repair costs."
            )
            return message % {"units": ", ".join(blank[:10]) + (", …" if blank[10:] else "")}
        return ""

    def model(self, *, neglected: bool = False, redo_planned: bool = False) -> engine.System:
        """Only the known parts. One with planned work is not replaced again, unless `redo_planned`."""
        usual_cost = median([item.cost for item in self.items if item.cost] or [1.0])
        units = []
        for own in self.known:
            elements = []
            for item in own:
                mode, age, pace = item.part.mode, item.part.age, item.part.per_day
                if mode.law is None or mode.stream is None or age is None or pace is None:
                    raise ValueError(f"{mode.name} of {item.part.unit} is not known")
                includes = [
                    position
                    for position, other in enumerate(own)
                    if other is not item and other.part.mode.is_renewed_by(mode.element_id, mode.work)
                ]
                elements.append(
                    engine.Element(
                        mode.law,
                        (item.neglected_age or age) if neglected else age,
                        cost=mode.stream.planned_cost if mode.stream.has_money else usual_cost,
                        pace=pace,
                        renewed_age=age if item.planned and not redo_planned else item.renewed_age,
                        includes=tuple(includes),
                        patched=mode.stream.strategy not in _RENEWED_BY_FAILURE,
                    )
                )
            units.append(elements)
        return engine.System(units, self.needed, engine.Reserve(self.system.reserve))


def work_of(planned: Planned) -> str:
    return planned.work if isinstance(planned, Job) else planned.kind


def _planned_before(day: dt.date, units: list[Equipment]) -> dict[int, list[Planned]]:
    """Orders are read for themselves, because the schedule shows one only after the next refit."""
    orders = WorkOrder.objects.filter(status__in=WorkOrder.UNFINISHED)
    planned = defaultdict(list)
    for records in (orders, Job.objects.filter(order=None)):
        for each in records.filter(equipment__in=units, due_on__lt=day).select_related(
            "equipment", "element"
        ):
            planned[each.equipment_id].append(each)
    return planned
