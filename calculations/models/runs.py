"""The bookkeeping of refits."""

import datetime as dt
from typing import Self

from django.db import models
from django.utils import timezone

from calculations.engine.decision import ShapePrior
from directories.models import Group


class StaleMark(models.Model):
    """A write that the plan does not reflect yet. No group asks for a full run.

    Writers only insert, so they never wait for each other, and a run deletes only the marks that it saw.
    """

    # No constraint: a group may be deleted in the transaction that marks it.
    group = models.ForeignKey(Group, models.DO_NOTHING, null=True, db_constraint=False, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    # One of many, as from an import or a full run, which a single card may overtake.
    is_bulk = models.BooleanField(default=False)

    @classmethod
    def run_is_under_way(cls) -> bool:
        """What judges the plant as a whole waits for the end of it."""
        return cls.objects.filter(is_bulk=True, group__plan__failed_at=None).exists()


class GroupPlan(models.Model):
    """Who is refitting a group, and what the last refit found."""

    group = models.OneToOneField(Group, models.CASCADE, primary_key=True, related_name="plan")
    lease = models.UUIDField(null=True)
    leased_until = models.DateTimeField(null=True)
    calculated_at = models.DateTimeField(null=True)
    as_of = models.DateTimeField(null=True)
    last_card_at = models.DateTimeField(null=True)
    log_looks_ended = models.BooleanField(default=False)
    failed_at = models.DateTimeField(null=True)
    # On a meter clock: what the fits had to leave out for want of readings.
    has_readings = models.BooleanField(default=False)
    units_unread = models.PositiveIntegerField(default=0)
    units_failed_unread = models.PositiveIntegerField(default=0)

    @classmethod
    def what_ifs(cls) -> models.QuerySet[Self]:
        """Plans that were worked out as of another day."""
        return cls.objects.filter(as_of__isnull=False).exclude(as_of__date=models.F("calculated_at__date"))

    @classmethod
    def day(cls) -> dt.date:
        """The date of calculation."""
        return timezone.localdate(cls.objects.aggregate(latest=models.Max("as_of"))["latest"])


class PlantPrior(models.Model):
    """The one row that holds what the plant's streams say about wear-out, as of the last full run."""

    median = models.FloatField()
    log_spread = models.FloatField()
    streams = models.PositiveIntegerField()

    @classmethod
    def load(cls) -> ShapePrior:
        return ShapePrior(**cls.objects.values("median", "log_spread", "streams").first() or {})

    @classmethod
    def store(cls, prior: ShapePrior) -> None:
        cls.objects.update_or_create(pk=1, defaults=vars(prior))
