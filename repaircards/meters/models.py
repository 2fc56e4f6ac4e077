import math
from collections.abc import Iterable
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.records.indexes import TextIndex
from cmms.text import Text
from cmms.web.display import as_text, number
from directories.models import AtLocation, Element, Equipment, PlanInput, Work
from directories.models.base import plausible_year
from directories.models.equipment import foreign_element
from repaircards.models import WorkOrder
from repaircards.models.cards import CLOCK_SKEW

STALE_AFTER_DAYS = 35  # a monthly round, a few days late
MOST_CORRECTED = 3  # so that a slip in a correction cannot set a meter's whole history aside
SUSPECT_LEAP = 5  # a digit too many multiplies a count by about 10
HOUR_UNITS = ("h", "hr", "hrs", "hour", "hours")


def measurable(value: float) -> None:
    if not (math.isfinite(value) and abs(value) <= 1e15):
        raise ValidationError(_("Enter a number between -1e15 and 1e15."))


def _figure(label: Text, help_text: Text = "") -> Any:
    return models.FloatField(label, null=True, blank=True, validators=[measurable], help_text=help_text)


def unit_of(equipment: Equipment, meter: "Meter | None") -> str:
    if meter:
        return meter.unit
    return "" if equipment.group.on_calendar else equipment.group.clock


def with_unit(value: float, unit: str) -> str:
    return f"{number(value, 9)} {unit}".strip()


class Meter(AtLocation, PlanInput):
    """A further meter of a unit. Its main meter, which a group's clock runs on, needs no record."""

    class Kind(models.TextChoices):
        USAGE = "usage", _("Usage: only counts up")
        CONDITION = "condition", _("Condition: rises and falls")

    key_field = "name"
    narrowed_by = {"element": "equipment"}

    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="meters", verbose_name=_("unit"))
    name = models.CharField(_("name"), max_length=100)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    unit = models.CharField(_("measured in"), max_length=30, help_text=_("Such as starts, mm/s or °C."))
    stale_after_days = models.PositiveIntegerField(
        _("days until a reading is stale"),
        default=STALE_AFTER_DAYS,
        validators=[MinValueValidator(1), MaxValueValidator(3660)],
    )
    lower_limit = _figure(_("lower limit"))
    upper_limit = _figure(_("upper limit"))
    work = models.CharField(_("work"), max_length=20, choices=Work, default=Work.INSPECTION)
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("element")
    )
    template = models.ForeignKey(
        "repaircards.JobTemplate",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("job template"),
    )

    class Meta:
        ordering = ["equipment__serial", "name"]
        constraints = [models.UniqueConstraint(fields=["equipment", "name"], name="one_meter_per_name")]
        verbose_name = _("meter")
        verbose_name_plural = _("meters")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def choices_for(cls, user: User | None, owner: Any = None) -> models.QuerySet[Self]:
        meters = cls.visible_to(user)
        return meters if owner is None else meters.filter(equipment=owner)

    def namesakes(self) -> models.QuerySet[Self]:
        return super().namesakes().filter(equipment=self.equipment_id)

    def group_ids(self) -> Iterable[int]:
        return [self.equipment.group_id] if self.kind == self.Kind.USAGE else []

    def limit_passed(self, value: float) -> float | None:
        if self.upper_limit is not None and value > self.upper_limit:
            return self.upper_limit
        return self.lower_limit if self.lower_limit is not None and value < self.lower_limit else None

    def problems(self) -> dict[str, Any]:
        problems = foreign_element(self.element, self.equipment.group_id if self.equipment_id else None)
        limits = [limit for limit in (self.lower_limit, self.upper_limit) if limit is not None]
        if limits and self.kind == self.Kind.USAGE:
            problems["kind"] = _("Only a condition meter has limits. For work by usage, add a fixed plan.")
        if len(limits) == 2 and limits[0] >= limits[1]:
            problems["upper_limit"] = _("The upper limit must be above the lower one.")
        if (stored := self.stored()) and stored.readings.exists():
            for name in ("equipment", "kind"):
                if self.serializable_value(name) != stored.serializable_value(name):
                    problems[name] = _("This cannot change once the meter has readings. Add a new meter.")
        return problems


