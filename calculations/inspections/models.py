from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

import numpy as np
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.policies import InspectionPolicy
from calculations.inspections.terms import Cause, Held, Policy, Reason
from cmms.accounts.models import User
from cmms.models import Listed
from cmms.text import Text
from directories.models import Cost, Element, Equipment, Group, PlanInput, Work
from directories.models.base import money_field, positive
from directories.models.locations import locations_open_to


def inspection_rows(user: User | None) -> models.QuerySet[Cost]:
    """Someone limited to some locations gets those of the groups that have a unit there."""
    rows = Cost.visible_to(user).filter(work=Work.INSPECTION)
    if locations_open_to(user) is None:
        return rows
    return rows.filter(group__in=Equipment.visible_to(user).values("group"))


def rhythm(group: Group, policy: str, first_gap: float | None, mean_gap: float | None) -> str:
    if first_gap is None or mean_gap is None:
        return str(_("Not scheduled"))
    spans = {"first": group.span(first_gap), "mean": group.span(mean_gap)}
    if InspectionPolicy(policy).replaces:
        return _("Replace every %(first)s") % spans
    if spans["first"] == spans["mean"]:
        return _("Check every %(first)s") % spans
    return _("First check %(first)s after renewal, on average every %(mean)s") % spans


def _size(label: Text, help_text: Text, *limits: Any) -> Any:
    return models.FloatField(
        label, null=True, blank=True, validators=[positive, *limits], help_text=help_text
    )


def _between(lowest: float, highest: float) -> list[Any]:
    return [MinValueValidator(lowest), MaxValueValidator(highest)]


class OfInspectionRow(Listed):
    cost: Any
    cost_id: Any

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.cost)

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        return super().visible_to(user).filter(cost__in=inspection_rows(user))


class InspectionAnswers(OfInspectionRow, PlanInput):
    """What an engineer knows about one inspection, and a log cannot tell."""

    class Life(models.TextChoices):
        LOG = "log", _("Learn it from the log")
        RANDOM = "random", _("It fails at random: learn only the rate")
        UNKNOWN = "unknown", _("Nothing: plan for the worst case")

    cost = models.OneToOneField(
        Cost, models.CASCADE, related_name="inspection_answers", verbose_name=_("repair cost")
    )
    shows_itself = models.BooleanField(_("failure shows itself"), default=False)
    stands_by = models.BooleanField(_("unit stands by"), default=False)
    loss_per_day = money_field(
        _("loss a day while faulty"),
        _("On standby: the chance of being needed that day, times the loss if it does not start."),
    )
    repair_cost = money_field(
        _("cost of renewing it"), _("If left empty, that of the element's planned work or cards.")
    )
    ownership_per_day = money_field(
        _("cost of owning it a day"), _("For the standby policies. If left empty, the loss a day stands in.")
    )
    detection = _size(
        _("chance that a check finds a fault"),
        _("0.9 is nine times in ten. If left empty, always."),
        *_between(0.05, 1),
    )
    test_damage = models.FloatField(
        _("chance that a test breaks it"),
        null=True,
        blank=True,
        validators=_between(0, 0.5),
        help_text=_("0.01 is one test in a hundred. If left empty, never."),
    )
    damage_detection = models.FloatField(
        _("chance that such harm is seen at once"),
        null=True,
        blank=True,
        validators=_between(0, 1),
        help_text=_("If left empty, always."),
    )
    life = models.CharField(
        _("what is known of its life"),
        max_length=10,
        choices=Life,
        default=Life.LOG,
        help_text=_("An expected life on the repair cost counts too."),
    )
    horizon = _size(
        _("planning horizon"), _("For the worst case: how long it must serve, in days or meter units.")
    )
    shock_rate = _size(_("shock rate"), _("Surges, impacts or starts, per day or per meter unit."))
    damage_shape = _size(
        _("evenness of the shocks"),
        _("The gamma shape of their damage: 1 varies widely, 10 is much alike."),
        *_between(0.01, 1000),
    )
    policy = models.CharField(
        _("policy"),
        max_length=20,
        choices=Policy,
        blank=True,
        help_text=_("If left empty, the cheapest way of checking, reached in steps."),
    )

    class Meta:
        ordering = ["cost__group__code", "cost__element__code"]
        verbose_name = _("inspection answers")
        verbose_name_plural = _("inspection answers")

    def get_absolute_url(self) -> str:
        return reverse("inspections-detail", args=[self.cost_id])

    def group_ids(self) -> Iterable[int]:
        return [self.cost.group_id]

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        super().save(*args, **kwargs)
        # Its page must be there before the first refit.
        Inspection.objects.get_or_create(id=self.cost_id, cost_id=self.cost_id)

    def problems(self) -> dict[str, Any]:
        problems = {
            name: _("Enter a number.")
            for name in ("test_damage", "damage_detection")
            if isinstance(value := getattr(self, name), float) and np.isnan(value)
        }
        if self.cost_id and self.cost.work != Work.INSPECTION:
            problems["cost"] = _("Choose a repair cost whose work is inspection.")
        if (self.life == self.Life.UNKNOWN or self.policy == Policy.MINIMAX) and not self.horizon:
            problems["horizon"] = _("Planning for the worst case needs a horizon.")
        if self.shock_rate or self.damage_shape or self.policy == Policy.SHOCK:
            for name in ("shock_rate", "damage_shape"):
                if getattr(self, name) is None:
                    problems[name] = _("The shock model needs both the rate and the evenness.")
        if objection := self._objection_to_policy():
            problems["policy"] = objection
        return problems

    def _objection_to_policy(self) -> Any:
        if self.policy in ("", Policy.CURRENT):
            return None
        if self.shows_itself:
            return _("This policy is for a failure that stays hidden.")
        if self.policy.startswith("standby") and not self.stands_by:
            return _("This policy is for a unit that stands by.")
        if self.life == self.Life.UNKNOWN and self.policy != Policy.MINIMAX:
            return _("This policy needs something to be known of the life.")
        return None


