from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.models import GroupPlan, StaleMark
from calculations.reports.owned import ForLocation
from calculations.schedule.series import horizon
from cmms.accounts.models import User
from cmms.web.display import as_text
from directories.models import Element, Equipment, Work
from directories.models.base import plausible_year


class ApprovedPlan(ForLocation):
    """The schedule for a period, frozen as it stood when it was approved."""

    key_field = "number"
    plant_wide_is_shared = True  # its lines are scoped by their units

    number = models.CharField(_("number"), max_length=50, unique=True, help_text=_("Such as 2027/1."))
    starts_on = models.DateField(_("first day"), validators=[plausible_year])
    ends_on = models.DateField(_("last day"), validators=[plausible_year])
    note = models.CharField(_("note"), max_length=200, blank=True)
    approved_on = models.DateField(_("approved on"), default=timezone.localdate, editable=False)
    approved_by = models.ForeignKey(
        User, models.PROTECT, null=True, editable=False, related_name="+", verbose_name=_("approved by")
    )

    class Meta:
        ordering = ["-id"]
        verbose_name = _("approved plan")
        verbose_name_plural = _("approved plans")

    def __str__(self) -> str:
        return _("Plan no. %(number)s of %(date)s") % {
            "number": self.number,
            "date": as_text(self.approved_on),
        }

    @property
    def approver(self) -> str:
        return str(self.approved_by or "")

    def problems(self) -> dict[str, Any]:
        if stored := self.stored():
            frozen = ("number", "starts_on", "ends_on", "location")
            message = _("An approved plan is frozen. Approve a new one instead.")
            return {name: message for name in frozen if getattr(stored, name) != getattr(self, name)}
        if not (self.starts_on and self.ends_on):
            return {}
        today = timezone.localdate()
        if self.ends_on < max(self.starts_on, today):
            return {"ends_on": _("The period ends before it starts, or is over.")}
        if self.ends_on > horizon(today):
            return {"ends_on": _("The schedule reaches only to %(day)s.") % {"day": as_text(horizon(today))}}
        return {}

    @staticmethod
    def schedule_is_settled() -> bool:
        return GroupPlan.day() == timezone.localdate() and not StaleMark.objects.exists()


class PlanLine(models.Model):
    plan = models.ForeignKey(ApprovedPlan, models.CASCADE, related_name="lines")
    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="+")
    element = models.ForeignKey(Element, models.PROTECT, null=True, related_name="+")
    work = models.CharField(max_length=20, choices=Work)
    task = models.CharField(max_length=500)
    due_on = models.DateField()
    cost = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    hours = models.FloatField(null=True)

    class Meta:
        ordering = ["due_on", "equipment__serial", "id"]
        verbose_name = _("line of an approved plan")
        verbose_name_plural = _("lines of approved plans")
