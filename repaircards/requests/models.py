from typing import Any, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.models import Record
from cmms.web.display import as_text
from directories.models import AtLocation, Equipment
from directories.models.base import plausible_year
from repaircards.models import WorkOrder
from repaircards.models.cards import CLOCK_SKEW


class Request(AtLocation, Record):
    """Somebody's word that something is wrong. No fit reads it until a planner accepts it as a failure."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        ACCEPTED = "accepted", _("Accepted")
        MERGED = "merged", _("Merged")
        DECLINED = "declined", _("Declined")

    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="requests", verbose_name=_("unit"))
    description = models.TextField(_("what is wrong"), max_length=10_000)
    stopped = models.BooleanField(_("the unit has stopped"), default=False)
    noticed_at = models.DateTimeField(_("noticed"), default=timezone.now, validators=[plausible_year])
    requested_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="requests", verbose_name=_("requested by")
    )
    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.WAITING, db_index=True
    )
    answer = models.TextField(_("answer"), blank=True)
    order = models.ForeignKey(
        WorkOrder,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="requests",
        verbose_name=_("work order"),
    )
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="merged", verbose_name=_("merged into")
    )

    class Meta:
        ordering = ["-id"]
        verbose_name = _("request")
        verbose_name_plural = _("requests")

    def __str__(self) -> str:
        return _("Request %(number)s") % {"number": self.pk}

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        requests = super().visible_to(user)
        return requests if user is None or user.can(Ability.VIEW) else requests.filter(requested_by=user)

    @property
    def is_waiting(self) -> bool:
        return self.status == self.Status.WAITING

    def problems(self) -> dict[str, Any]:
        problems = {}
        if self.noticed_at and self.noticed_at > timezone.now() + CLOCK_SKEW:
            problems["noticed_at"] = _("This is in the future.")
        if self.pk is None and self.equipment_id and self.equipment.is_retired:
            names = {"unit": self.equipment.serial, "date": as_text(self.equipment.retired_on)}
            problems["equipment"] = _("%(unit)s was retired on %(date)s.") % names
        stored = self.stored()
        is_moved = stored is not None and self.equipment_id not in (None, stored.equipment_id)
        if is_moved and (not self.is_waiting or self.merged.exists()):
            problems["equipment"] = _("The unit cannot change once a request is decided or merged with.")
        return problems