class Inspection(OfInspectionRow):
    """The policy in force for one inspection row, whose id it shares. The refit writes it."""

    cost = models.OneToOneField(
        Cost, models.CASCADE, related_name="inspection", verbose_name=_("repair cost")
    )
    policy = models.CharField(_("policy"), max_length=20, choices=Policy, default=Policy.CURRENT)
    reason = models.CharField(_("reason"), max_length=20, choices=Reason, blank=True)
    held = models.CharField(_("held back by"), max_length=20, choices=Held, blank=True)
    ages = models.JSONField(default=list)
    repeating = models.PositiveIntegerField(default=1)
    first_gap = models.FloatField(_("first wait"), null=True)
    mean_gap = models.FloatField(_("mean wait"), null=True)
    cost_per_year = models.FloatField(_("cost per unit a year"), null=True)
    availability = models.FloatField(_("availability"), null=True)
    stored_knowledge = models.JSONField(default=dict)
    # What it was decided on, so that unchanged evidence moves nothing.
    settings_digest = models.CharField(max_length=64, blank=True)
    lives_digest = models.CharField(max_length=64, blank=True)
    as_of = models.DateTimeField(_("as of"), null=True)

    class Meta:
        ordering = ["cost__group__code", "cost__element__code"]
        verbose_name = _("inspection")
        verbose_name_plural = _("inspections")

    @property
    def group(self) -> Group:
        return self.cost.group

    @property
    def element(self) -> Element | None:
        return self.cost.element

    @property
    def clock(self) -> str:
        return self.group.clock

    @property
    def replaces(self) -> bool:
        return InspectionPolicy(self.policy).replaces

    @cached_property
    def checks(self) -> Checks | None:
        return Checks(np.array(self.ages, float), self.repeating) if self.ages else None

    @property
    def rhythm(self) -> str:
        return rhythm(self.group, self.policy, self.first_gap, self.mean_gap)


class InspectionChange(models.Model):
    """A new policy or period, and why."""

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="changes")
    as_of = models.DateTimeField()
    cause = models.CharField(max_length=20, choices=Cause)
    reason = models.CharField(max_length=20, choices=Reason)
    old_policy = models.CharField(max_length=20, choices=Policy)
    old_first_gap = models.FloatField(null=True)
    old_mean_gap = models.FloatField(null=True)
    policy = models.CharField(max_length=20, choices=Policy)
    first_gap = models.FloatField(null=True)
    mean_gap = models.FloatField(null=True)

    class Meta:
        ordering = ["-id"]

    @property
    def before(self) -> str:
        return rhythm(self.inspection.group, self.old_policy, self.old_first_gap, self.old_mean_gap)

    @property
    def after(self) -> str:
        return rhythm(self.inspection.group, self.policy, self.first_gap, self.mean_gap)
