"""Rusin and Baryshev's correction of a constant failure rate."""

from dataclasses import asdict

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import SampleInputs
from calculations.calculators.registry import Calculator, Data
from calculations.engine.correction.design import SIZES
from calculations.engine.correction.rate import Range, corrected_rate
from calculations.engine.correction.study import histograms, study
from calculations.engine.correction.tables import Coefficients
from cmms.api.inputs import Strict

RANGE_NOTES = {
    Range.INSIDE: _("Corrected. This helps only if mean life is a few times the usual time observed."),
    Range.SIZE: _("Not corrected: published coefficients cover 5 to 25 lives, and refitted ones 5 to 50."),
    Range.INEXACT_LIVES: _("Not corrected: it needs exact ages at failure and whole numbers of lives."),
    Range.FEW_FAILURES: _("Not corrected: too few of the lives ended in failure."),
    Range.MANY_FAILURES: _("Not corrected: more of the lives failed than in the paper's design."),
    Range.UNUSUAL_SAMPLE: _("Not corrected: the lives are spread unlike any sample of the paper's design."),
    Range.UNUSUAL_FACTOR: _("Not corrected: the factor is beyond those that the paper's design calls for."),
}


class RateInputs(SampleInputs):
    coefficients = serializers.ChoiceField(
        [(Coefficients.PUBLISHED.value, _("Published")), (Coefficients.REFITTED.value, _("Refitted"))],
        default=Coefficients.REFITTED.value,
        label=_("Coefficients"),
    )


class StudyInputs(Strict):
    size = serializers.IntegerField(min_value=SIZES[0], max_value=SIZES[-1], label=_("Lives per sample"))
    samples = serializers.IntegerField(
        min_value=50,
        max_value=100_000,
        default=3000,
        label=_("Samples"),
        help_text=_("This many are drawn for the refit, and as many again to measure it."),
    )
    seed = serializers.IntegerField(min_value=0, default=0, label=_("Seed"))


def correct(inputs: Data) -> Data:
    result = corrected_rate(inputs["lives"], Coefficients(inputs["coefficients"]))
    return {
        **asdict(result),
        "rate": result.rate,
        "in_range": result.in_range,
        "note": str(RANGE_NOTES[result.range]),
    }


def run_study(inputs: Data) -> Data:
    regression, errors = study(inputs["size"], inputs["samples"], inputs["seed"])
    return {
        "variance_before": errors.before.var(ddof=1),
        "variance_after": errors.after.var(ddof=1),
        "squared_error_before": np.mean(errors.before**2),
        "squared_error_after": np.mean(errors.after**2),
        **asdict(regression),
        "histogram": asdict(histograms(errors)),
    }


CALCULATORS = [
    Calculator(
        name="corrected-rate",
        title=_("Corrected failure rate"),
        summary=_(
            "Rusin and Baryshev's small-sample correction of a constant rate, beside the plain estimate."
        ),
        inputs=RateInputs,
        compute=correct,
        example={
            "times": [60, 140, 230, 310, 350, 400, 440, 480, 530, 620],
            "events": [1, 1, 1, 0, 1, 0, 0, 0, 0, 0],
            "coefficients": "refitted",
        },
        outputs={
            "mle_rate": _("Plain rate, failures per unit of time"),
            "factor": _("Correction factor"),
            "rate": _("Rate to use, failures per unit of time"),
            "in_range": _("Inside the correction's range"),
            "range": _("Range check"),
            "note": _("Note"),
        },
    ),
    Calculator(
        name="correction-study",
        title=_("Study of the correction"),
        summary=_("Refits the correction on simulated samples, and measures its error on fresh ones."),
        inputs=StudyInputs,
        compute=run_study,
        example={"size": 10, "samples": 3000, "seed": 1},
        outputs={
            "variance_before": _("Variance of the relative error, before"),
            "variance_after": _("Variance of the relative error, after"),
            "squared_error_before": _("Mean squared relative error, before"),
            "squared_error_after": _("Mean squared relative error, after"),
            "coefficients": _("Coefficients b0 to b10"),
            "t_statistics": _("Their t statistics"),
            "p_values": _("Their p-values"),
            "f_statistic": _("F statistic of the equation"),
            "f_p_value": _("Its p-value"),
            "total_squares": _("Total sum of squares"),
            "residual_squares": _("Residual sum of squares"),
            "histogram": _("Histogram of the relative error"),
            "edges": _("Edges of the bars"),
            "before": _("Samples, before"),
            "after": _("Samples, after"),
        },
    ),
]
