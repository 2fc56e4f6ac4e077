from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.reports.owned import ForLocation
from directories.models import Group
from directories.models.base import plausible_year


class Budget(ForLocation):
    """Money set aside for 12 months. What it pays for is worked out afresh whenever it is opened."""

    name = models.CharField(_("name"), max_length=200)
    starts_on = models.DateField(
        _("starts on"), validators=[plausible_year], help_text=_("It runs for 12 months.")
    )
    limit = models.DecimalField(
        _("money for planned work"), max_digits=15, decimal_places=2, validators=[MinValueValidator(0)]
    )
    group = models.ForeignKey(
        Group,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("group"),
        help_text=_("If left empty, every group."),
    )

    class Meta:
        ordering = ["-starts_on", "name", "id"]
        verbose_name = _("budget")
        verbose_name_plural = _("budgets")

    def __str__(self) -> str:
        return self.name
