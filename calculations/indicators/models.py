from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.reports.owned import ForLocation
from directories.models import Group


class Indicator(models.TextChoices):
    """Named as on Tally."""

    MTBF = "mtbf_hours", _("MTBF, at least (hours)")
    MTBF_USAGE = "mtbf_usage", _("Work between failures, at least (on the group's meter)")
    MTTR = "mttr_hours", _("MTTR, at most (hours)")
    AVAILABILITY = "availability", _("Availability, at least (%)")
    REACTIVE = "reactive_share", _("Reactive share, at most (%)")
    COMPLIANCE = "compliance", _("Schedule compliance, at least (%)")
    BACKLOG = "backlog", _("Backlog, at most (orders)")
    COST = "cost_per_year", _("Cost of a unit a year, at most")
    COST_USAGE = "cost_per_usage", _("Cost per unit of work, at most")


SHARES = (Indicator.AVAILABILITY, Indicator.REACTIVE, Indicator.COMPLIANCE)
MORE_IS_BETTER = (Indicator.MTBF, Indicator.MTBF_USAGE, Indicator.AVAILABILITY, Indicator.COMPLIANCE)


class Norm(ForLocation):
    plant_wide_is_shared = True

    indicator = models.CharField(_("indicator"), max_length=20, choices=Indicator)
    target = models.FloatField(_("target"), validators=[MinValueValidator(0), MaxValueValidator(1e15)])
    group = models.ForeignKey(
        Group,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("group"),
        help_text=_("If left empty, every group."),
    )

    class Meta:
        ordering = ["indicator", "id"]
        verbose_name = _("norm")
        verbose_name_plural = _("norms")

    def __str__(self) -> str:
        return " · ".join(
            str(each) for each in (self.get_indicator_display(), self.group, self.location) if each
        )

    def problems(self) -> dict[str, Any]:
        problems = {}
        if self.indicator in SHARES and (self.target or 0) > 100:
            problems["target"] = _("A share cannot be more than 100%.")
        per_work = self.indicator in (Indicator.MTBF_USAGE, Indicator.COST_USAGE)
        if per_work and (self.group is None or self.group.on_calendar):
            problems["group"] = _("A norm per unit of work needs a group that runs on a meter.")
        twins = Norm.objects.filter(indicator=self.indicator, group=self.group_id, location=self.location_id)
        if twins.exclude(pk=self.pk).exists():
            problems["indicator"] = _("This group and location already have a norm for it.")
        return problems
