"""Sharing a load among like units by their condition."""

from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.engine.studies.load_sharing import (
    Form,
    ImpossibleLoad,
    Units,
    condition_scores,
    equal_shares,
    repair_first,
    saving,
    share_load,
)
from cmms.api.inputs import Items, Strict

MAX_UNITS = 100
MAX_INDICATORS = 100
MAX_PERIODS = 1440
PER_UNIT = ("names", "min_loads", "rated_loads", "in_service", "fuel_rates")


def _per_unit(child: serializers.Field, required: bool = False, **options: Any) -> Items:
    return Items(child=child, min_length=1, max_length=MAX_UNITS, required=required, **options)


def _one_of(attrs: Data, first: str, second: str) -> str:
    if (first in attrs) == (second in attrs):
        message = _("Give either %(first)s or %(second)s.") % {"first": first, "second": second}
        raise serializers.ValidationError({first: message})
    return first if first in attrs else second


class IndicatorInputs(Strict):
    name = serializers.CharField(required=False, label=_("Indicator"))
    values = _per_unit(Number(allow_null=True), required=True, label=_("Value for each unit"))
    higher_is_better = serializers.BooleanField(label=_("Higher is better"))
    weight = Positive(default=1.0, label=_("Weight"))


class LoadSharingInputs(Strict):
    names = _per_unit(serializers.CharField(max_length=200), label=_("Names of the units"))
    scores = _per_unit(Number(), label=_("Condition scores"), help_text=_("Higher is better."))
    indicators = Items(
        child=IndicatorInputs(),
        min_length=1,
        max_length=MAX_INDICATORS,
        required=False,
        label=_("Indicators"),
        help_text=_("In place of scores: they are worked out from these."),
    )
    total_load = Number(min_value=0, required=False, label=_("Total load, MW"))
    profile = Items(
        child=Number(min_value=0),
        min_length=1,
        max_length=MAX_PERIODS,
        required=False,
        label=_("Load profile, MW"),
        help_text=_("In place of a total load: one for each period."),
    )
    period_hours = Positive(default=1.0, label=_("Length of a period, hours"))
    min_load = Number(min_value=0, required=False, label=_("Lowest safe load of a unit, MW"))
    rated_load = Positive(required=False, label=_("Rated load of a unit, MW"))
    min_loads = _per_unit(Number(min_value=0), label=_("Or the lowest safe load of each unit, MW"))
    rated_loads = _per_unit(Positive(), label=_("Or the rated load of each unit, MW"))
    in_service = _per_unit(serializers.BooleanField(), label=_("In service"), help_text=_("1 or 0 for each."))
    fuel_rates = _per_unit(Positive(), label=_("Fuel burnt by each unit, tonnes per MWh"))
    fuel_price = Number(min_value=0, required=False, label=_("Price of a tonne of fuel"))

    def validate(self, attrs: Data) -> Data:
        units = self._units(attrs)
        load_field = _one_of(attrs, "total_load", "profile")
        totals = np.atleast_1d(attrs[load_field])
        if "fuel_price" in attrs and "fuel_rates" not in attrs:
            raise serializers.ValidationError({"fuel_rates": _("A fuel price needs the fuel rates too.")})
        try:
            equal = equal_shares(units, totals)
        except ImpossibleLoad as refusal:
            message = _("The units in service can carry %(lowest).10g to %(highest).10g MW, not %(load).10g.")
            reason = message % vars(refusal)
            if load_field == "profile":
                reason = _("Period %(number)d: %(reason)s") % {"number": refusal.period + 1, "reason": reason}
            raise serializers.ValidationError({load_field: reason}) from refusal
        return {**attrs, "units": units, "totals": totals, "equal": equal}

    def _units(self, attrs: Data) -> Units:
        scored = _one_of(attrs, "scores", "indicators") == "scores"
        indicators = attrs.get("indicators", [])
        values = [indicator["values"] for indicator in indicators]
        count = len(attrs["scores"] if scored else values[0])
        lists = [(name, attrs[name]) for name in PER_UNIT if name in attrs]
        for name, given in lists + [("indicators", row) for row in values]:
            if len(given) != count:
                message = _("Has %(found)d values, but there are %(expected)d units.")
                raise serializers.ValidationError({name: message % {"found": len(given), "expected": count}})
        low_field = _one_of(attrs, "min_load", "min_loads")
        low = np.broadcast_to(attrs[low_field], count)
        high = np.broadcast_to(attrs[_one_of(attrs, "rated_load", "rated_loads")], count)
        if (low > high).any():
            message = _("Exceeds the rated load of unit %(number)d.")
            raise serializers.ValidationError({low_field: message % {"number": (low > high).argmax() + 1}})
        in_service = np.array(attrs.get("in_service", [True] * count))
        if not in_service.any():
            raise serializers.ValidationError({"in_service": _("At least one unit must be in service.")})
        if scored:
            return Units(np.array(attrs["scores"]), low, high, in_service)
        # As in the paper, a unit out of service is no part of the standard that the others are held to.
        measured = np.where(in_service, np.array(values, dtype=float), np.nan)
        better, weights = (
            np.array([each[key] for each in indicators]) for key in ("higher_is_better", "weight")
        )
        return Units(condition_scores(measured, better, weights), low, high, in_service)


def _shares(inputs: Data, form: Form) -> Data:
    loads = share_load(inputs["units"], inputs["totals"], form)
    result: Data = {"loads": loads if "profile" in inputs else loads[0]}
    if "fuel_rates" in inputs:
        fuel = np.array(inputs["fuel_rates"]), inputs.get("fuel_price", np.nan)
        saved = saving(loads, inputs["equal"], inputs["period_hours"], *fuel)
        result |= {
            "fuel_saved": saved.fuel,
            "fuel_saved_percent": 100 * saved.share,
            "money_saved": saved.money,
        }
    return result


def load_sharing(inputs: Data) -> Data:
    units = inputs["units"]
    names = inputs.get("names") or [str(number + 1) for number in range(len(units.scores))]
    repair = repair_first(units, inputs["totals"])
    return {
        "names": names,
        "scores": np.where(units.in_service, units.scores, np.nan),
        **_shares(inputs, Form.FULL),
        "cautious": _shares(inputs, Form.CAUTIOUS),
        "equal_loads": inputs["equal"] if "profile" in inputs else inputs["equal"][0],
        "feasible_range": units.feasible_range(),
        "repair_first": repair and names[repair.unit],
        "others_carry_load": repair and repair.others_carry_load,
    }


CALCULATORS = [
    Calculator(
        name="load-sharing",
        title=_("Load sharing"),
        summary=_("More load for the units in better condition, within their limits, and the fuel it saves."),
        inputs=LoadSharingInputs,
        compute=load_sharing,
        example={
            "scores": [0.6, -1.1, 0.1, 0.4],
            "total_load": 760,
            "min_load": 90,
            "rated_load": 300,
            "fuel_rates": [0.321, 0.345, 0.33, 0.324],
            "fuel_price": 230,
        },
        outputs={
            "names": _("Units"),
            "scores": _("Condition scores"),
            "loads": _("Loads, MW"),
            "fuel_saved": _("Fuel saved against equal shares, tonnes"),
            "fuel_saved_percent": _("Fuel saved, per cent"),
            "money_saved": _("Money saved"),
            "cautious": _("Cautious form of the rule"),
            "equal_loads": _("Equal shares, MW"),
            "feasible_range": _("Lowest and highest total load, MW"),
            "repair_first": _("Unit to repair first"),
            "others_carry_load": _("The others can carry the load without it"),
        },
    )
]
