"""The tabs of a stream's page that hold its statistics."""

from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from calculations.calculators.subjects.correction import RANGE_NOTES
from calculations.engine.fitting import FitStatus
from calculations.engine.imperfect.advising import verdict_on
from calculations.engine.imperfect.model import Kijima
from calculations.models import Stream
from calculations.streams import certainty, charts, wording
from calculations.streams.evidence import Evidence
from calculations.streams.records import Streams, frame
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from directories.models.costs import Correction, LifeLaw

UNITS_PER_PAGE = 25
_PARAMETERS = ("shape", "scale", "rate", "mu", "sigma")
_KIJIMA = {
    Kijima.ONE: (_("Kijima I"), _("of the ageing since the repair before")),
    Kijima.TWO: (_("Kijima II"), _("of all the ageing so far")),
}

Context = dict[str, Any]


def _certainty(evidence: Evidence, request: SignedInRequest) -> Context:
    stream = evidence.stream
    return {
        "confidence": wording.confidence(stream),
        "basis": certainty.basis(stream),
        "ranges": certainty.ranges(stream),
        "estimate": certainty.estimate(evidence),
    }


def _law(evidence: Evidence, request: SignedInRequest) -> Context:
    stream = evidence.stream

    def row(fit: dict[str, Any]) -> dict[str, Any]:
        names = [name for name in _PARAMETERS if name in fit and fit["status"] == FitStatus.OK]
        parameters = [" ".join(certainty.parameter(stream, fit["law"], name, fit[name])) for name in names]
        weight = round(fit["weight"], 2) if fit["weight"] >= 0 else None
        return fit | {
            "label": LifeLaw(fit["law"]).label,
            "parameters": "; ".join(parameters),
            "weight": weight,
        }

    return {
        "laws": [row(fit) for fit in evidence.laws["laws"]] if evidence.laws else [],
        "probability_plot": charts.probability_plot(stream, evidence.lives),
        "survival_chart": charts.survival_chart(stream, evidence.lives),
        "notes": [
            note for note in (wording.pinned_law_note(stream), wording.hidden_note(evidence.lives)) if note
        ],
        "fit_note": wording.plain_fit_note(stream),
        "scale": stream.group.span(stream.scale),
    }


def _trend(evidence: Evidence, request: SignedInRequest) -> Context:
    curve = evidence.mean_cumulative
    return {
        "note": wording.trend(evidence.stream),
        "chart": curve and charts.cumulative_chart(evidence.stream, curve),
    }


def _repairs(evidence: Evidence, request: SignedInRequest) -> Context:
    stream, fit = evidence.stream, evidence.repairs
    context: Context = {
        "fit": fit,
        "note": wording.repair_verdict(stream, verdict_on(fit) if fit else None),
        "units": Paginator(evidence.unit_ages, UNITS_PER_PAGE).get_page(request.GET.get("page")),
    }
    if fit and fit.model:
        context["kind"], context["restores"] = _KIJIMA[fit.model.kind]
        context["shares"] = [round(share, 2) for share in (fit.model.restoration, *fit.restoration_interval)]
        context["scale"] = stream.group.span(float(fit.model.law.scale))
    return context


def _rate(evidence: Evidence, request: SignedInRequest) -> Context:
    stream, chosen = evidence.stream, evidence.case.row.correction

    def row(label: Any, rate: float, factor: float | None, note: Any, in_use: bool) -> dict[str, Any]:
        shown = {"rate": certainty.rate(stream, rate), "between": stream.group.span(1 / rate)}
        return shown | {"label": label, "factor": factor, "note": note, "in_use": in_use}

    if not stream.plain_failure_rate:
        return {}
    rows = [
        row(
            Correction(source).label,
            each.rate,
            each.factor,
            RANGE_NOTES[each.range],
            each.in_range and source == chosen,
        )
        for source, each in evidence.corrections.items()
    ]
    plain = row(
        _("Plain estimate"), stream.plain_failure_rate, None, "", not any(each["in_use"] for each in rows)
    )
    return {"rates": [plain, *rows], "size": min(max(stream.failures + stream.censored, 5), 50)}


TABS: dict[str, Callable[[Evidence, SignedInRequest], Context]] = {
    "certainty": _certainty,
    "law": _law,
    "trend": _trend,
    "repairs": _repairs,
    "rate": _rate,
}


@needs(Ability.VIEW)
def tab(request: SignedInRequest, pk: int, name: str) -> HttpResponse:
    stream: Stream = get_object_or_404(Streams().visible_to(request.user), pk=pk)
    evidence = Evidence(stream, request.user)
    context = frame(stream, name) | {"evidence": evidence} | TABS[name](evidence, request)
    return render(request, f"calculations/streams/tabs/{name}.html", context)
