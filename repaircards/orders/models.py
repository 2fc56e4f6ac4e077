"""Job templates, and what is noted on a work order: its checklist, labour and comments."""

import math
from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.models import Record
from cmms.web.display import number
from directories.models import AtLocation, Element, Group
from directories.models.base import plausible_year, positive
from directories.models.equipment import foreign_element
from repaircards.models import Kind, WorkOrder
from repaircards.orders.checklists import LONGEST_TEXT, LONGEST_UNIT, valid_checklist

CENT = Decimal("0.01")


class JobTemplate(Record):
    """What every work order for one job starts with."""

    key_field = "name"
    narrowed_by = {"element": "group"}

    name = models.CharField(_("name"), max_length=200, unique=True)
    group = models.ForeignKey(
        Group, models.PROTECT, null=True, blank=True, related_name="job_templates", verbose_name=_("group")
    )
    element = models.ForeignKey(
        Element,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="job_templates",
        verbose_name=_("element"),
    )
    kind = models.CharField(
        _("kind"),
        max_length=20,
        choices=Kind,
        blank=True,
        help_text=_("With no group and no kind, the template is used only where it is chosen."),
    )
    title = models.CharField(_("title"), max_length=200, blank=True, help_text=_("The name, if left empty."))
    instructions = models.TextField(_("instructions"), blank=True)
    priority = models.CharField(
        _("priority"), max_length=10, choices=WorkOrder.Priority, default=WorkOrder.Priority.NORMAL
    )
    assignee = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="job_templates", verbose_name=_("assignee")
    )
    planned_hours = models.FloatField(_("planned hours"), null=True, blank=True, validators=[positive])
    planned_cost = models.DecimalField(
        _("planned cost"), max_digits=15, decimal_places=2, null=True, blank=True, validators=[positive]
    )
    checklist = models.TextField(
        _("checklist"),
        blank=True,
        validators=[valid_checklist],
        help_text=_("One step a line. To measure, add unit and limits: Oil pressure | bar | 2.5 | 4"),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("job template")
        verbose_name_plural = _("job templates")

    def __str__(self) -> str:
        return self.name

    def problems(self) -> dict[str, Any]:
        if self.element and not self.group_id:
            return {"group": _("Name the group that the element belongs to.")}
        return foreign_element(self.element, self.group_id)


class OrderEntry(AtLocation, Record):
    """Something noted on a work order, and shown on its page."""

    location_path = "order__equipment__location"

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse("work-orders-detail", args=[self.serializable_value("order")])

    def problems(self) -> dict[str, Any]:
        stored: Any = self.stored()
        if stored and self.serializable_value("order") not in (None, stored.order_id):
            return {"order": _("This cannot move to another work order.")}
        return {}


class ChecklistItem(OrderEntry):
    class Result(models.TextChoices):
        PASSED = "passed", _("OK")
        FAILED = "failed", _("Not OK")
        SKIPPED = "skipped", _("Skipped")

    order = models.ForeignKey(
        WorkOrder, models.CASCADE, related_name="checklist", verbose_name=_("work order")
    )
    text = models.CharField(_("step"), max_length=LONGEST_TEXT)
    unit = models.CharField(_("unit of measure"), max_length=LONGEST_UNIT, blank=True)
    lowest = models.FloatField(_("lowest"), null=True, blank=True)
    highest = models.FloatField(_("highest"), null=True, blank=True)
    value = models.FloatField(_("measured value"), null=True, blank=True)
    result = models.CharField(
        _("result"),
        max_length=10,
        choices=Result,
        blank=True,
        help_text=_("A measured value decides this by itself."),
    )

    class Meta:
        ordering = ["id"]
        verbose_name = _("checklist item")
        verbose_name_plural = _("checklist items")

    def __str__(self) -> str:
        return self.text

    def clean(self) -> None:
        if self.value is not None:
            too_low = self.lowest is not None and self.value < self.lowest
            too_high = self.highest is not None and self.value > self.highest
            self.result = self.Result.FAILED if too_low or too_high else self.Result.PASSED
        elif self.is_measured and self.result != self.Result.SKIPPED:
            self.result = ""
        super().clean()

    @property
    def is_measured(self) -> bool:
        return bool(self.unit) or self.lowest is not None or self.highest is not None

    @property
    def limits(self) -> str:
        """In words, with the unit."""
        said = {"low": number(self.lowest, 6), "high": number(self.highest, 6), "unit": self.unit}
        if self.lowest is None:
            return self.unit if self.highest is None else (_("at most %(high)s %(unit)s") % said).strip()
        words = _("at least %(low)s %(unit)s") if self.highest is None else _("%(low)s to %(high)s %(unit)s")
        return (words % said).strip()

    def problems(self) -> dict[str, Any]:
        problems = super().problems()
        for name in ("lowest", "highest", "value"):
            if not math.isfinite(getattr(self, name) or 0):
                problems[name] = _("Enter a number.")
        if self.lowest is not None and self.highest is not None and self.lowest > self.highest:
            problems["highest"] = _("The lowest value is above the highest.")
        return problems


class Labour(OrderEntry):
    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="labour", verbose_name=_("work order"))
    person = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="labour", verbose_name=_("person")
    )
    worked_on = models.DateField(_("worked on"), default=timezone.localdate, validators=[plausible_year])
    hours = models.FloatField(_("hours"), validators=[positive, MaxValueValidator(10_000)])
    rate = models.DecimalField(
        _("rate per hour"),
        max_digits=9,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("If left empty, the rate last entered for this person."),
    )
    note = models.CharField(_("note"), max_length=200, blank=True)

    class Meta:
        ordering = ["worked_on", "id"]
        verbose_name = _("labour entry")
        verbose_name_plural = _("labour entries")

    def __str__(self) -> str:
        return _("%(hours)s h on #%(order)s") % {"hours": number(self.hours), "order": self.order_id}

    @property
    def cost(self) -> Decimal | None:
        return None if self.rate is None else (self.rate * Decimal(str(self.hours))).quantize(CENT)

    def problems(self) -> dict[str, Any]:
        problems = super().problems()
        if self.worked_on and self.worked_on > timezone.localdate():
            problems["worked_on"] = _("This is in the future.")
        return problems


class Comment(AtLocation):
    """Comments are only ever added."""

    location_path = "order__equipment__location"

    order = models.ForeignKey(
        WorkOrder, models.PROTECT, related_name="comments", verbose_name=_("work order")
    )
    author = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="comments", verbose_name=_("author")
    )
    text = models.TextField(_("comment"), max_length=10_000)
    created_at = models.DateTimeField(_("written"), default=timezone.now)

    class Meta:
        ordering = ["created_at", "id"]
        verbose_name = _("comment")
        verbose_name_plural = _("comments")

    def __str__(self) -> str:
        return self.text[:60]
