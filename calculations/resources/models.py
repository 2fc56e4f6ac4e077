from collections.abc import Iterable
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from calculations.fixed_plans.models import WEEKDAY_NAMES
from cmms.accounts.models import User
from cmms.text import Text
from cmms.web.display import as_text
from directories.models import Element, Equipment, Group, Location, PlanInput, Work
from directories.models.base import money_field, plausible_year, positive
from directories.models.equipment import foreign_element
from directories.models.locations import coded_name, locations_open_to, with_descendants

MOST_HOURS = 1e6


def _optional(model: Any, label: Text, on_delete: Any = models.PROTECT) -> Any:
    return models.ForeignKey(model, on_delete, null=True, blank=True, related_name="+", verbose_name=label)


class PlantWide(PlanInput):
    class Meta:
        abstract = True

    def group_ids(self) -> Iterable[int]:
        return Group.objects.values_list("pk", flat=True)

    @property
    def units(self) -> models.QuerySet[Equipment]:
        """Those that it bears on."""
        return Equipment.objects.all()


class WorkingWeek(PlantWide):
    """The plant's one row."""

    monday = models.BooleanField(WEEKDAYS[0], default=True)
    tuesday = models.BooleanField(WEEKDAYS[1], default=True)
    wednesday = models.BooleanField(WEEKDAYS[2], default=True)
    thursday = models.BooleanField(WEEKDAYS[3], default=True)
    friday = models.BooleanField(WEEKDAYS[4], default=True)
    saturday = models.BooleanField(WEEKDAYS[5], default=True)
    sunday = models.BooleanField(WEEKDAYS[6], default=True)

    class Meta:
        verbose_name = _("working week")

    def __str__(self) -> str:
        return str(_("Working week"))

    @classmethod
    def load(cls) -> Self:
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @property
    def weekdays(self) -> list[int]:
        return [number for number, name in enumerate(WEEKDAY_NAMES) if getattr(self, name)]

    def problems(self) -> dict[str, Any]:
        return {} if self.weekdays else {"monday": _("Choose at least one working day.")}


class Crew(PlantWide):
    key_field = "code"

    code = models.CharField(_("code"), max_length=100, unique=True)
    name = models.CharField(_("trade"), max_length=200, blank=True)
    weekly_hours = models.FloatField(
        _("hours a week"),
        validators=[positive, MaxValueValidator(MOST_HOURS)],
        help_text=_("For planned work only: leave out what failures and other duties take."),
    )

    class Meta:
        ordering = ["code"]
        verbose_name = _("crew")
        verbose_name_plural = _("crews")

    def __str__(self) -> str:
        return coded_name(self.code, self.name)


class CrewTask(PlantWide):
    """Work that a crew does. Of several that fit a job, the most particular wins."""

    narrowed_by = {"element": "group"}

    crew = models.ForeignKey(Crew, models.PROTECT, related_name="tasks", verbose_name=_("crew"))
    group = _optional(Group, _("group"))
    element = _optional(Element, _("element"))
    work = models.CharField(
        _("work"), max_length=20, choices=Work, blank=True, help_text=_("Any, if left empty.")
    )

    class Meta:
        ordering = ["crew__code", "group__code", "id"]
        verbose_name = _("crew task")
        verbose_name_plural = _("crew tasks")

    def __str__(self) -> str:
        parts = (self.group or _("Every group"), self.element, self.get_work_display())
        return f"{self.crew.code}: " + " · ".join(str(part) for part in parts if part)

    def problems(self) -> dict[str, Any]:
        if self.element and not self.group_id:
            return {"group": _("Choose the element's group.")}
        twins = CrewTask.objects.filter(group=self.group_id, element=self.element_id, work=self.work)
        if twin := twins.exclude(pk=self.pk).first():
            return {"crew": _("This work is already given to %(crew)s.") % {"crew": twin.crew}}
        return foreign_element(self.element, self.group_id)


