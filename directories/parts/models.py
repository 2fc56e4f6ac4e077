import math
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.models import Record
from cmms.web.display import number
from directories.models import Element, Group
from directories.models.base import positive
from directories.models.equipment import foreign_element
from directories.models.locations import coded_name

# Every sum of quantities is rounded to this many decimals, so 0.1 + 0.2 litres is exactly 0.3.
PLACES = 3
LARGEST_QUANTITY = 1e9


def countable(value: float) -> None:
    if not 0 <= value <= LARGEST_QUANTITY or round(value, PLACES) != value:
        raise ValidationError(_("Enter a quantity from 0 to 1,000,000,000, with at most three decimals."))


def price_of(quantity: float, unit_cost: Decimal | None) -> Decimal | None:
    return None if unit_cost is None else round(unit_cost * Decimal(str(quantity)), 2)


class Part(Record):
    key_field = "code"

    code = models.CharField(_("code"), max_length=100, unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    unit = models.CharField(
        _("unit of measure"), max_length=20, blank=True, help_text=_("Such as l or kg. Pieces if left empty.")
    )
    unit_cost = models.DecimalField(
        _("unit cost"),
        max_digits=11,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
    )
    minimum_level = models.FloatField(
        _("minimum level"),
        null=True,
        blank=True,
        validators=[countable],
        help_text=_("With less than this in stock, the part is on the reorder list."),
    )
    order_quantity = models.FloatField(
        _("ordered in lots of"), null=True, blank=True, validators=[positive, countable]
    )
    supplier = models.CharField(_("supplier"), max_length=200, blank=True)
    lead_time_days = models.PositiveIntegerField(
        _("lead time in days"), null=True, blank=True, validators=[MaxValueValidator(3650)]
    )

    class Meta:
        ordering = ["code"]
        verbose_name = _("part")
        verbose_name_plural = _("parts")

    def __str__(self) -> str:
        return coded_name(self.code, self.name)

    def amount(self, quantity: float) -> str:
        """A quantity of this part, with its unit."""
        pieces = _("pc") if abs(quantity) == 1 else _("pcs")
        return f"{number(quantity, 13)} {self.unit or pieces}"

    @cached_property
    def on_hand(self) -> float:
        """Where its ledger stands. Lists annotate it, to save the query."""
        return self.movements.order_by("-id").values_list("balance", flat=True).first() or 0.0

    @property
    def on_hand_text(self) -> str:
        return self.amount(self.on_hand)

    @property
    def is_low(self) -> bool:
        return self.on_hand < (self.minimum_level or 0)

    @property
    def to_order(self) -> float:
        """What brings the stock back to its minimum, in whole lots."""
        short, lot = max(0.0, (self.minimum_level or 0) - self.on_hand), self.order_quantity
        return round(lot * math.ceil(round(short / lot, 9)) if lot else short, PLACES)

    @property
    def order_cost(self) -> Decimal | None:
        return price_of(self.to_order, self.unit_cost)


class ElementPart(Record):
    """A part that work on an element, or on a whole unit, usually takes."""

    narrowed_by = {"element": "group"}

    group = models.ForeignKey(Group, models.PROTECT, related_name="parts", verbose_name=_("group"))
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="parts", verbose_name=_("element")
    )
    part = models.ForeignKey(Part, models.PROTECT, related_name="uses", verbose_name=_("part"))
    quantity = models.FloatField(_("quantity per job"), default=1, validators=[positive, countable])

    class Meta:
        ordering = ["group__code", "element__code", "part__code"]
        constraints = [
            models.UniqueConstraint(fields=["group", "element", "part"], name="part_once_per_element"),
            models.UniqueConstraint(
                fields=["group", "part"], condition=models.Q(element=None), name="part_once_per_whole_unit"
            ),
        ]
        verbose_name = _("part of an element")
        verbose_name_plural = _("parts per element")

    def __str__(self) -> str:
        return f"{self.group} · {self.element or _('Whole unit')} · {self.part.code}"

    @property
    def quantity_text(self) -> str:
        return self.part.amount(self.quantity)

    def problems(self) -> dict[str, Any]:
        problems = foreign_element(self.element, self.group_id)
        twins = ElementPart.objects.filter(group=self.group_id, element=self.element_id, part=self.part_id)
        if twins.exclude(pk=self.pk).exists():
            problems["part"] = _("This part is already listed here. Change its quantity instead.")
        return problems
