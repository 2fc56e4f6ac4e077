"""The risk matrix, and the list of what is in it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing, Plot
from calculations.reports.report import Report
from calculations.reports.scope import ScopeForm
from calculations.risk.models import Band, RiskPolicy
from calculations.risk.outlook import assumed_costs, naming
from calculations.risk.register import YEAR, Risk, band_of, coming_year, register
from cmms.text import Text
from cmms.web.charts import AMBER, BLUE, GREEN, RED, Chart, chart
from cmms.web.display import as_text, number

TABS = "calculations/risk/tabs.html"
_COLOURS = dict(zip(Band, (GREEN, BLUE, AMBER, RED), strict=True))


@dataclass(frozen=True)
class Square:
    row: int
    column: int
    frequency: str
    consequence: str
    band: Band
    count: int


def _at_most(risk: Risk) -> Remark | None:
    return Remark(_("at most")) if risk.exposed.is_bound else None


SQUARES = Layout(
    "cells",
    _("Matrix"),
    [
        Column("row", _("Row"), Shown.COUNT, on_page=False),
        Column("column", _("Column"), Shown.COUNT, on_page=False),
        Column("frequency", _("Failures a year"), on_page=False),
        Column("consequence", _("Consequence"), on_page=False),
        Column("band", _("Band"), on_page=False),
        Column("count", _("Items"), Shown.COUNT, on_page=False),
    ],
)
RISKS = Layout(
    "risks",
    _("Risks, worst first"),
    [
        Column("equipment", _("Unit"), read="exposed.unit"),
        Column(
            "stream",
            _("What fails"),
            read=lambda risk: (
                f"{risk.exposed.stream.element or _('Whole unit')} · {risk.exposed.stream.get_work_display()}"
            ),
            link=lambda risk: risk.exposed.stream.get_absolute_url(),
        ),
        Column("frequency", _("Failures a year"), Shown.NUMBER, remark=_at_most),
        Column("is_bound", _("Only an upper bound"), Shown.FLAG, "exposed.is_bound", on_page=False),
        Column("consequence", _("Consequence"), Shown.NUMBER),
        Column("risk", _("Risk a year"), Shown.NUMBER, "yearly", remark=_at_most),
        Column("band", _("Band")),
        Column("unattended_band", _("Without planned work"), read=lambda risk: band_of(risk.unattended.band)),
    ],
    empty=_("No risk to show here. Risks appear once a stream has a fit and a known consequence."),
)


def _classes(edges: Sequence[float]) -> list[str]:
    names = [number(edge) for edge in edges]
    return [f"< {names[0]}", *(f"{low}–{high}" for low, high in pairwise(names)), f"≥ {names[-1]}"]


def _squares(policy: RiskPolicy, risks: Sequence[Risk]) -> list[list[Square]]:
    counts, bands = Counter((risk.cell.row, risk.cell.column) for risk in risks), policy.matrix().bands
    return [
        [
            Square(row, column, frequency, consequence, band_of(bands[row][column]), counts[row, column])
            for column, consequence in enumerate(_classes(policy.consequence_edges))
        ]
        for row, frequency in enumerate(_classes(policy.frequency_edges))
    ]


def _picture(rows: Sequence[Sequence[Square]], measure: str) -> Chart:
    def draw(axes: Axes) -> None:
        for band, colour in _COLOURS.items():
            if own := [square for row in rows for square in row if square.band == band]:
                columns, bottoms = [each.column for each in own], [each.row - 0.48 for each in own]
                axes.bar(columns, 0.96, 0.98, bottoms, color=colour, alpha=0.3, label=str(band.label))
        for square in (square for row in rows for square in row if square.count):
            axes.text(square.column, square.row, number(square.count), ha="center", va="center")
        axes.set_xticks(range(len(rows[0])), [square.consequence for square in rows[0]], fontsize=7)
        axes.set_yticks(range(len(rows)), [row[0].frequency for row in rows], fontsize=8)
        axes.set(xlabel=measure, ylabel=str(_("Failures a year")))
        axes.grid(False)

    return chart(draw, str(_("The number of items in each class of frequency and consequence.")))


class RiskForm(ScopeForm):
    band = forms.ChoiceField(label=_("Band"), choices=[("", _("All")), *Band.choices], required=False)
    cell = forms.RegexField(r"^\d-\d$", required=False, widget=forms.HiddenInput)  # row-column


class Risks(Report):
    name = "risks"
    title = _("Risk matrix")
    layouts = (SQUARES, RISKS)
    form = RiskForm
    tabs = TABS
    runs_engine = True

    def build(self, form: Any) -> Document:
        policy, outlook = RiskPolicy.load(), coming_year(form.scope)
        risks, unknown = register(outlook, policy)
        rows, measure = _squares(policy, risks), policy.get_consequence_display()
        band, cell = form.cleaned_data["band"], form.cleaned_data["cell"]
        listed = [r for r in risks if band in ("", r.band) and cell in ("", f"{r.cell.row}-{r.cell.column}")]
        context = {"rows": rows[::-1], "measure": measure, "chosen": cell}
        parts: list[Any] = [
            Plot(
                _("Items in each class"),
                lambda: _picture(rows, measure),
                "calculations/risk/matrix.html",
                context,
            ),
            Listing(SQUARES, [square for row in rows for square in row]),
            Listing(RISKS, listed, _("Consequence: %(measure)s.") % {"measure": measure}),
        ]
        used = [risk.exposed for risk in risks]
        notes: list[Text] = [
            _(
                "Frequency is what the fit expects of one unit at its present age, if the scheduled work "
                "is done. The band is that of its cell, so near an edge a larger risk can have a lower "
                "band."
            ),
            _(
                "Tolerable and undesirable risks are the ALARP region: reduce them as far as is "
                "reasonably practicable."
            ),
            *naming(
                _("With under two failures, these stand at a pessimistic bound: %(names)s."),
                (each.stream for each in used if each.is_bound),
            ),
            *naming(_("Left out, with no known consequence: %(names)s."), (each.stream for each in unknown)),
            *(assumed_costs(used) if policy.consequence == RiskPolicy.Consequence.COST else []),
            *outlook.notes(used),
        ]
        subtitle = f"{as_text(outlook.today)} – {as_text(outlook.date(YEAR - 1))} · {form.scope}"
        return Document(self.title, subtitle, parts, notes, outlook.warnings)
