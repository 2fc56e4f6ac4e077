import datetime as dt
from collections.abc import Iterable
from typing import Any, Self

from django.db import models
from django.db.models.functions import Upper
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.models import Record
from cmms.records.indexes import TextIndex
from cmms.text import Text
from cmms.web.display import NO_DATA, number
from directories.models.base import AtLocation, PlanInput, plausible_year
from directories.models.locations import Location, coded_name, is_own_ancestor

CALENDAR = "calendar"


def _optional_day(label: Text, help_text: Text = "") -> Any:
    return models.DateField(label, null=True, blank=True, validators=[plausible_year], help_text=help_text)


class Group(PlanInput):
    """Like units, whose lives are pooled."""

    key_field = "code"

    code = models.CharField(_("code"), max_length=100, unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    clock = models.CharField(
        _("clock"),
        max_length=30,
        default=CALENDAR,
        help_text=_("What ages these units: “calendar”, or a meter's unit such as hours, km or cycles."),
    )
    record_ends_on = _optional_day(
        _("log is complete up to"),
        _("Only if cards stopped being kept. Time after this day is not counted as running without failure."),
    )
    record_resumes_on = _optional_day(
        _("log resumes on"),
        _("The day from which cards are kept again. The first new card sets it, if it is empty."),
    )

    class Meta:
        ordering = ["code"]
        verbose_name = _("equipment group")
        verbose_name_plural = _("equipment groups")

    def __str__(self) -> str:
        return self.name or self.code

    def clean(self) -> None:
        if self.clock.casefold() in (CALENDAR, "day", "days"):
            self.clock = CALENDAR
        super().clean()

    def problems(self) -> dict[str, Any]:
        return self._gap_problems() | self._clock_problems()

    def _gap_problems(self) -> dict[str, Any]:
        if self.record_resumes_on is None:
            return {}
        if self.record_ends_on is None:
            return {"record_resumes_on": _("A log resumes only after it has ended. Give both days, or none.")}
        if self.record_resumes_on <= self.record_ends_on:
            return {"record_resumes_on": _("This must be after the day up to which the log is complete.")}
        return {}

    def _clock_problems(self) -> dict[str, Any]:
        stored = self.stored()
        if stored is None or stored.clock == self.clock:
            return {}
        lengths = ("current_interval", "min_interval", "max_interval", "mission_time", "prior_mean_life")
        if not self.costs.exclude(**dict.fromkeys(lengths)).exists():
            return {}
        message = _(
            "This group's repair costs give intervals in %(unit)s, which cannot be converted. "
            "Clear them, change the clock, and enter them again."
        )
        return {"clock": message % {"unit": stored.clock_unit}}

    def group_ids(self) -> Iterable[int]:
        return [self.pk]

    def unrecorded_days(self, first: dt.date, last: dt.date) -> tuple[dt.date, dt.date] | None:
        """The first and last of those inclusive days that lie in the gap of its log, if any do."""
        if self.record_ends_on is None:
            return None
        first = max(first, self.record_ends_on + dt.timedelta(days=1))
        if self.record_resumes_on:
            last = min(last, self.record_resumes_on - dt.timedelta(days=1))
        return (first, last) if first <= last else None

    def is_unrecorded_on(self, day: dt.date) -> bool:
        return self.unrecorded_days(day, day) is not None

    @property
    def log_has_ended(self) -> bool:
        return self.record_ends_on is not None and self.record_resumes_on is None

    @property
    def on_calendar(self) -> bool:
        return self.clock == CALENDAR

    @property
    def clock_unit(self) -> Text:
        return _("days") if self.on_calendar else self.clock

    def span(self, length: float | None) -> str:
        """A length on this group's clock, with its unit."""
        if length is None:
            return NO_DATA
        figure = number(length, 2)
        return str(_("1 day")) if self.on_calendar and figure == "1" else f"{figure} {self.clock_unit}"


class Equipment(AtLocation, PlanInput):
    key_field = "serial"
    location_path = "location"

    serial = models.CharField(_("serial"), max_length=100, unique=True)
    group = models.ForeignKey(Group, models.PROTECT, related_name="equipment", verbose_name=_("group"))
    name = models.CharField(_("name"), max_length=200, blank=True)
    released_on = _optional_day(_("made on"))
    commissioned_on = _optional_day(_("commissioned on"), _("The day it first went into service."))
    observed_from = _optional_day(
        _("observed from"), _("The day from which every failure is on record, if later than commissioning.")
    )
    retired_on = _optional_day(
        _("retired on"), _("Work due from this day on is cancelled; the history stays.")
    )
    location = models.ForeignKey(
        Location, models.PROTECT, null=True, blank=True, related_name="equipment", verbose_name=_("location")
    )
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("part of")
    )
    criticality = models.CharField(
        _("criticality"),
        max_length=30,
        blank=True,
        help_text=_("On your own scale, such as A, B, C or high and low."),
    )
    maker = models.CharField(_("maker"), max_length=200, blank=True)
    model = models.CharField(_("model"), max_length=200, blank=True)
    warranty_until = _optional_day(_("warranty until"))

    class Meta:
        ordering = ["serial"]
        indexes = [
            models.Index(Upper("serial"), name="unit_by_serial"),
            TextIndex(fields=["serial", "name", "maker", "model"], name="unit_text"),
        ]
        verbose_name = _("unit")
        verbose_name_plural = _("units")

    def __str__(self) -> str:
        return coded_name(self.serial, self.name)

    def group_ids(self) -> Iterable[int]:
        return [self.group_id]

    @property
    def is_retired(self) -> bool:
        return self.retired_on is not None and self.retired_on <= timezone.localdate()

    def problems(self) -> dict[str, Any]:
        problems = {}
        if self.released_on and self.commissioned_on and self.commissioned_on < self.released_on:
            problems["commissioned_on"] = _("A unit cannot be commissioned before it was made.")
        if self.commissioned_on and self.retired_on and self.retired_on < self.commissioned_on:
            problems["retired_on"] = _("A unit cannot be retired before it was commissioned.")
        if is_own_ancestor(self):
            problems["parent"] = _("A unit cannot be part of itself.")
        return problems


