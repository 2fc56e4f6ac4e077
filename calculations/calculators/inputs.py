"""Input fields that several calculators share."""

from dataclasses import fields
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.registry import Data
from calculations.engine.laws import Exponential, Law, Weibull
from calculations.engine.lives import Lives

MAX_LIVES = 100_000
# Wide enough for any unit of time or money, and narrow enough that no product overflows.
LARGEST = 1e15
SMALLEST = 1e-12
LAWS: dict[str, Any] = {law.name: law for law in (Weibull, Exponential)}


class Inputs(serializers.Serializer):
    """Refuses unknown keys: a misspelt optional field would otherwise give a wrong answer silently."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            message = _("Unknown field. The fields are: %(names)s.") % {"names": ", ".join(self.fields)}
            raise serializers.ValidationError({key: [message] for key in unknown})
        return super().to_internal_value(data)


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if isinstance(data, bool) or not abs(value) <= LARGEST:
            raise serializers.ValidationError(_("Enter a finite number, at most 1e15 in size."))
        return value


class Positive(Number):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if value < SMALLEST:
            raise serializers.ValidationError(_("Must be greater than zero (at least 1e-12)."))
        return value


def rows(child: serializers.Field, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=child, max_length=MAX_LIVES, **options)


class LifeInputs(Inputs):
    """A law of life by its parameters; validates to a Law."""

    law = serializers.ChoiceField(list(LAWS), default="weibull", label=_("Law"))
    shape = Number(min_value=0.05, max_value=1000, required=False, label=_("Shape"))
    scale = Positive(required=False, label=_("Scale"))
    rate = Positive(required=False, label=_("Rate"), help_text=_("For the exponential law."))

    def validate(self, attrs: Data) -> Law:
        law = LAWS[attrs["law"]]
        names = [field.name for field in fields(law)]
        if missing := [name for name in names if name not in attrs]:
            message = _("The %(law)s law needs this.") % {"law": law.name}
            raise serializers.ValidationError(dict.fromkeys(missing, message))
        return law(**{name: attrs[name] for name in names})


class SampleInputs(Inputs):
    """Observed lives; validation adds them as `lives`."""

    times = rows(Positive(), label=_("Ages at exit"))
    events = rows(serializers.BooleanField(), label=_("Failed"), help_text=_("1 if failed, 0 if not."))
    entries = rows(Number(min_value=0), required=False, label=_("Ages when observation began"))
    counts = rows(Positive(), required=False, label=_("Identical lives per row"))

    def validate(self, attrs: Data) -> Data:
        times = attrs["times"]
        for name in ("events", "entries", "counts"):
            if name in attrs and len(attrs[name]) != len(times):
                sizes = {"found": len(attrs[name]), "expected": len(times)}
                message = _("Has %(found)d values, but times has %(expected)d.") % sizes
                raise serializers.ValidationError({name: message})
        lives = Lives.of(times, attrs["events"], attrs.get("entries"), attrs.get("counts"))
        if (late := lives.entry >= lives.exit).any():
            message = _("Entry %(row)d is not before its exit.") % {"row": late.argmax() + 1}
            raise serializers.ValidationError({"entries": message})
        return {**attrs, "lives": lives}
