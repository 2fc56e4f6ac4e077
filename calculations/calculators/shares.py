"""Input fields for chances and other shares."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import SMALLEST, Number


class Share(Number):
    """From 0 to 1."""

    def __init__(self, min_value: float = 0, **options: Any) -> None:
        super().__init__(min_value=min_value, max_value=1, **options)


class OpenShare(Number):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if not SMALLEST <= value < 1:
            raise serializers.ValidationError(_("Must be above 0 (at least 1e-12) and below 1."))
        return value
