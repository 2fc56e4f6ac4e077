from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.models import Record
from directories.models import Equipment
from directories.models.locations import locations_open_to


class UnitFeed(Record):
    """The fed unit stops whenever its feeder does."""

    feeder = models.ForeignKey(Equipment, models.PROTECT, related_name="feeds", verbose_name=_("feeder"))
    fed = models.ForeignKey(
        Equipment,
        models.PROTECT,
        related_name="fed_by",
        verbose_name=_("fed unit"),
        help_text=_("It stops whenever the feeder does. A unit with two feeders needs both."),
    )

    class Meta:
        ordering = ["feeder__serial", "fed__serial"]
        constraints = [models.UniqueConstraint(fields=["feeder", "fed"], name="one_feed_per_pair")]
        verbose_name = _("feed")
        verbose_name_plural = _("feeds")

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return f"{self.feeder.serial} → {self.fed.serial}"

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        feeds, allowed = super().visible_to(user), locations_open_to(user)
        return (
            feeds
            if allowed is None
            else feeds.filter(feeder__location__in=allowed, fed__location__in=allowed)
        )

    def problems(self) -> dict[str, Any]:
        if self.feeder_id and self.feeder_id == self.fed_id:
            return {"fed": _("A unit cannot feed itself.")}
        return {}
