"""Input fields that several calculators share."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.registry import Data
from calculations.engine import laws
from calculations.engine.laws import Law
from calculations.engine.lives import Lives
from cmms.api.inputs import Bit, Items, Strict

MAX_LIVES = 100_000
# Wide enough for any unit of time or money, and narrow enough that no product overflows.
LARGEST = 1e15
SMALLEST = 1e-12
LAWS: dict[str, Any] = laws.LAWS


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


def rows(child: serializers.Field, **options: Any) -> Items:
    return Items(child=child, max_length=MAX_LIVES, **options)


class LifeInputs(Strict):
    """A law of life by its parameters; validates to a Law."""

    law = serializers.ChoiceField(list(LAWS), default="weibull", label=_("Law"))
    shape = Number(min_value=0.05, max_value=1000, required=False, label=_("Shape"))
    scale = Positive(required=False, label=_("Scale"))
    rate = Positive(required=False, label=_("Rate"), help_text=_("For the exponential law."))
    mu = Number(
        required=False,
        label=_("Mu"),
        help_text=_("The centre of the normal law, or for the lognormal law the mean of the log of life."),
    )
    sigma = Positive(required=False, label=_("Sigma"), help_text=_("The standard deviation about mu."))

    def validate(self, attrs: Data) -> Law:
        law = LAWS[attrs["law"]]
        names = [field.name for field in fields(law)]
        if missing := [name for name in names if name not in attrs]:
            message = _("The %(law)s law needs this.") % {"law": law.name}
            raise serializers.ValidationError(dict.fromkeys(missing, message))
        if law is laws.Lognormal and not (abs(attrs["mu"]) <= 35 and 1e-3 <= attrs["sigma"] <= 20):
            advice = _("The lognormal law takes logs of life: mu from -35 to 35, sigma from 0.001 to 20.")
            raise serializers.ValidationError({"mu" if abs(attrs["mu"]) > 35 else "sigma": advice})
        if law is laws.Normal and not -30 <= attrs["mu"] / attrs["sigma"] <= 1e4:
            raise serializers.ValidationError({"mu": _("Must be from -30 to 10,000 times sigma.")})
        return law(**{name: attrs[name] for name in names})


class SampleInputs(Strict):
    """Observed lives; validation adds them as `lives`."""

    times = rows(Positive(), label=_("Ages at exit"))
    events = rows(Bit(), label=_("Failed"), help_text=_("1 if failed, 0 if not."))
    entries = rows(
        Number(min_value=0), required=False, allow_null=True, label=_("Ages when observation began")
    )
    counts = rows(Positive(), required=False, label=_("Identical lives per row"))

    def validate(self, attrs: Data) -> Data:
        times = attrs["times"]
        for name in ("events", "entries", "counts"):
            if attrs.get(name) is not None and len(attrs[name]) != len(times):
                sizes = {"found": len(attrs[name]), "expected": len(times)}
                message = _("Has %(found)d values, but times has %(expected)d.") % sizes
                raise serializers.ValidationError({name: message})
        lives = Lives.of(times, attrs["events"], attrs.get("entries"), attrs.get("counts"))
        if (late := lives.entry >= lives.exit).any():
            message = _("Entry %(row)d is not before its exit.") % {"row": late.argmax() + 1}
            raise serializers.ValidationError({"entries": message})
        return {**attrs, "lives": lives}


class InspectedSampleInputs(SampleInputs):
    """Observed lives, some of whose failures were only found at an inspection."""

    last_working = rows(
        Number(min_value=0, allow_null=True),
        required=False,
        label=_("Ages when last seen working"),
        help_text=_("For a failure found at an inspection. For any other life, its age at exit, or null."),
    )

    def validate(self, attrs: Data) -> Data:
        attrs = super().validate(attrs)
        if "last_working" not in attrs:
            return attrs
        lives, ages = attrs["lives"], np.array(attrs["last_working"], dtype=float)
        if len(ages) != len(lives.exit):
            sizes = {"found": len(ages), "expected": len(lives.exit)}
            message = _("Has %(found)d values, but times has %(expected)d.") % sizes
            raise serializers.ValidationError({"last_working": message})
        ages = np.where(np.isnan(ages), lives.exit, ages)
        for wrong, problem in (
            ((ages < lives.entry) | (ages > lives.exit), _("Age %(row)d is not between its entry and exit.")),
            (
                (ages < lives.exit) & ~lives.failed,
                _("Life %(row)d did not fail, so it worked until its exit."),
            ),
        ):
            if wrong.any():
                raise serializers.ValidationError({"last_working": problem % {"row": wrong.argmax() + 1}})
        return {**attrs, "lives": replace(lives, last_working=ages)}
