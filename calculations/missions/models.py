import datetime as dt
import re
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.schedule.due import Period, Repeat
from cmms.accounts.models import User
from cmms.models import Record
from cmms.records.keys import find
from cmms.text import Text
from cmms.web.display import percent
from directories.models import Equipment
from directories.models.base import plausible_year, positive
from directories.models.equipment import CALENDAR
from directories.models.locations import locations_open_to
from repaircards.models import WorkOrder

MOST_UNITS, MOST_SPARES = 500, 20
LONGEST_MISSION = 3650  # days


def between(least: float, most: float) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def risk_field(**options: Any) -> Any:
    return models.FloatField(
        _("acceptable risk"),
        validators=[positive, *between(1e-6, 0.99)],
        help_text=_("The chance that more units fail in a mission than there are spares: 0.05 allows 5%."),
        **options,
    )


def usage_field() -> Any:
    return models.FloatField(
        _("usage a day"),
        null=True,
        blank=True,
        validators=[positive, MaxValueValidator(1e9)],
        help_text=_("For units on a meter, in its unit. If left empty, each unit's recent usage."),
    )


def units_named(serials: str, user: User | None) -> list[Equipment]:
    """One serial to a line. A line that is no serial may hold several, between commas or semicolons."""
    lines = [line.strip() for line in serials.splitlines() if line.strip()]
    exact = Equipment.visible_to(user).in_bulk(lines[:MOST_UNITS], field_name="serial")
    names = [
        name.strip()
        for line in lines
        for name in ([line] if line in exact else re.split("[,;]", line))
        if name.strip()
    ]
    if len(names) > MOST_UNITS:
        raise ValidationError(_("A system can have up to %(most)d units.") % {"most": MOST_UNITS})
    units = [exact.get(name) or find(Equipment, name, user) for name in names]
    if twice := next((unit for index, unit in enumerate(units) if unit in units[:index]), None):
        raise ValidationError(_("“%(serial)s” is listed twice.") % {"serial": twice.serial})
    return units


class System(Record):
    """Units that do one job together. It is seen only by those who may see all of them."""

    class Reserve(models.TextChoices):
        HOT = "hot", _("Hot: they run, and wear, beside the others")
        COLD = "cold", _("Cold: they wait unused until one fails")

    key_field = "name"

    name = models.CharField(_("name"), max_length=200, unique=True)
    # What people write, and what history and files show. `members` follows it.
    units = models.TextField(_("units"), help_text=_("Serials, one to a line, with the spares last."))
    needed = models.PositiveIntegerField(
        _("units needed"),
        null=True,
        blank=True,
        validators=between(1, MOST_UNITS),
        help_text=_("The rest are spares. If left empty, all are needed."),
    )
    reserve = models.CharField(_("spares"), max_length=10, choices=Reserve, default=Reserve.HOT)

    class Meta:
        ordering = ["name"]
        verbose_name = _("system")
        verbose_name_plural = _("systems")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        units = units_named(self.units, None)
        self.units = "\n".join(unit.serial for unit in units)
        with transaction.atomic():
            super().save(*args, **kwargs)
            self.members.all().delete()
            Member.objects.bulk_create(Member(system=self, equipment=unit) for unit in units)

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        if locations_open_to(user) is None:
            return super().visible_to(user)
        hidden = Member.objects.exclude(equipment__in=Equipment.visible_to(user))
        return super().visible_to(user).exclude(pk__in=hidden.values("system"))

    def problems(self) -> dict[str, Any]:
        try:
            count = len(units_named(self.units, None))
        except ValidationError as refusal:
            return {"units": refusal.messages}
        if not count:
            return {"units": _("Name at least one unit.")} if self.units else {}
        if self.needed and self.needed > count:
            return {"needed": _("The system has only %(count)d units.") % {"count": count}}
        if self.needed and count - self.needed > MOST_SPARES:
            return {"needed": _("A system can have up to %(most)d spares.") % {"most": MOST_SPARES}}
        return {}

    @property
    def layout(self) -> Text:
        count = len(self.units.splitlines())
        counts = {"needed": self.needed or count, "spares": count - (self.needed or count)}
        if not counts["spares"]:
            return _("%(needed)d needed, no spare") % counts
        if self.reserve == self.Reserve.COLD:
            return _("%(needed)d needed, %(spares)d in cold reserve") % counts
        return _("%(needed)d needed, %(spares)d in hot reserve") % counts

    def equipment(self) -> list[Equipment]:
        return [member.equipment for member in self.members.select_related("equipment__group")]


