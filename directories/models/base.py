"""Behaviour that records of all three apps share."""

import datetime as dt
import math
from collections.abc import Iterable
from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.models import Listed, Record
from cmms.text import Text
from directories.models.locations import locations_open_to
from directories.signals import plan_input_changed


def positive(value: Any) -> None:
    if not (math.isfinite(value) and 1e-9 <= value <= 1e15):
        raise ValidationError(_("Enter a number greater than zero, and at most 1e15."))


def plausible_year(value: dt.date) -> None:
    if not 1900 <= value.year <= 2199:
        raise ValidationError(_("The year %(year)d cannot be right.") % {"year": value.year})


def money_field(label: Text, help_text: Text, *, may_be_zero: bool = False) -> Any:
    return models.DecimalField(
        label,
        max_digits=15,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0) if may_be_zero else positive],
        help_text=help_text,
    )


class PlanInput(Record):
    """A record that the plan depends on: writing it marks its groups for a refit, atomically."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            stored = self.stored()
            before = set(stored.group_ids()) if stored else set()
            super().save(*args, **kwargs)
            plan_input_changed.send(type(self), group_ids=before | set(self.group_ids()))

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            plan_input_changed.send(type(self), group_ids=set(self.group_ids()))
            return super().delete(*args, **kwargs)

    def group_ids(self) -> Iterable[int]:
        raise NotImplementedError


class AtLocation(Listed):
    """Hidden from people who are limited to other locations."""

    location_path: ClassVar[str] = "equipment__location"

    class Meta:
        abstract = True

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        records, allowed = super().visible_to(user), locations_open_to(user)
        return records if allowed is None else records.filter(**{f"{cls.location_path}__in": allowed})
