from collections.abc import Iterable
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.records.indexes import TextIndex
from directories.models import AtLocation, Element, Equipment, PlanInput
from directories.models.base import plausible_year, positive
from directories.models.equipment import foreign_element
from repaircards.models.cards import Card, Kind


class WorkOrder(AtLocation, PlanInput):
    """Work that has been issued. It is a record, so no refit moves it."""

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        IN_PROGRESS = "in_progress", _("In progress")
        ON_HOLD = "on_hold", _("On hold")
        COMPLETED = "completed", _("Completed")
        CLOSED = "closed", _("Closed")
        CANCELLED = "cancelled", _("Cancelled")

    class Priority(models.TextChoices):
        LOW = "low", _("Low")
        NORMAL = "normal", _("Normal")
        HIGH = "high", _("High")
        URGENT = "urgent", _("Urgent")

    UNFINISHED = (Status.OPEN, Status.IN_PROGRESS, Status.ON_HOLD)
    narrowed_by = {"element": "equipment"}

    title = models.CharField(_("title"), max_length=200)
    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="orders", verbose_name=_("unit"))
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="orders", verbose_name=_("element")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.OPEN, db_index=True)
    reason = models.CharField(_("reason"), max_length=500, blank=True)  # for the status
    started_at = models.DateTimeField(_("started"), null=True, blank=True)
    priority = models.CharField(_("priority"), max_length=10, choices=Priority, default=Priority.NORMAL)
    assignee = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="orders", verbose_name=_("assignee")
    )
    due_on = models.DateField(_("due on"), null=True, blank=True, validators=[plausible_year])
    description = models.TextField(_("description"), blank=True)
    planned_cost = models.DecimalField(
        _("planned cost"), max_digits=15, decimal_places=2, null=True, blank=True, validators=[positive]
    )
    planned_hours = models.FloatField(_("planned hours"), null=True, blank=True, validators=[positive])
    # Such an order stands for its job however the interval changes afterwards.
    from_schedule = models.BooleanField(_("issued from the schedule"), default=False)
    template = models.ForeignKey(
        "repaircards.JobTemplate",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="orders",
        verbose_name=_("job template"),
    )
    found_by = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="repairs",
        verbose_name=_("found by inspection"),
    )
    card = models.OneToOneField(
        Card, models.PROTECT, null=True, blank=True, related_name="order", verbose_name=_("card")
    )

    class Meta:
        ordering = ["-id"]
        indexes = [TextIndex(fields=["title", "description"], name="order_text")]
        verbose_name = _("work order")
        verbose_name_plural = _("work orders")

    def __str__(self) -> str:
        return f"#{self.pk} {self.title}"

    def group_ids(self) -> Iterable[int]:
        return [self.equipment.group_id]

    @property
    def is_unfinished(self) -> bool:
        return self.status in self.UNFINISHED

    @property
    def is_overdue(self) -> bool:
        return self.is_unfinished and self.due_on is not None and self.due_on < timezone.localdate()

    def problems(self) -> dict[str, Any]:
        return foreign_element(self.element, self.equipment.group_id if self.equipment_id else None)
