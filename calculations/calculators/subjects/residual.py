"""What is left of a life, before and after a repair."""

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import LifeInputs, Number
from calculations.calculators.registry import Calculator, Data
from calculations.calculators.shares import OpenShare, Share
from calculations.engine import residual
from cmms.api.inputs import Strict

EXAMPLE = {"life": {"law": "weibull", "shape": 2.2, "scale": 900}, "age": 600, "time": 90}
# Past this cumulative hazard, what a further time adds to it is lost in rounding.
MAX_HAZARD = 1e9


class AgedInputs(Strict):
    life = LifeInputs(label=_("Life"))
    age = Number(min_value=0, label=_("Age"), help_text=_("In the unit of the scale."))

    def validate(self, attrs: Data) -> Data:
        if not attrs["life"].cumulative_hazard(attrs["age"]) <= MAX_HAZARD:
            message = _("No unit with this life reaches this age. Check the units.")
            raise serializers.ValidationError({"age": message})
        return attrs


class ResidualInputs(AgedInputs):
    order = OpenShare(default=0.1, label=_("Order of the quantile"), help_text=_("A chance of failure."))
    time = Number(min_value=0, required=False, label=_("Time ahead"))


class RepairInputs(AgedInputs):
    restoration = Share(
        label=_("Degree of restoration"), help_text=_("1 is as good as new, 0 as bad as old.")
    )
    time = Number(min_value=0, label=_("Time after the repair"))


def residual_life(inputs: Data) -> Data:
    law, age = inputs["life"], inputs["age"]
    return {
        "mean": residual.mean_residual_life(law, age),
        "quantile": residual.residual_quantile(law, age, inputs["order"]),
        "failure_chance": residual.failure_chance(law, age, inputs["time"]) if "time" in inputs else None,
    }


def imperfect_repair(inputs: Data) -> Data:
    degrees = {"reliability": inputs["restoration"], "unrepaired": 0.0, "as_new": 1.0}
    return {
        name: residual.survival_after_repair(inputs["life"], inputs["age"], degree, inputs["time"])
        for name, degree in degrees.items()
    }


CALCULATORS = [
    Calculator(
        name="residual-life",
        title=_("Residual life"),
        summary=_("How much longer an item of a given age will last, and its chance of failing soon."),
        inputs=ResidualInputs,
        compute=residual_life,
        example={**EXAMPLE, "order": 0.1},
        outputs={
            "mean": _("Mean residual life, in the unit of the scale"),
            "quantile": _("Quantile of residual life, in the same unit"),
            "failure_chance": _("Chance of failure in the time ahead, 0 to 1"),
        },
    ),
    Calculator(
        name="imperfect-repair",
        title=_("Imperfect repair"),
        summary=_("The chance of lasting a given time after a repair that undoes part of the wear."),
        inputs=RepairInputs,
        compute=imperfect_repair,
        example={**EXAMPLE, "restoration": 0.7},
        outputs={
            "reliability": _("Reliability after the repair, 0 to 1"),
            "unrepaired": _("Reliability without it, 0 to 1"),
            "as_new": _("Reliability of a new item, 0 to 1"),
        },
    ),
]
