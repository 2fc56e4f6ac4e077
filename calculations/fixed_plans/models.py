from collections.abc import Iterable
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from calculations.schedule.due import MonthDay, Period, Repeat
from cmms.accounts.models import User
from cmms.records.search import same_text
from cmms.web.display import number
from directories.models import Element, Equipment, Group, PlanInput, Work
from directories.models.base import plausible_year, positive
from directories.models.equipment import foreign_element
from directories.models.locations import locations_open_to
from repaircards.meters.models import Meter
from repaircards.orders.models import JobTemplate

LONGEST_LEAD = 365
WEEKDAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIMING = (
    *("every", "period", "month_day", "weekday", "every_usage", "meter", "starts_on", "ends_on"),
    *("counts_from", "if_open", "paused", "group_id", "equipment_id"),
)
_MOST_STEPS = {"days": 36500, "weeks": 5200, "months": 1200, "years": 100}
_EVERY = {
    "days": ngettext_lazy("every %(count)d day", "every %(count)d days", "count"),
    "weeks": ngettext_lazy("every %(count)d week", "every %(count)d weeks", "count"),
    "months": ngettext_lazy("every %(count)d month", "every %(count)d months", "count"),
    "years": ngettext_lazy("every %(count)d year", "every %(count)d years", "count"),
}
_EACH = {
    "days": _("every day"),
    "weeks": _("every week"),
    "months": _("every month"),
    "years": _("every year"),
}


