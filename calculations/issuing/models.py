from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.fixed_plans.models import LONGEST_LEAD
from cmms.models import Record
from directories.models import Group


class IssuingPolicy(Record):
    """The plant's one row."""

    enabled = models.BooleanField(_("issue work orders automatically"), default=True)
    lead_days = models.PositiveIntegerField(
        _("days ahead"),
        default=7,
        validators=[MaxValueValidator(LONGEST_LEAD)],
        help_text=_("A fixed plan may have its own. Once work is issued, no refit moves its date."),
    )
    most_at_once = models.PositiveIntegerField(
        _("ask before issuing more than"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(1_000_000)],
        help_text=_("Orders at once, as after an import. Fixed plans are not counted."),
    )

    class Meta:
        verbose_name = _("issuing policy")

    def __str__(self) -> str:
        return str(_("Issuing"))

    @classmethod
    def load(cls) -> Self:
        return cls.objects.filter(pk=1).first() or cls(pk=1)


class IssuingRun(models.Model):
    """The last day on which a group's jobs were looked at, which tells a missed run from an old backlog."""

    group = models.OneToOneField(Group, models.CASCADE, primary_key=True, related_name="+")
    day = models.DateField()
