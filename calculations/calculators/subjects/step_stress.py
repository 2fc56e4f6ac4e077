"""Fitting and planning a step-stress accelerated life test."""

from dataclasses import asdict

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.engine.studies.step_stress.fitting import fit_step_stress, removal_probability
from calculations.engine.studies.step_stress.model import Design, Removals, StepStressModel, StepStressTest
from calculations.engine.studies.step_stress.planning import plan_test
from cmms.api.inputs import Bit, Items, Strict

MAX_ROWS = 10_000
PARAMETERS = {
    "shape": _("Shape"),
    "scale": _("Scale at use stress"),
    "acceleration": _("Acceleration factor"),
}
FAILURES_BEFORE = {"failures_before_change": _("Failures before the change")}


class StepStressFitInputs(Strict):
    times = Items(child=Positive(), min_length=1, max_length=MAX_ROWS, label=_("Times on test"))
    removals = Items(
        child=serializers.IntegerField(min_value=0, max_value=1_000_000),
        max_length=MAX_ROWS,
        required=False,
        label=_("Working units removed"),
        help_text=_("At each of the times. Count those still working when the test ended."),
    )
    events = Items(
        child=Bit(),
        max_length=MAX_ROWS,
        required=False,
        label=_("Failed"),
        help_text=_("1 if a unit failed then, 0 if units were only removed. All 1 if left out."),
    )
    change_time = Positive(label=_("Time at which the stress was raised"))
    confidence = Number(min_value=0.5, max_value=0.999, default=0.95, label=_("Confidence"))

    def validate(self, attrs: Data) -> Data:
        count = len(attrs["times"])
        for name in ("removals", "events"):
            if name in attrs and len(attrs[name]) != count:
                message = _("Has %(found)d values, but times has %(expected)d.")
                raise serializers.ValidationError(
                    {name: message % {"found": len(attrs[name]), "expected": count}}
                )
        failed = np.array(attrs.get("events", [True] * count))
        removed = np.array(attrs.get("removals", ~failed), dtype=np.int64)
        if (empty := ~failed & (removed == 0)).any():
            message = _("Row %(row)d has neither a failure nor a removal.")
            raise serializers.ValidationError({"removals": message % {"row": empty.argmax() + 1}})
        return {
            **attrs,
            "test": StepStressTest(np.array(attrs["times"]), failed, removed, attrs["change_time"]),
        }


class StepStressPlanInputs(Strict):
    shape = Number(min_value=0.2, max_value=100, label=_("Expected shape"))
    scale = Positive(label=_("Expected scale at use stress"))
    acceleration = Number(min_value=1, max_value=1e6, label=_("Expected acceleration factor"))
    units = serializers.IntegerField(min_value=3, max_value=MAX_ROWS, label=_("Units on test"))
    failures = serializers.IntegerField(min_value=3, label=_("Failures at which the test ends"))
    removals = serializers.ChoiceField(
        [
            (Removals.AT_END.value, _("Only at the end")),
            (Removals.BINOMIAL.value, _("Binomial")),
            (Removals.UNIFORM.value, _("Uniform")),
        ],
        default=Removals.AT_END.value,
        label=_("Removals"),
    )
    removal_probability = Number(
        min_value=0, max_value=1, required=False, label=_("Chance of removal"), help_text=_("If binomial.")
    )

    def validate(self, attrs: Data) -> Data:
        if attrs["failures"] > attrs["units"]:
            raise serializers.ValidationError({"failures": _("Cannot exceed the units on test.")})
        if (attrs["removals"] == Removals.BINOMIAL) != ("removal_probability" in attrs):
            message = _("Give this with binomial removals, and only then.")
            raise serializers.ValidationError({"removal_probability": message})
        return attrs


def fit(inputs: Data) -> Data:
    test = inputs["test"]
    status, found = fit_step_stress(test, inputs["confidence"])
    result = {
        "status": status,
        "units": test.failed.sum() + test.removed.sum(),
        "failures_before_change": test.failed[test.times <= test.change_time].sum(),
        "failures_after_change": test.failed[test.times > test.change_time].sum(),
    }
    if found is None:
        return result
    estimates = {name: getattr(found, name) for name in (*PARAMETERS, "mean_life")}
    estimates |= {"median_life": found.life_quantile(0.5), "b10_life": found.life_quantile(0.1)}
    return {
        **result,
        **{name: estimate and asdict(estimate) for name, estimate in estimates.items()},
        "loglik": found.loglik,
        "removal_probability": removal_probability(test),
    }


def plan(inputs: Data) -> Data:
    removals = Removals(inputs["removals"]), inputs.get("removal_probability", 0.0)
    guess = StepStressModel(*(inputs[name] for name in PARAMETERS))
    found = plan_test(guess, Design(inputs["units"], inputs["failures"], *removals))
    return {**vars(found), "log_spreads": dict(zip(PARAMETERS, found.log_spreads, strict=True))}


CALCULATORS = [
    Calculator(
        name="step-stress-fit",
        title=_("Accelerated life test"),
        summary=_("Life at use stress, from a test whose stress was raised part-way, by the Frechet law."),
        inputs=StepStressFitInputs,
        compute=fit,
        example={
            "times": [612, 688, 731, 790, 842, 905, 961, 1012, 1030, 1055, 1081, 1124, 1170, 1262, 1415],
            "removals": [1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2],
            "change_time": 1000,
        },
        outputs={
            **PARAMETERS,
            **FAILURES_BEFORE,
            "status": _("Status"),
            "units": _("Units on test"),
            "failures_after_change": _("Failures after the change"),
            "mean_life": _("Mean life at use stress, in the unit of the times"),
            "median_life": _("Median life at use stress, in the unit of the times"),
            "b10_life": _("Age by which a tenth fail, in the unit of the times"),
            "value": _("Estimate"),
            "low": _("Lower bound"),
            "high": _("Upper bound"),
            "log_spread": _("Standard error of the logarithm"),
            "loglik": _("Log-likelihood"),
            "removal_probability": _("Chance of removal, if binomial"),
        },
    ),
    Calculator(
        name="step-stress-plan",
        title=_("Plan an accelerated life test"),
        summary=_("When to raise the stress so that the test tells the most (the D-optimal time)."),
        inputs=StepStressPlanInputs,
        compute=plan,
        example={"shape": 2.5, "scale": 1000, "acceleration": 4, "units": 40, "failures": 30},
        outputs={
            **PARAMETERS,
            **FAILURES_BEFORE,
            "change_time": _("Best time to raise the stress, in the unit of the scale"),
            "median_duration": _("Median length of the test, in the unit of the scale"),
            "chance_of_no_fit": _("Chance that all failures fall on one side of the change, 0 to 1"),
            "log_spreads": _("Expected standard errors of the logarithms"),
            "candidates": _("Change times tried, in the unit of the scale"),
            "efficiency": _("Efficiency of each, 0 to 1"),
        },
    ),
]
