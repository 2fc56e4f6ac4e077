"""Where each meter stands, and which are overdue for a reading."""

import datetime as dt
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.urls import reverse
from django.utils import timezone

from directories.models import Equipment
from directories.models.equipment import CALENDAR
from repaircards.meters.models import STALE_AFTER_DAYS, Meter, Reading, unit_of, with_unit


def is_stale(read_at: dt.datetime | None, now: dt.datetime, days: int = STALE_AFTER_DAYS) -> bool:
    return read_at is None or now - read_at > dt.timedelta(days=days)


@dataclass(frozen=True)
class Latest:
    equipment: Equipment
    meter: Meter | None  # None for the main meter
    read_at: dt.datetime | None
    value: float | None

    @property
    def unit(self) -> str:
        return unit_of(self.equipment, self.meter)

    @property
    def value_text(self) -> str:
        return "" if self.value is None else with_unit(self.value, self.unit)

    @property
    def stale(self) -> bool:
        days = self.meter.stale_after_days if self.meter else STALE_AFTER_DAYS
        return is_stale(self.read_at, timezone.now(), days)

    @property
    def out_of_limits(self) -> bool:
        return bool(self.meter and self.value is not None and self.meter.limit_passed(self.value) is not None)

    @property
    def query(self) -> str:
        """Names this meter to the list of readings, and to the form for a new one."""
        return urlencode({"equipment": self.equipment.serial} | ({"meter": self.meter} if self.meter else {}))

    @property
    def add_url(self) -> str:
        return f"{reverse('readings-add')}?{self.query}"


def in_service(units: QuerySet[Equipment]) -> QuerySet[Equipment]:
    return units.exclude(retired_on__lte=timezone.localdate())


def latest_readings(units: QuerySet[Equipment]) -> list[Latest]:
    """Of the units in service. Those that need attention come first."""
    units, counted = in_service(units), Reading.objects.filter(disregarded=False)

    def with_last(records: QuerySet, readings: QuerySet[Reading]) -> Any:
        return records.annotate(
            **{name: Subquery(readings.values(name)[:1]) for name in ("read_at", "value")}
        )

    main = counted.filter(equipment=OuterRef("pk"), meter=None)
    metered = units.filter(~Q(group__clock=CALENDAR) | Exists(main)).select_related("group")
    named = Meter.objects.filter(equipment__in=units).select_related("equipment")
    of_meter = counted.filter(equipment=OuterRef("equipment"), meter=OuterRef("pk"))
    found = [Latest(unit, None, unit.read_at, unit.value) for unit in with_last(metered, main)]
    found += [
        Latest(meter.equipment, meter, meter.read_at, meter.value) for meter in with_last(named, of_meter)
    ]
    return sorted(found, key=lambda each: (not each.out_of_limits, not each.stale, each.equipment.serial))
