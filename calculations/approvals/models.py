from collections.abc import Iterable
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.models import Stream
from cmms.accounts.models import User
from directories.models import Cost, Element, Equipment, Group, PlanInput, Work
from directories.models.base import positive
from directories.models.costs import stream_name
from directories.models.equipment import foreign_element


class Verdict(models.Model):
    """On the change that a stream was waiting with. The next refit acts on it."""

    stream = models.ForeignKey(Stream, models.CASCADE, related_name="+")
    interval = models.FloatField(null=True)  # the one proposed; None is no planned work
    approved = models.BooleanField()
    person = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    note = models.CharField(max_length=200, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)


class Override(PlanInput):
    narrowed_by = {"element": "group"}

    group = models.ForeignKey(Group, models.PROTECT, related_name="+", verbose_name=_("group"))
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("element")
    )
    work = models.CharField(_("work"), max_length=20, choices=Work)
    interval = models.FloatField(
        _("interval"),
        validators=[positive],
        help_text=_("On the group's clock. Limits and risk caps still hold."),
    )
    reason = models.CharField(_("reason"), max_length=200)

    class Meta:
        ordering = ["group__code", "element__code", "work"]
        constraints = [
            models.UniqueConstraint(fields=["group", "element", "work"], name="one_override_per_element"),
            models.UniqueConstraint(
                fields=["group", "work"], condition=models.Q(element=None), name="one_override_per_whole_unit"
            ),
        ]
        verbose_name = _("override")
        verbose_name_plural = _("overrides")

    def __str__(self) -> str:
        return stream_name(self.group, self.element, self.work)

    def group_ids(self) -> Iterable[int]:
        return [self.group_id]

    @property
    def units(self) -> models.QuerySet[Equipment]:
        return Equipment.objects.filter(group=self.group_id)

    @property
    def interval_text(self) -> str:
        return self.group.span(self.interval)

    def problems(self) -> dict[str, Any]:
        if (foreign := foreign_element(self.element, self.group_id)) or not (self.group_id and self.work):
            return foreign
        task = {"group": self.group_id, "element": self.element_id, "work": self.work}
        if Override.objects.filter(**task).exclude(pk=self.pk).exists():
            return {"work": _("This interval is already overridden. Edit that override.")}
        row, stream = Cost.objects.filter(**task).first(), Stream.objects.filter(**task).first()
        if self.work == Work.INSPECTION or not (row or stream):
            return {"work": _("This work has no learnt interval. Give it a repair cost, or a fixed plan.")}
        if not isinstance(self.interval, float | int):
            return {}
        limits = (
            (row and row.min_interval, -1, _("The statutory minimum is %(limit)s.")),
            (row and row.max_interval, 1, _("The statutory maximum is %(limit)s.")),
            (stream and stream.advice.risk_limit, 1, _("The cap on risk allows at most %(limit)s.")),
        )
        for limit, side, message in limits:
            if limit and side * (self.interval - limit) > 0:
                return {"interval": message % {"limit": self.group.span(limit)}}
        return {}
