from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.models.streams import Stream
from cmms.web.display import as_text
from directories.models import AtLocation, Element, Equipment, Group, Work
from repaircards.models import WorkOrder


class Basis(models.TextChoices):
    """What a date on a meter clock rests on."""

    METER = "meter", _("The unit's recent usage")
    STALE = "stale", _("A meter with no recent reading")
    ESTIMATED = "estimated", _("Usage estimated where readings are missing")


class Job(AtLocation):
    """One date in the schedule: a forecast, or with an order, work that is issued and stays put."""

    # The group whose refit wrote it, which differs from the unit's just after a unit changes group.
    group = models.ForeignKey(Group, models.CASCADE, related_name="jobs", verbose_name=_("group"))
    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="jobs", verbose_name=_("unit"))
    element = models.ForeignKey(
        Element, models.CASCADE, null=True, related_name="+", verbose_name=_("element")
    )
    work = models.CharField(_("work"), max_length=20, choices=Work)
    due_on = models.DateField(_("due"), db_index=True)
    cost = models.DecimalField(_("cost"), max_digits=15, decimal_places=2, null=True)
    hours = models.FloatField(_("hours"), null=True)
    is_next = models.BooleanField(_("next of its kind"))
    age_known = models.BooleanField(_("last renewal on record"))
    stream = models.ForeignKey(
        Stream, models.SET_NULL, null=True, related_name="jobs", verbose_name=_("interval")
    )
    order = models.ForeignKey(
        WorkOrder, models.CASCADE, null=True, related_name="jobs", verbose_name=_("work order")
    )
    plan = models.ForeignKey(
        "calculations.FixedPlan", models.CASCADE, null=True, related_name="jobs", verbose_name=_("fixed plan")
    )
    title = models.CharField(_("title"), max_length=200, blank=True)  # the fixed plan's
    basis = models.CharField(_("projected from"), max_length=10, choices=Basis, blank=True)
    due_usage = models.FloatField(null=True)  # where a fixed plan's meter made it due
    # `due_on` before any shift. A fixed plan counts on from this.
    computed_on = models.DateField(null=True)
    # Tells this job from the others of its series however its date moves: a fixed plan's running number,
    # else the moment that the interval counts from. None where that lies in the future.
    cycle = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["due_on", "equipment__serial", "id"]
        verbose_name = _("job")
        verbose_name_plural = _("jobs")

    def __str__(self) -> str:
        return f"{self.task} · {self.equipment.serial} · {as_text(self.due_on)}"

    @property
    def series(self) -> str:
        return f"plan:{self.plan_id}" if self.plan_id else f"{self.element_id or 0}:{self.work}"

    @property
    def task(self) -> str:
        if self.title:
            return self.title
        return f"{self.get_work_display()}: {self.element}" if self.element else self.get_work_display()

    @property
    def overdue(self) -> bool:
        return self.due_on < timezone.localdate()
