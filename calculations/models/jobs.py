import datetime as dt
from functools import cache
from typing import Any, ClassVar, Self

from django.db import models
from django.db.models.base import ModelState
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


class Reason(models.TextChoices):
    """Why a job is not on its best date."""

    PINNED = "pinned", _("Pinned by hand")
    INCLUDED = "included", _("Done as part of deeper work")
    SHARED_STOP = "shared_stop", _("Shares a stop with other work")
    SHUTDOWN = "shutdown", _("Done in a shutdown")
    BLACKOUT = "blackout", _("Its best date is in a blackout")
    DAY_OFF = "day_off", _("Its best date is a day off")
    CREW_HOURS = "crew_hours", _("The crew has no hours left in its best week")
    NEIGHBOUR = "neighbour", _("Keeps its distance from the same work before or after")
    STEADY = "steady", _("Stays where the last plan had it")
    LIMIT = "limit", _("Keeps a statutory limit or risk cap")
    FOLLOW_UP = "follow_up", _("Added, because earlier work moved forward under a limit")


class Misfit(models.TextChoices):
    """Why no good day was found for a job. It stays in the schedule."""

    LIMITS = "statutory_limits", _("No day keeps its limits")
    NO_SHUTDOWN = "no_shutdown", _("It needs a shutdown, and none is near")
    NO_WORKING_DAY = "no_working_day", _("No working day is near enough")
    BLACKOUT = "blackout", _("A blackout covers every day that it could take")
    CREW_HOURS = "crew_hours", _("The crew has no hours for it")
    PIN_REFUSED = "pin_refused", _("Its pin would now break a limit, or the order of the work")


def series_of(element_id: int | None, work: str) -> str:
    """Names the jobs of one interval on a unit."""
    return f"{element_id or 0}:{work}"


class OwnWork(models.Manager["Job"]):
    def get_queryset(self) -> Any:
        return super().get_queryset().filter(included=False)


class Job(AtLocation):
    """One date in the schedule: a forecast, or with an order, work that is issued and stays put."""

    # The group whose refit wrote it, which differs from the unit's just after a unit changes group.
    group = models.ForeignKey(Group, models.CASCADE, related_name="jobs", verbose_name=_("group"))
    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="jobs", verbose_name=_("unit"))
    element = models.ForeignKey(
        Element, models.CASCADE, null=True, related_name="+", verbose_name=_("element")
    )
    work = models.CharField(_("work"), max_length=20, choices=Work)
    due_on = models.DateField(_("due"))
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

    # Only for work on a learnt interval. The limits hold while the job before stays on its best date.
    interval_days = models.PositiveIntegerField(null=True)
    earliest_on = models.DateField(null=True)
    latest_on = models.DateField(null=True)
    follows = models.BooleanField(default=False)  # it counts from the job before it in its series

    reason = models.CharField(_("why it moved"), max_length=20, choices=Reason, blank=True)
    price = models.FloatField(_("expected cost of the move"), null=True)
    misfit = models.CharField(_("why it does not fit"), max_length=20, choices=Misfit, blank=True)
    # Deeper work on the same day does it, so it takes no order, money or hours.
    included = models.BooleanField(default=False)

    objects = OwnWork()
    with_included: ClassVar[models.Manager["Job"]] = models.Manager()

    class Meta:
        ordering = ["due_on", "equipment__serial", "id"]
        indexes = [
            # Holds all that the totals of the home page, the schedule and the calendar read.
            models.Index(
                fields=["due_on", "included", "is_next", "equipment", "cost", "id"], name="job_dates"
            ),
            # For the warnings on a planner's home page. Few jobs are in either, so a refit hardly pays.
            models.Index(
                fields=["latest_on"],
                condition=models.Q(is_next=True, latest_on__isnull=False),
                name="job_limits",
            ),
            models.Index(fields=["equipment"], condition=~models.Q(misfit=""), name="job_misfits"),
        ]
        verbose_name = _("job")
        verbose_name_plural = _("jobs")

    def __str__(self) -> str:
        return f"{self.task} · {self.equipment.serial} · {as_text(self.due_on)}"

    @classmethod
    def unsaved(cls, **columns: Any) -> Self:
        """As the constructor, which is ten times slower, but relations must be given as ids."""
        job = cls.__new__(cls)
        job.__dict__ = {**_defaults(), **columns, "_state": ModelState()}
        return job

    @property
    def series(self) -> str:
        return f"plan:{self.plan_id}" if self.plan_id else series_of(self.element_id, self.work)

    @property
    def task(self) -> str:
        if self.title:
            return self.title
        return f"{self.get_work_display()}: {self.element}" if self.element else self.get_work_display()

    @property
    def best_on(self) -> dt.date:
        return self.computed_on or self.due_on

    @property
    def pinned(self) -> bool:
        return self.reason == Reason.PINNED

    @property
    def past_limit(self) -> bool:
        return self.is_next and self.latest_on is not None and self.latest_on < timezone.localdate()

    @property
    def overdue(self) -> bool:
        return self.due_on < timezone.localdate()


@cache
def _defaults() -> dict[str, Any]:
    return {field.attname: field.get_default() for field in Job._meta.fields}