class FixedPlan(PlanInput):
    class CountsFrom(models.TextChoices):
        DUE = "due", _("The due date: late work moves nothing")
        COMPLETION = "completion", _("Completion: late work moves what follows")

    class IfOpen(models.TextChoices):
        SKIP = "skip", _("Skip: no new order until that one ends")
        SUPERSEDE = "supersede", _("Supersede: cancel it, unless started, and issue the new one")
        STACK = "stack", _("Stack: every date gets its own order")

    narrowed_by = {"element": "group"}

    title = models.CharField(_("title"), max_length=200)
    group = models.ForeignKey(Group, models.PROTECT, related_name="fixed_plans", verbose_name=_("group"))
    equipment = models.ForeignKey(
        Equipment, models.PROTECT, null=True, blank=True, related_name="fixed_plans", verbose_name=_("unit")
    )
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("element")
    )
    work = models.CharField(
        _("work"),
        max_length=20,
        choices=Work,
        default=Work.INSPECTION,
        help_text=_("Any but an inspection renews the element, or all of the unit, in the fits."),
    )
    template = models.ForeignKey(
        JobTemplate, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("job template")
    )

    every = models.PositiveIntegerField(_("every"), null=True, blank=True, validators=[MinValueValidator(1)])
    period = models.CharField(_("period"), max_length=10, choices=Period, blank=True)
    month_day = models.CharField(
        _("on the"),
        max_length=10,
        choices=MonthDay,
        blank=True,
        help_text=_("Such as the second Tuesday. “last” with no weekday is the last day of the month."),
    )
    weekday = models.CharField(
        _("weekday"),
        max_length=10,
        choices=[(name, WEEKDAYS[index]) for index, name in enumerate(WEEKDAY_NAMES)],
        blank=True,
    )
    every_usage = models.FloatField(
        _("every, on the meter"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("With a period too, whichever comes first."),
    )
    meter = models.CharField(
        _("meter"),
        max_length=100,
        blank=True,
        help_text=_("A further meter's name; empty for the main meter."),
    )
    starts_on = models.DateField(
        _("starts on"),
        validators=[plausible_year],
        help_text=_("The first due date. With a meter, the day from which to count."),
    )
    ends_on = models.DateField(_("ends on"), null=True, blank=True, validators=[plausible_year])
    counts_from = models.CharField(
        _("counts from"), max_length=10, choices=CountsFrom, default=CountsFrom.DUE
    )
    if_open = models.CharField(
        _("if the last order is still open"), max_length=10, choices=IfOpen, default=IfOpen.SKIP
    )
    lead_days = models.PositiveIntegerField(
        _("days ahead to issue"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(LONGEST_LEAD)],
        help_text=_("If left empty, the plant's lead time."),
    )
    planned_cost = models.DecimalField(
        _("planned cost"), max_digits=15, decimal_places=2, null=True, blank=True, validators=[positive]
    )
    planned_hours = models.FloatField(_("planned hours"), null=True, blank=True, validators=[positive])
    paused = models.BooleanField(_("paused"), default=False)
    # When it was entered, resumed or given other dates. It owes no backlog from long before.
    in_force_from = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["group__code", "title", "id"]
        verbose_name = _("fixed plan")
        verbose_name_plural = _("fixed plans")

    def __str__(self) -> str:
        return self.title

    def save(self, *args: Any, **kwargs: Any) -> None:
        if (stored := self.stored()) and any(
            getattr(stored, name) != getattr(self, name) for name in _TIMING
        ):
            self.in_force_from = timezone.now()
        super().save(*args, **kwargs)

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        plans, allowed = super().visible_to(user), locations_open_to(user)
        return (
            plans if allowed is None else plans.filter(Q(equipment=None) | Q(equipment__location__in=allowed))
        )

    def group_ids(self) -> Iterable[int]:
        return [self.group_id]

    @property
    def repeat(self) -> Repeat | None:
        if not self.every:
            return None
        weekday = WEEKDAY_NAMES.index(self.weekday) if self.weekday else None
        return Repeat(self.every, self.period, self.month_day, weekday)

    @property
    def rule(self) -> str:
        parts = []
        if self.every_usage:
            unit = self.meter or (_("on the meter") if self.group.on_calendar else self.group.clock)
            parts.append(_("every %(run)s %(unit)s") % {"run": number(self.every_usage, 6), "unit": unit})
        if self.every:
            step = _EACH[self.period] if self.every == 1 else _EVERY[self.period] % {"count": self.every}
            names = {"step": step, "nth": self.get_month_day_display(), "day": self.get_weekday_display()}
            on = _("%(step)s on the %(nth)s %(day)s") if self.weekday else _("%(step)s on the last day")
            parts.append(on % names if self.month_day else str(step))
        rule = _("%(usage)s or %(time)s") % {"usage": parts[0], "time": parts[1]} if parts[1:] else parts[0]
        if self.counts_from == self.CountsFrom.COMPLETION:
            rule = _("%(rule)s, from completion") % {"rule": rule}
        return str(capfirst(rule))

    def problems(self) -> dict[str, Any]:
        problems = foreign_element(self.element, self.group_id) | self._rule_problems()
        if self.equipment and self.group_id not in (None, self.equipment.group_id):
            problems["equipment"] = _("This unit belongs to %(group)s.") % {"group": self.equipment.group}
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            problems["ends_on"] = _("The plan ends before it starts.")
        if self.counts_from == self.CountsFrom.COMPLETION and self.if_open != self.IfOpen.SKIP:
            problems["if_open"] = _("Counted from completion, no date falls due while an order is open.")
        if self.meter and not self.every_usage:
            problems["every_usage"] = _("Say how often on this meter, or leave the meter empty.")
        elif self.meter and self.group_id:
            meters = Meter.objects.filter(same_text("name", self.meter), kind=Meter.Kind.USAGE)
            own = Q(equipment=self.equipment) if self.equipment else Q(equipment__group=self.group_id)
            if not meters.filter(own).exists():
                problems["meter"] = _("No unit of this plan has a usage meter “%(name)s”.") % {
                    "name": self.meter
                }
        return problems

    def _rule_problems(self) -> dict[str, Any]:
        if not self.every and (self.period or not self.every_usage):
            return {"every": _("Say how often: a number with its period, a usage, or both.")}
        if self.every and not self.period:
            return {"period": _("Choose days, weeks, months or years.")}
        if isinstance(self.every, int) and self.every > _MOST_STEPS.get(self.period, self.every):
            return {"every": _("That is more than 100 years.")}
        if self.month_day and self.period not in (Period.MONTHS, Period.YEARS):
            return {"month_day": _("A day of the month goes with months or years.")}
        if self.weekday and not self.month_day:
            return {
                "month_day": _("Say which one in the month. A weekly plan keeps the weekday it starts on.")
            }
        if self.month_day not in ("", MonthDay.LAST) and not self.weekday:
            return {"weekday": _("Choose a weekday.")}
        return {}