class Reading(AtLocation, PlanInput):
    class Event(models.TextChoices):
        ROLLOVER = "rollover", _("Rollover: the counter passed its end and began again")
        REPLACEMENT = "replacement", _("Replacement: the meter was changed or reset just now")
        CORRECTION = "correction", _("Correction: the higher reading before this was wrong")

    RESTARTS = (Event.ROLLOVER, Event.REPLACEMENT)
    narrowed_by = {"meter": "equipment"}

    equipment = models.ForeignKey(
        Equipment, models.PROTECT, related_name="readings", verbose_name=_("unit"), db_index=False
    )
    meter = models.ForeignKey(
        Meter, models.PROTECT, null=True, blank=True, related_name="readings", verbose_name=_("meter")
    )
    read_at = models.DateTimeField(_("read at"), validators=[plausible_year])
    value = models.FloatField(_("value"), validators=[measurable])
    event = models.CharField(_("what happened"), max_length=20, choices=Event, blank=True)
    counted_to = _figure(
        _("the old count ended at"),
        _("For a rollover, where the counter turns to 0. For a replacement, the old meter's last value."),
    )
    disregarded = models.BooleanField(
        _("disregarded"),
        default=False,
        help_text=_("A wrong reading stays on record and counts for nothing."),
    )
    note = models.CharField(_("note"), max_length=200, blank=True)
    order = models.ForeignKey(
        WorkOrder,
        models.SET_NULL,
        null=True,
        blank=True,
        editable=False,
        related_name="readings",
        verbose_name=_("work order"),
    )

    class Meta:
        ordering = ["-read_at", "-id"]
        indexes = [
            models.Index(fields=["equipment", "meter", "read_at"]),
            models.Index(fields=["read_at", "id"]),
            TextIndex(fields=["note"], name="reading_text"),
        ]
        verbose_name = _("reading")
        verbose_name_plural = _("readings")

    def __str__(self) -> str:
        return f"{self.value_text} · {self.equipment.serial} · {as_text(self.read_at)}"

    @property
    def value_text(self) -> str:
        return with_unit(self.value, unit_of(self.equipment, self.meter))

    @property
    def is_usage(self) -> bool:
        return self.meter is None or self.meter.kind == Meter.Kind.USAGE

    def group_ids(self) -> Iterable[int]:
        return [self.equipment.group_id] if self.is_usage else []

    def _others(self) -> models.QuerySet["Reading"]:
        same_meter = Reading.objects.filter(equipment=self.equipment_id, meter=self.meter_id)
        return same_meter.filter(disregarded=False).exclude(pk=self.pk)

    def _comes_after(self) -> Q:
        """Of two readings at one time, the one entered later is the later."""
        after = Q(read_at__gt=self.read_at)
        return after | Q(read_at=self.read_at, pk__gt=self.pk) if self.pk else after

    def earlier(self) -> models.QuerySet["Reading"]:
        """Nearest first, as is `later`."""
        return self._others().filter(read_at__lte=self.read_at).exclude(self._comes_after())

    def later(self) -> models.QuerySet["Reading"]:
        return self._others().filter(self._comes_after(), read_at__gte=self.read_at).reverse()

    def corrects(self) -> list["Reading"]:
        """The readings that this one says were wrong."""
        wrong: list[Reading] = []
        if self.event == self.Event.CORRECTION and not self.disregarded:
            for reading in self.earlier()[:MOST_CORRECTED]:
                if reading.value <= self.value or reading.event in self.RESTARTS:
                    break
                wrong.append(reading)
        return wrong

    def follows(self, before: "Reading") -> bool:
        """The counter can have gone from that reading to this."""
        return before.value <= (self.value if self.counted_to is None else self.counted_to)

    def leaps_from(self, before: "Reading") -> bool:
        """As a digit too many does to a count."""
        return self.is_usage and self.value > SUSPECT_LEAP * before.value

    def outruns_time_since(self, before: "Reading") -> bool:
        """An hour meter that gained far more than time has passed. The margin allows for rough dates."""
        if (
            self.event
            or not self.is_usage
            or unit_of(self.equipment, self.meter).casefold() not in HOUR_UNITS
        ):
            return False
        return self.value - before.value > 2 * (self.read_at - before.read_at).total_seconds() / 3600 + 7 * 24

    def problems(self) -> dict[str, Any]:
        if not (self.equipment_id and self.read_at and isinstance(self.value, int | float)):
            return {}
        return self.own_problems() or self._sequence_problems()

    def own_problems(self) -> dict[str, Any]:
        problems: dict[str, Any] = {}
        if self.meter and self.meter.equipment_id != self.equipment_id:
            problems["meter"] = _("This meter belongs to another unit.")
        if self.read_at > timezone.now() + CLOCK_SKEW:
            problems["read_at"] = _("This is in the future; a reading records what a meter showed.")
        if self.is_usage and self.value < 0:
            problems["value"] = _("A usage meter cannot read less than zero.")
        if self.event and not self.is_usage:
            problems["event"] = _("A condition meter may rise and fall, so this does not apply to it.")
        elif self.event in self.RESTARTS and self.counted_to is None:
            problems["counted_to"] = _("Say where the old count ended, so that no usage is lost.")
        elif self.event not in self.RESTARTS and self.counted_to is not None:
            problems["counted_to"] = _("This goes only with a rollover or a replacement.")
        elif self.counted_to is not None and self.counted_to < 0:
            problems["counted_to"] = _("A usage meter cannot read less than zero.")
        elif self.event == self.Event.ROLLOVER and self.value >= self.counted_to:
            problems["counted_to"] = _("A counter turns to 0 at a value above any that it shows.")
        return problems

    def _sequence_problems(self) -> dict[str, Any]:
        stored = self.stored()
        if self.disregarded:
            return stored.gap_problems() if stored else {}
        if not self.event and self._others().filter(read_at=self.read_at, event="").exists():
            return {"read_at": _("This meter already has a reading at that time. Edit that one instead.")}
        if not self.is_usage:
            return {}
        before, after = self.earlier()[len(self.corrects()) :].first(), self.later().first()
        if before and not self.follows(before):
            message = _(
                "This is below %(value)s, read on %(date)s. If the meter rolled over, was replaced or was "
                "misread then, say so under “What happened” (event)."
            )
            return {"value" if self.counted_to is None else "counted_to": message % before._names()}
        if after and not after.follows(self) and not self.is_corrected_by(after):
            message = _("This is above the next reading, %(value)s on %(date)s. Check both.")
            return {"value": message % after._names()}
        stays = stored and (stored.earlier().first(), stored.later().first()) == (before, after)
        return stored.gap_problems() if stored and not stays and not self.corrects() else {}

    def is_corrected_by(self, after: "Reading") -> bool:
        return after.event == self.Event.CORRECTION and not self.event and self.value > after.value

    def gap_problems(self) -> dict[str, Any]:
        """Whether the readings on both sides still agree without this one."""
        if self.is_usage and not self.disregarded:
            before, after = self.earlier().first(), self.later().first()
            if before and after and not after.follows(before):
                message = _("Without this reading here, the drop to %(value)s on %(date)s is unexplained.")
                return {"event": message % after._names()}
        return {}

    def _names(self) -> dict[str, str]:
        return {"value": self.value_text, "date": as_text(self.read_at)}