class Member(models.Model):
    system = models.ForeignKey(System, models.CASCADE, related_name="members")
    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]
        verbose_name = _("system")  # as the reason why a unit cannot be deleted
        verbose_name_plural = _("systems")


class OfSystem(Record):
    system = models.ForeignKey(System, models.PROTECT, related_name="%(class)ss", verbose_name=_("system"))
    usage_per_day = usage_field()

    class Meta:
        abstract = True

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        return super().visible_to(user).filter(system__in=System.visible_to(user))

    def problems(self) -> dict[str, Any]:
        if not (self.system_id and self.usage_per_day):
            return {}
        clocks = {unit.group.clock for unit in self.system.equipment()} - {CALENDAR}
        message = _("This needs a system whose metered units all count the same thing. Leave it empty.")
        return {} if len(clocks) == 1 else {"usage_per_day": message}


class Mission(OfSystem):
    """A stretch that a system must last."""

    class Order(models.TextChoices):
        RISK = "risk", _("By risk removed for the money")
        QUANTILE = "quantile", _("By shortest residual life")

    name = models.CharField(_("name"), max_length=100)
    starts_on = models.DateField(_("starts on"), validators=[plausible_year])
    days = models.PositiveIntegerField(_("length in days"), validators=between(1, LONGEST_MISSION))
    risk = risk_field()
    order = models.CharField(_("choose replacements"), max_length=10, choices=Order, default=Order.RISK)
    lead_days = models.PositiveIntegerField(_("days before the start"), default=3, validators=between(1, 365))
    every = models.PositiveIntegerField(
        _("repeats every"),
        null=True,
        blank=True,
        validators=between(1, 1000),
        help_text=_("Leave it empty for a single mission."),
    )
    period = models.CharField(_("period"), max_length=10, choices=Period, blank=True)

    class Meta:
        ordering = ["name", "id"]
        verbose_name = _("mission")
        verbose_name_plural = _("missions")

    def __str__(self) -> str:
        return self.name

    def problems(self) -> dict[str, Any]:
        problems, stored = super().problems(), self.stored()
        start_is_new = self.starts_on and not (stored and stored.starts_on == self.starts_on)
        if self.every and not self.period:
            problems["period"] = _("Choose days, weeks, months or years.")
        elif self.period and not self.every:
            problems["every"] = _("Say how often it repeats, or clear the period.")
        elif self.every and self.every <= 1000 and self.period in Period.values and self.days:
            origin = dt.date(2000, 1, 1)
            if (Repeat(self.every, self.period).nth(origin, 1) - origin).days < self.days:
                problems["every"] = _("The next mission would start before this one ends.")
        elif not self.every and start_is_new and self.starts_on <= timezone.localdate():
            problems["starts_on"] = _("Choose a day after today, so that work can be done before it.")
        return problems

    @property
    def next_start(self) -> dt.date | None:
        """None once a single mission has begun."""
        today = timezone.localdate()
        if self.starts_on > today:
            return self.starts_on
        return Repeat(self.every, self.period, anchor=self.starts_on).after(today) if self.every else None

    @property
    def risk_text(self) -> str:
        return percent(self.risk, 3)


class MissionOrder(models.Model):
    """A work order made for one start of a mission, with the figures that it was made on."""

    mission = models.ForeignKey(Mission, models.CASCADE, related_name="orders")
    order = models.OneToOneField(WorkOrder, models.CASCADE, related_name="for_mission")
    starts_on = models.DateField()
    chance = models.FloatField()  # that the element would have failed in the mission
    risk_before = models.FloatField()
    risk_after = models.FloatField()

    class Meta:
        ordering = ["-starts_on", "id"]
