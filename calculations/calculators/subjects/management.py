"""Calculators for the manager."""

from dataclasses import asdict

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Number, rows
from calculations.calculators.registry import Calculator, Data
from calculations.engine.management.regression import cost_regression
from cmms.api.inputs import Strict


class RegressionInputs(Strict):
    x = rows(Number(), label=_("Maintenance frequencies"), help_text=_("Jobs per period."))
    y = rows(Number(), label=_("Costs"), help_text=_("One for each frequency."))

    def validate(self, attrs: Data) -> Data:
        if len(attrs["x"]) != len(attrs["y"]):
            sizes = {"found": len(attrs["y"]), "expected": len(attrs["x"])}
            raise serializers.ValidationError(
                {"y": _("Has %(found)d values, but x has %(expected)d.") % sizes}
            )
        return attrs


def regress(inputs: Data) -> Data:
    line = cost_regression(inputs["x"], inputs["y"])
    if line is None:
        raise serializers.ValidationError({"x": [_("A line needs at least two different frequencies.")]})
    return asdict(line)


CALCULATORS = [
    Calculator(
        name="cost-regression",
        title=_("Cost against maintenance frequency"),
        summary=_("The straight line through past costs. It shows what went together, not what caused what."),
        inputs=RegressionInputs,
        compute=regress,
        example={"x": [4, 6, 7, 9, 12, 14], "y": [5200, 6100, 7400, 8300, 11000, 11900]},
        outputs={
            "intercept": _("Cost at a frequency of zero"),
            "slope": _("Cost per added job"),
            "r_squared": _("Share of variance explained, 0 to 1"),
            "slope_error": _("Standard error of the slope"),
            "slope_low": _("Slope, lower confidence limit (0.95)"),
            "slope_high": _("Slope, upper confidence limit (0.95)"),
            "p_value": _("P-value of a slope of zero"),
        },
    )
]