class Element(Record):
    """A part that every unit of a group has, and that can be renewed on its own."""

    key_field = "code"

    group = models.ForeignKey(Group, models.PROTECT, related_name="elements", verbose_name=_("group"))
    code = models.CharField(_("code"), max_length=100)
    name = models.CharField(_("name"), max_length=200, blank=True)

    class Meta:
        ordering = ["group__code", "code"]
        constraints = [models.UniqueConstraint(fields=["group", "code"], name="one_element_per_code")]
        verbose_name = _("element")
        verbose_name_plural = _("elements")

    def __str__(self) -> str:
        return self.name or self.code

    @classmethod
    def choices_for(cls, user: User | None, owner: Any = None) -> models.QuerySet[Self]:
        """`owner` is a group or a unit."""
        elements = cls.visible_to(user)
        if owner is None:
            return elements
        return elements.filter(group=owner.pk if isinstance(owner, Group) else owner.group_id)

    def namesakes(self) -> models.QuerySet[Self]:
        return super().namesakes().filter(group=self.group_id)

    def problems(self) -> dict[str, Any]:
        stored = self.stored()
        if stored and self.group_id not in (None, stored.group_id):
            return {"group": _("An element cannot move to another group. Add a new one there.")}
        return {}


def foreign_element(element: Element | None, group_id: int | None) -> dict[str, Any]:
    """The problem, if any, with naming this element for a unit or row of that group."""
    if element is None or group_id in (None, element.group_id):
        return {}
    message = _("The element “%(element)s” belongs to another group, %(group)s.")
    return {"element": message % {"element": element.code, "group": element.group}}
