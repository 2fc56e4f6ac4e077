"""The back-test of one stream, and of a group or the plant."""

from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from matplotlib.axes import Axes

from calculations.backtest.replay import replay, suggested_date
from calculations.engine.backtest import STAGES, Backtest, Tally
from calculations.models import Stream
from calculations.streams.records import Streams, frame
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.aside.asking import aside
from cmms.records.pickers import KeyField
from cmms.web import charts
from cmms.web.display import percent
from cmms.web.forms import DayInput
from directories.assets.size import plant_is_large_to_fit
from directories.models import Group

STREAMS_PER_PAGE = 50


class DateForm(forms.Form):
    date = forms.DateField(label=gettext_lazy("Fit up to"), widget=DayInput)


@needs(Ability.VIEW)
def of_plant(request: SignedInRequest) -> HttpResponse:
    if request.GET and plant_is_large_to_fit(request) and (answer := aside(request, kept=True)):
        return answer
    form = DateForm(request.GET or None)
    form.fields["group"] = KeyField(Group, request.user, blank=_("All"), required=False, label=_("Group"))
    streams = Streams().visible_to(request.user)
    if form.is_valid() and (group := form.cleaned_data["group"]):
        streams = streams.filter(group=group)
    context = _context(request, form, list(streams)) | {"title": Streams().title, "tab": "backtest"}
    return render(request, "calculations/backtest/plant.html", context)


@needs(Ability.VIEW)
def of_stream(request: SignedInRequest, pk: int) -> HttpResponse:
    stream = get_object_or_404(Streams().visible_to(request.user), pk=pk)
    if request.GET and plant_is_large_to_fit(request) and (answer := aside(request, kept=True)):
        return answer
    context = _context(request, DateForm(request.GET or None), [stream]) | frame(stream, "backtest")
    return render(request, "calculations/backtest/stream.html", context)


def _context(request: SignedInRequest, form: DateForm, streams: list[Stream]) -> dict[str, Any]:
    if not form.is_bound:
        form.initial["date"] = suggested_date(streams)
    if not form.is_valid():
        return {"form": form}
    try:
        found = replay(streams, form.cleaned_data["date"])
    except ValidationError as refusal:
        form.add_error(None, refusal)
        return {"form": form}
    surprising_first = sorted(found.tested, key=lambda each: each.result.total.agrees())
    return {
        "form": form,
        "replay": found,
        "verdict": _verdict(found.result.total),
        "agreeing": sum(each.result.total.agrees() for each in found.tested),
        "stages": _stages(found.result),
        "chart": calibration_plot(found.result) if found.tested else None,
        "rows": Paginator(surprising_first, STREAMS_PER_PAGE).get_page(request.GET.get("page")),
    }


def _verdict(total: Tally) -> str:
    if total.agrees():
        return _("The failures came as predicted")
    if total.actual > total.predicted:
        return _("More failures came than predicted")
    return _("Fewer failures came than predicted")


def _stages(result: Backtest) -> list[tuple[str, Tally]]:
    """Those that some life reached."""
    labels = [
        f"{percent(low)}\N{EN DASH}{percent(high)}"
        for low, high in zip(STAGES, (*STAGES[1:], 1), strict=True)
    ]
    return [
        (label, tally)
        for label, tally in zip(labels, result.bins, strict=True)
        if tally.predicted or tally.actual
    ]


def calibration_plot(result: Backtest) -> charts.Chart:
    tallies = [tally for _label, tally in _stages(result)]
    predicted, actual = np.array([(each.predicted, each.actual) for each in tallies]).reshape(-1, 2).T
    low, high = np.array([each.interval() for each in tallies], dtype=float).reshape(-1, 2).T

    def draw(axes: Axes) -> None:
        reach = 1.08 * max(predicted.max(initial=1), actual.max(initial=1))
        axes.plot([0, reach], [0, reach], color=charts.MUTED, linestyle="--", label=_("Perfect prediction"))
        axes.vlines(predicted, low, high, color=charts.BLUE, alpha=0.35, linewidth=5, label=_("90% range"))
        axes.plot(predicted, actual, "o", color=charts.RED, clip_on=False, label=_("One stage of life"))
        axes.set_xlim(0, 1.15 * predicted.max(initial=0.5))
        axes.set_ylim(0, max(reach, 1.05 * high.max(initial=1)))
        axes.set_xlabel(_("Predicted failures"))
        axes.set_ylabel(_("Actual failures"))

    return charts.chart(draw, _("Calibration plot: actual against predicted failures in each stage of life"))