class Window(PlantWide):
    class Kind(models.TextChoices):
        SHUTDOWN = "shutdown", _("Shutdown")
        BLACKOUT = "blackout", _("Blackout")
        HOLIDAY = "holiday", _("Holiday")
        CREW_HOURS = "crew_hours", _("Other crew hours")

    title = models.CharField(_("title"), max_length=200)
    kind = models.CharField(
        _("kind"),
        max_length=20,
        choices=Kind,
        help_text=_(
            "In a shutdown, stops are free and days off are worked. A blackout allows no planned work."
        ),
    )
    starts_on = models.DateField(_("first day"), validators=[plausible_year])
    ends_on = models.DateField(_("last day"), validators=[plausible_year])
    location = _optional(Location, _("location"))
    group = _optional(Group, _("group"))
    equipment = _optional(Equipment, _("unit"))
    crew = _optional(Crew, _("crew"))
    weekly_hours = models.FloatField(
        _("hours a week"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(MOST_HOURS)],
    )

    class Meta:
        ordering = ["starts_on", "id"]
        verbose_name = _("calendar period")
        verbose_name_plural = _("calendar periods")

    def __str__(self) -> str:
        return f"{self.title} · {as_text(self.starts_on)}"

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        windows, allowed = super().visible_to(user), locations_open_to(user)
        if allowed is None:
            return windows
        return windows.filter(Q(equipment=None) | Q(equipment__location__in=allowed)).filter(
            Q(location=None) | Q(location__in=allowed)
        )

    @property
    def units(self) -> models.QuerySet[Equipment]:
        chosen = {
            "location__in": self.location_id and with_descendants([self.location_id]),
            "group": self.group_id,
            "pk": self.equipment_id,
        }
        return Equipment.objects.filter(**{name: value for name, value in chosen.items() if value})

    @property
    def is_for_units(self) -> bool:
        return self.kind in (self.Kind.SHUTDOWN, self.Kind.BLACKOUT)

    def problems(self) -> dict[str, Any]:
        problems = {}
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            problems["ends_on"] = _("The period ends before it starts.")
        for name in ("location", "group", "equipment"):
            if self.kind and not self.is_for_units and getattr(self, name):
                problems[name] = _("Only a shutdown or a blackout is for some units.")
        for name in ("crew", "weekly_hours"):
            if (self.kind == self.Kind.CREW_HOURS) == (getattr(self, name) is None):
                problems[name] = _("A crew and its hours go with “Other crew hours”, and only with that.")
        if self.equipment_id and not self.units.exists():
            problems["equipment"] = _("This unit is not in that location or group.")
        return problems


class GroupRules(PlanInput):
    group = models.OneToOneField(Group, models.CASCADE, related_name="rules", verbose_name=_("group"))
    setup_cost = money_field(
        _("set-up cost of a stop"),
        _("Paid once however many jobs share the stop, on top of their own costs."),
    )
    downtime_cost = money_field(
        _("cost of an hour down"), _("Prices the moving of work whose strategy is readiness.")
    )
    overhauls_need_shutdown = models.BooleanField(_("overhauls need a shutdown"), default=False)
    nest_cycles = models.BooleanField(
        _("nest the intervals"),
        default=False,
        help_text=_("Each interval becomes a whole multiple of the next shorter one, at a price."),
    )
    needs_approval = models.BooleanField(
        _("changes wait for approval"),
        default=False,
        help_text=_("Statutory limits and risk caps never wait."),
    )

    class Meta:
        ordering = ["group__code"]
        verbose_name = _("group rule")
        verbose_name_plural = _("group rules")

    def __str__(self) -> str:
        return str(self.group)

    def group_ids(self) -> Iterable[int]:
        return [self.group_id]

    @property
    def units(self) -> models.QuerySet[Equipment]:
        return Equipment.objects.filter(group=self.group_id)
