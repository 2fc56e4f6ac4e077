"""A part is one way in which one unit can fail: a stream's law at that unit's age."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from calculations.engine.decision import Basis
from calculations.engine.laws import Law
from calculations.models import Stream
from calculations.refit.log import DEPTHS
from calculations.residual.caveats import Caveat
from calculations.residual.models import StreamAges
from directories.models import Element, Equipment, Work

FEW_FAILURES = 5
UNKNOWN = (None, None, "")
_BASES = {Basis.LOWER_BOUND: Caveat.PESSIMISTIC, Basis.ENGINEER: Caveat.ESTIMATE}


@dataclass(frozen=True, eq=False)
class Mode:
    """A stream with its units' ages, or an element of which nothing is on record."""

    element: Element | None
    stream: Stream | None = None
    as_of: dt.datetime | None = None
    units: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def law(self) -> Law | None:
        return self.stream.advice.law if self.stream else None

    @property
    def element_id(self) -> int | None:
        return self.element.pk if self.element else None

    @property
    def work(self) -> str:
        return self.stream.work if self.stream else ""

    @property
    def name(self) -> str:
        what = str(self.element or _("Whole unit"))
        return f"{what} · {Work(self.work).label}" if self.work else what

    @property
    def caveats(self) -> list[Caveat]:
        if self.stream is None or self.law is None:
            return [Caveat.NO_LAW]
        early = self.stream.advice.early_failures
        few = Caveat.FEW_FAILURES if self.stream.failures - early < FEW_FAILURES else None
        found = _BASES.get(self.stream.advice.basis, few), Caveat.EARLY_FAILURES if early else None
        return [each for each in found if each]

    def is_renewed_by(self, element_id: int | None, work: str) -> bool:
        if work not in DEPTHS or self.work not in DEPTHS:
            return False
        return DEPTHS[work] >= DEPTHS[self.work] and element_id in (None, self.element_id)

    def on(self, unit: Equipment) -> "Part":
        return Part(unit, self, *self.units.get(str(unit.pk), UNKNOWN))


@dataclass(frozen=True)
class Part:
    unit: Equipment
    mode: Mode
    age: float | None  # on the group's clock
    per_day: float | None
    age_caveat: str

    @property
    def is_known(self) -> bool:
        """A meter that stands still says nothing about the days ahead."""
        return self.mode.law is not None and self.age is not None and bool(self.per_day)

    @property
    def age_text(self) -> str:
        return self.unit.group.span(None if self.age is None else round(self.age, 1))

    @property
    def caveats(self) -> list[Caveat]:
        if self.mode.law is None:
            return [Caveat.NO_LAW]
        if not self.is_known:
            return [Caveat.NO_AGE if self.age is None else Caveat.NO_USAGE]
        return [Caveat(each) for each in (*self.mode.caveats, self.age_caveat) if each]


def modes_of(group_ids: Collection[int]) -> dict[int, list[Mode]]:
    modes = defaultdict(list)
    ages = {each.pk: each for each in StreamAges.objects.filter(stream__group__in=group_ids)}
    for stream in Stream.objects.filter(group__in=group_ids).select_related("element"):
        stored = (own.as_of, own.units) if (own := ages.get(stream.pk)) else (None, {})
        modes[stream.group_id].append(Mode(stream.element, stream, *stored))
    covered = {mode.element_id for listed in modes.values() for mode in listed}
    for element in Element.objects.filter(group__in=group_ids):
        if element.pk not in covered:
            modes[element.group_id].append(Mode(element))
    return {group: modes[group] or [Mode(None)] for group in group_ids}


def parts_of(units: Sequence[Equipment]) -> list[list[Part]]:
    modes = modes_of({unit.group_id for unit in units})
    return [[mode.on(unit) for mode in modes[unit.group_id]] for unit in units]
