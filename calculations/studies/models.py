from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.fixed_plans.models import FixedPlan
from cmms.accounts.models import User
from cmms.models import Listed
from directories.models import Cost, Equipment
from directories.models.locations import locations_open_to
from repaircards.models import WorkOrder


class Study(Listed):
    """One run, with all that went into it. It never changes: to run it again makes another."""

    class Kind(models.TextChoices):
        STOPPAGE = "stoppage", _("What stops what")
        LOAD_SHARING = "load-sharing", _("Load sharing")
        LIFE_TEST = "life-test", _("Accelerated life test")
        CAPACITOR_BANK = "capacitor-bank", _("Capacitor bank wear")

    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    created_at = models.DateTimeField(_("run on"), auto_now_add=True)
    author = models.CharField(_("run by"), max_length=200, blank=True)
    applied_at = models.DateTimeField(_("applied on"), null=True)
    conclusion = models.TextField(_("conclusion"))
    inputs = models.JSONField()
    table = models.JSONField()
    result = models.JSONField()
    units = models.ManyToManyField(Equipment, related_name="+")  # all that the result names

    class Meta:
        ordering = ["-id"]
        verbose_name = _("study")
        verbose_name_plural = _("studies")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        """To those who see every unit in it."""
        studies, allowed = super().visible_to(user), locations_open_to(user)
        if allowed is None:
            return studies
        return studies.exclude(units__in=Equipment.objects.exclude(location__in=allowed))


class StudyChange(models.Model):
    """One thing that applying a study did, in the words that the person agreed to."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="changes")
    made_at = models.DateTimeField(auto_now_add=True)
    author = models.CharField(max_length=200, blank=True)
    text = models.TextField()
    order = models.ForeignKey(WorkOrder, models.SET_NULL, null=True, related_name="+")
    plan = models.ForeignKey(FixedPlan, models.SET_NULL, null=True, related_name="+")
    cost = models.ForeignKey(Cost, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["id"]
        verbose_name = _("applied change")
        verbose_name_plural = _("applied changes")

    def __str__(self) -> str:
        return self.text

    @property
    def record(self) -> Listed | None:
        return self.order or self.plan or self.cost


class AddedLoss(models.Model):
    """The downstream loss within a failure cost, so that a later study replaces it and never adds to it."""

    cost = models.OneToOneField(Cost, models.CASCADE, related_name="added_loss")
    per_hour = models.JSONField()  # by unit id
    amount = models.DecimalField(max_digits=15, decimal_places=2)
    failure_cost = models.DecimalField(max_digits=15, decimal_places=2)  # as it was left

    def __str__(self) -> str:
        return str(self.cost)
