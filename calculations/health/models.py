from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.health.keywords import phrases_of
from cmms.accounts.models import User
from cmms.models import Record
from directories.models import FailureType, Group
from repaircards.models import Card


def has_a_word(text: str) -> None:
    if not phrases_of(text):
        raise ValidationError(_("Enter at least one word."))


class KeywordRule(Record):
    """Words in a card's description that stand for an element, a failure type or both."""

    key_field = "name"

    name = models.CharField(_("name"), max_length=200, unique=True)
    words = models.CharField(
        _("words"),
        max_length=1000,
        validators=[has_a_word],
        help_text=_("Alternatives, separated by commas; * stands for any letters: tooth, teeth, hyd* hose*"),
    )
    unless = models.CharField(
        _("unless it says"), max_length=1000, blank=True, help_text=_("Written in the same way.")
    )
    group = models.ForeignKey(
        Group,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="keyword_rules",
        verbose_name=_("group"),
        help_text=_("Every group, if left empty."),
    )
    element = models.CharField(
        _("element"), max_length=100, blank=True, help_text=_("Its code or name. It need not exist yet.")
    )
    failure_type = models.ForeignKey(
        FailureType,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="keyword_rules",
        verbose_name=_("failure type"),
    )
    rank = models.PositiveSmallIntegerField(
        _("rank"), default=100, help_text=_("Where rules disagree, the lowest rank wins, then the oldest.")
    )

    class Meta:
        ordering = ["rank", "id"]
        verbose_name = _("keyword rule")
        verbose_name_plural = _("keyword rules")

    def __str__(self) -> str:
        return self.name

    def problems(self) -> dict[str, Any]:
        if self.element or self.failure_type_id:
            return {}
        return {"element": _("Name an element, a failure type or both.")}


class Dismissal(models.Model):
    """A finding that a planner has judged fine."""

    check_name = models.CharField(max_length=40)
    key = models.CharField(max_length=64)
    person = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["check_name", "key"], name="dismissed_once")]


class Merge(models.Model):
    """Where a card went. The history of cards keeps what it said."""

    kept = models.ForeignKey(Card, models.CASCADE, related_name="merges")
    absorbed_id = models.BigIntegerField(unique=True)
