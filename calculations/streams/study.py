"""Rusin and Baryshev's study of their correction, run afresh, with its histograms and statistics."""

import numpy as np
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from matplotlib.axes import Axes

from calculations.calculators.form import CalculatorForm
from calculations.calculators.registry import Data, catalogue
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.web import charts

_FEATURES = [
    gettext_lazy("Constant"),
    gettext_lazy("Share of lives that failed"),
    gettext_lazy("Spread of all lives"),
    gettext_lazy("Spread of the failed lives"),
    gettext_lazy("Skewness"),
    gettext_lazy("Excess kurtosis"),
    gettext_lazy("Mean of the failed lives"),
    gettext_lazy("Mean of the other lives"),
    gettext_lazy("Half the range, less the mean"),
    gettext_lazy("Median"),
    gettext_lazy("Mode (adds nothing to the median)"),
]


@needs(Ability.VIEW)
def correction_study(request: SignedInRequest) -> HttpResponse:
    calculator = catalogue()["correction-study"]
    form = CalculatorForm(calculator, calculator.example | request.GET.dict())
    context: Data = {"title": calculator.title, "lead": calculator.summary, "form": form}
    if form.is_valid():
        result = form.result
        columns = (result[name] for name in ("coefficients", "t_statistics", "p_values"))
        context |= {
            "result": result,
            "terms": list(zip(_FEATURES, *columns, strict=True)),
            "charts": [
                (_("Before: the plain estimate"), _histogram(result["histogram"], "before", charts.AMBER)),
                (_("After the correction"), _histogram(result["histogram"], "after", charts.BLUE)),
            ],
        }
    return render(request, "calculations/streams/study.html", context)


def _histogram(histogram: Data, name: str, color: str) -> charts.Chart:
    def draw(axes: Axes) -> None:
        axes.stairs(histogram[name], histogram["edges"], fill=True, color=color)
        axes.axvline(0, color=charts.INK, linewidth=1)
        axes.set_ylim(0, 1.05 * np.max([histogram["before"], histogram["after"]]))
        axes.set_xlabel(_("Relative error: (true rate - estimate) / true rate"))
        axes.set_ylabel(_("Samples"))

    return charts.chart(draw, _("Histogram of the relative error of the failure rate"), (6, 3))
