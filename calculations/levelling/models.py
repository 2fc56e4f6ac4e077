from typing import Self

from django.db import models

from calculations.models import Job
from calculations.resources.setting import Setting
from cmms.accounts.models import User
from directories.models import Equipment


class Placement(models.Model):
    """The day that levelling or a person gave a job. Refits rewrite the jobs, so this is their memory."""

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="+")
    # The job, as last seen.
    series = models.CharField(max_length=50)
    task = models.CharField(max_length=500, blank=True)  # of a pin
    cycle = models.BigIntegerField(null=True)
    series_cycle = models.BigIntegerField(null=True)  # the cycle of the first job in its series
    best_on = models.DateField()

    planned_on = models.DateField()
    reason = models.CharField(max_length=20, blank=True)
    price = models.FloatField(null=True)
    misfit = models.CharField(max_length=20, blank=True)

    pinned = models.BooleanField(default=False)
    pinned_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    note = models.CharField(max_length=200, blank=True)
    lapsed = models.BooleanField(default=False)  # a pin whose job is gone, kept in sight until its day

    @classmethod
    def pins_of(cls, job: Job) -> models.QuerySet[Self]:
        pins = cls.objects.filter(pinned=True, lapsed=False)
        return pins.filter(equipment=job.equipment_id, series=job.series, best_on=job.best_on)


class LevellingRun(models.Model):
    """The plant's one row: who is levelling, and what the last run was given and found."""

    leased_until = models.DateTimeField(null=True)
    refits = models.JSONField(default=dict)  # {group id: the time of the refit that it levelled}
    problem_digest = models.CharField(max_length=64, blank=True)
    levelled_at = models.DateTimeField(null=True)
    gap = models.FloatField(null=True)
    stops_on = models.DateField(null=True)  # where the plant has too many jobs to level them all
    failed = models.BooleanField(default=False)


def movable_units(setting: Setting) -> models.QuerySet[Equipment]:
    """Every other unit keeps its best dates."""
    pinned = Placement.objects.filter(pinned=True, lapsed=False).values("equipment")
    return Equipment.objects.filter(setting.reach | models.Q(pk__in=pinned)).order_by()
