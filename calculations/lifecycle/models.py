from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.models import Record
from cmms.text import Text
from directories.models import Group
from directories.models.base import money_field, positive


def _percent(label: Text, default: float, least: float, most: float, help_text: Text = "") -> Any:
    limits = [MinValueValidator(least), MaxValueValidator(most)]
    return models.FloatField(label, default=default, validators=limits, help_text=help_text)


class ReplacementPrice(Record):
    """The terms on which a group's units are appraised."""

    group = models.OneToOneField(Group, models.CASCADE, related_name="+", verbose_name=_("group"))
    price = models.DecimalField(
        _("price of a new unit"),
        max_digits=15,
        decimal_places=2,
        validators=[positive],
        help_text=_("Installed."),
    )
    overhaul_cost = money_field(
        _("cost of an overhaul"),
        _("If left empty, that of the group's overhaul work together."),
        may_be_zero=True,
    )
    resale_value = money_field(_("resale or scrap value"), _("What a used unit fetches."), may_be_zero=True)
    running_cost = money_field(
        _("running cost a year"), _("Of a new unit: energy and the like, but no repairs."), may_be_zero=True
    )
    running_growth = _percent(
        _("its growth a year, %"), 0, 0, 50, _("With the unit's age. An overhaul does not undo it.")
    )
    discount_rate = _percent(_("discount rate, %"), 8, 0, 100)
    acceptable_chance = _percent(
        _("acceptable chance of failure a year, %"),
        10,
        0.001,
        99,
        _("Of the failures that only an overhaul prevents."),
    )

    class Meta:
        ordering = ["group__code"]
        verbose_name = _("replacement price")
        verbose_name_plural = _("replacement prices")

    def __str__(self) -> str:
        return _("Replacing %(group)s") % {"group": self.group}

    def problems(self) -> dict[str, Any]:
        if self.price and self.resale_value and self.resale_value > self.price:
            return {"resale_value": _("A used unit cannot fetch more than a new one costs.")}
        return {}
