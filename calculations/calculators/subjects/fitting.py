"""Fitting a law of life to observed lives."""

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import LAWS, SampleInputs
from calculations.calculators.registry import Calculator, Data
from calculations.engine.fitting import fit_exponential, fit_weibull


class FitInputs(SampleInputs):
    law = serializers.ChoiceField(list(LAWS), default="weibull", label=_("Law"))


def fit(inputs: Data) -> Data:
    lives = inputs["lives"]
    fits = fit_weibull(lives) if inputs["law"] == "weibull" else fit_exponential(lives)
    estimates = {name: values[0] for name, values in vars(fits).items()}
    return {"law": inputs["law"], **estimates, "failures": lives.failures[0], "censored": lives.censored[0]}


CALCULATORS = [
    Calculator(
        name="fit",
        title=_("Fit a law of life"),
        summary=_("Maximum likelihood, with lives still running and lives first seen part-way through."),
        inputs=FitInputs,
        compute=fit,
        example={"times": [210, 340, 415, 560, 600, 720, 720], "events": [1, 1, 0, 1, 1, 0, 0]},
        outputs={
            "law": _("Law"),
            "status": _("Status"),
            "shape": _("Shape"),
            "scale": _("Scale"),
            "rate": _("Failure rate"),
            "loglik": _("Log-likelihood"),
            "failures": _("Failures"),
            "censored": _("Lives without a failure"),
        },
    )
]
