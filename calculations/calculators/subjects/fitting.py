"""Fitting a law of life to observed lives, and choosing among laws."""

from dataclasses import asdict

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import LAWS, InspectedSampleInputs
from calculations.calculators.registry import Calculator, Data
from calculations.engine.empirical import kaplan_meier, plotting_positions
from calculations.engine.fitting import LawFits, fit_law, fit_weibull
from calculations.engine.goodness import goodness_of_fit
from calculations.engine.laws import Weibull
from calculations.engine.lives import Lives
from calculations.engine.selection import Candidate, better_laws, compare_laws

FIT_OUTPUTS = {
    "law": _("Law"),
    "status": _("Status"),
    "shape": _("Shape"),
    "scale": _("Scale"),
    "rate": _("Failure rate"),
    "mu": _("Mu"),
    "sigma": _("Sigma"),
    "loglik": _("Log-likelihood"),
    "failures": _("Failures"),
    "censored": _("Lives without a failure"),
}


class FitInputs(InspectedSampleInputs):
    law = serializers.ChoiceField(list(LAWS), default="weibull", label=_("Law"))


def _estimates(fits: LawFits) -> Data:
    parameters = {name: values[0] for name, values in fits.parameters.items()}
    return {"law": fits.kind.name, "status": fits.status[0], **parameters, "loglik": fits.loglik[0]}


def _counts(lives: Lives) -> Data:
    return {"failures": lives.failures[0], "censored": lives.censored[0]}


def fit(inputs: Data) -> Data:
    return _estimates(fit_law(LAWS[inputs["law"]], inputs["lives"])) | _counts(inputs["lives"])


def _showing(candidate: Candidate, lives: Lives) -> Data:
    law = candidate.fits.law(0)
    goodness = goodness_of_fit(law, lives) if law else None
    scores = {"aicc": candidate.aicc, "weight": candidate.weight, "p_value": goodness and goodness.p_value}
    return _estimates(candidate.fits) | scores


def compare(inputs: Data) -> Data:
    lives = inputs["lives"]
    better, curve = better_laws(lives)[0], kaplan_meier(lives)
    return {
        "chosen": (better or Weibull).name,
        **_counts(lives),
        "laws": [_showing(candidate, lives) for candidate in compare_laws(lives)],
        "kaplan_meier": asdict(curve),
        "probability_plot": asdict(plotting_positions(curve, better or fit_weibull(lives).law(0))),
    }


CALCULATORS = [
    Calculator(
        name="fit",
        title=_("Fit a law of life"),
        summary=_("Maximum likelihood, with lives still running and lives first seen part-way through."),
        inputs=FitInputs,
        compute=fit,
        example={"times": [210, 340, 415, 560, 600, 720, 720], "events": [1, 1, 0, 1, 1, 0, 0]},
        outputs=FIT_OUTPUTS,
    ),
    Calculator(
        name="compare-laws",
        title=_("Compare laws of life"),
        summary=_("Six laws ranked by AICc. Weibull stays chosen unless another is clearly better."),
        inputs=InspectedSampleInputs,
        compute=compare,
        example={
            "times": [150, 210, 260, 340, 380, 415, 430, 490, 560, 600, 640, 690, 720, 720, 810],
            "events": [1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 0, 0, 1],
        },
        outputs={
            **FIT_OUTPUTS,
            "chosen": _("Chosen law"),
            "laws": _("Laws, best first"),
            "aicc": _("AICc (lower is better)"),
            "weight": _("Share of the evidence, 0 to 1"),
            "p_value": _("Goodness of fit, p-value (small means a poor fit)"),
            "kaplan_meier": _("Kaplan-Meier estimate"),
            "start": _("For items that reached this age"),
            "ages": _("Ages at failure"),
            "at_risk": _("Lives at risk"),
            "survival": _("Chance of survival"),
            "lower": _("Lower end of the 90% band"),
            "upper": _("Upper end of the 90% band"),
            "probability_plot": _("Points of the probability plot"),
            "probability": _("Chance of failure"),
        },
    ),
]
