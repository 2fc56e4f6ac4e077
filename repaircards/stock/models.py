from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.models import Listed
from cmms.records.deletion import InUse
from directories.models.base import plausible_year
from directories.models.locations import locations_open_to
from directories.parts.models import Part, countable
from repaircards.models import WorkOrder

APPEND_ONLY = _("A stock movement is never changed or deleted. Correct it with a return or a count.")


class Movement(Listed):
    """One line of a part's ledger. Only `ledger.post` writes it."""

    class Kind(models.TextChoices):
        RECEIPT = "receipt", _("Receipt")
        ISSUE = "issue", _("Issue")
        RETURN = "return", _("Return")
        COUNT = "count", _("Count")

    part = models.ForeignKey(
        Part, models.PROTECT, related_name="movements", verbose_name=_("part"), db_index=False
    )
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    quantity = models.FloatField(
        _("quantity"), validators=[countable], help_text=_("For a count, all that is on the shelf.")
    )
    order = models.ForeignKey(
        WorkOrder, models.PROTECT, null=True, blank=True, related_name="parts", verbose_name=_("work order")
    )
    unit_cost = models.DecimalField(
        _("unit cost"),
        max_digits=11,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("The catalogue's, if left empty. The price of a receipt becomes the catalogue's."),
    )
    moved_on = models.DateField(_("date"), default=timezone.localdate, validators=[plausible_year])
    reference = models.CharField(
        _("reference"), max_length=100, blank=True, help_text=_("Such as the number of the delivery note.")
    )
    note = models.CharField(_("note"), max_length=200, blank=True)

    change = models.FloatField(_("change"), default=0, editable=False)
    balance = models.FloatField(_("stock afterwards"), default=0, editable=False)
    # What it adds to the stock's value; negative for an issue.
    value = models.DecimalField(
        _("value"), max_digits=21, decimal_places=2, null=True, blank=True, editable=False
    )
    shortage_announced = models.BooleanField(default=False, editable=False)
    person = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        blank=True,
        editable=False,
        related_name="movements",
        verbose_name=_("person"),
    )
    created_at = models.DateTimeField(_("recorded"), auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["part", "id"])]
        constraints = [models.CheckConstraint(condition=models.Q(balance__gte=0), name="stock_not_negative")]
        verbose_name = _("stock movement")
        verbose_name_plural = _("stock movements")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} · {self.part.code} · {self.part.amount(self.quantity)}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding:
            super().save(*args, **kwargs)
        else:
            self.clean()

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        raise InUse(APPEND_ONLY)

    def clean(self) -> None:
        if not self._state.adding:
            as_it_is = {field.attname: field.value_from_object(self) for field in self._meta.fields}
            if as_it_is != Movement.objects.values(*as_it_is).get(pk=self.pk):
                raise ValidationError(APPEND_ONLY)
        elif self.quantity == 0 and self.kind != self.Kind.COUNT:
            raise ValidationError({"quantity": _("Enter a quantity greater than zero.")})
        elif self.order_id and self.kind in (self.Kind.RECEIPT, self.Kind.COUNT):
            raise ValidationError({"order": _("Only issues and returns belong to a work order.")})
        elif self.moved_on and self.moved_on > timezone.localdate():
            raise ValidationError({"moved_on": _("This is in the future.")})

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        """The store is the whole plant's, but a work order is seen only at its location."""
        movements, allowed = super().visible_to(user), locations_open_to(user)
        if allowed is None:
            return movements
        return movements.filter(models.Q(order=None) | models.Q(order__equipment__location__in=allowed))

    @property
    def change_text(self) -> str:
        return "+" * (self.change > 0) + self.part.amount(self.change)

    @property
    def balance_text(self) -> str:
        return self.part.amount(self.balance)
