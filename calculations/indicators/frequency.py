"""Whether units that are maintained more often cost more or less."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.engine.management.regression import Regression, cost_regression
from calculations.indicators import charts
from calculations.indicators.overview import FAILURE_CARDS, TABS, cards
from calculations.indicators.view import Line, View
from calculations.reports.columns import Column, Shown
from calculations.reports.documents import Document, Layout, Listing, Part, Plot
from calculations.reports.report import Report
from calculations.reports.scope import PeriodForm, url_with
from cmms.web.charts import Chart
from directories.models import Group

CHARTS = 2
# A unit seen for a few days would turn one card into an enormous yearly rate.
LEAST_SHARE_OBSERVED = 0.25


@dataclass(frozen=True)
class Fitted:
    group: Group
    points: Sequence[Line]
    line: Regression | None
    query: Mapping[str, Any]

    @property
    def reading(self) -> str:
        if self.line is None or self.line.slope_low is None or self.line.slope_high is None:
            return str(_("Too few different units to tell"))
        if self.line.slope_low > 0:
            return str(_("Units with more planned jobs cost more"))
        return str(
            _("Units with more planned jobs cost less") if self.line.slope_high < 0 else _("No clear link")
        )

    def chart(self) -> Chart:
        assert self.line is not None
        return charts.scatter(*_coordinates(self.points), self.line, f"{self.group}: {self.reading}")


def _coordinates(points: Sequence[Line]) -> tuple[list[float], list[float]]:
    return [p.tally.planned_per_year or 0 for p in points], [p.tally.cost_per_year or 0 for p in points]


LINES = Layout(
    "regressions",
    _("Regression within each group"),
    [
        Column("group", _("Group"), link=lambda row: url_with("cost-frequency", row.query)),
        Column("units", _("Units"), Shown.COUNT, lambda row: len(row.points)),
        Column("slope", _("Cost of one more job a year"), Shown.MONEY, "line.slope", cards()),
        Column("slope_low", _("95% limits: from"), Shown.MONEY, "line.slope_low"),
        Column("slope_high", _("to"), Shown.MONEY, "line.slope_high"),
        Column("intercept", _("Intercept"), Shown.MONEY, "line.intercept", on_page=False),
        Column("r_squared", _("R²"), Shown.NUMBER, "line.r_squared"),
        Column("p_value", _("p-value"), Shown.NUMBER, "line.p_value", on_page=False),
        Column("reading", _("Reading")),
    ],
    empty=_("No card in this period has a cost. Enter costs on the cards, or choose other dates."),
)
POINTS = Layout(
    "units",
    _("Units"),
    [
        Column("equipment", _("Unit"), read="subject"),
        Column("planned_per_year", _("Planned jobs a year"), Shown.NUMBER, "tally.planned_per_year", cards()),
        Column(
            "failures_per_year", _("Failures a year"), Shown.NUMBER, "tally.failures_per_year", FAILURE_CARDS
        ),
        Column("cost_per_year", _("Cost a year"), Shown.MONEY, "tally.cost_per_year", cards()),
    ],
)


class CostFrequency(Report):
    name = "cost-frequency"
    title = _("Cost and maintenance frequency")
    layouts = (LINES, POINTS)
    form = PeriodForm
    tabs = TABS

    def build(self, form: Any) -> Document:
        view, members = View.of(form), defaultdict(list)
        lines = view.by_unit()
        least = LEAST_SHARE_OBSERVED * max((line.tally.hours for line in lines), default=0)
        for line in lines:
            if line.tally.cost_per_year is not None and line.tally.hours >= least:
                members[line.subject.group].append(line)
        fits = [
            Fitted(group, points, cost_regression(*_coordinates(points)), view.query | {"group": group.code})
            for group, points in sorted(members.items(), key=lambda pair: -len(pair[1]))
        ]
        drawn = [fit for fit in fits if fit.line][:CHARTS]
        parts: list[Part] = [Plot(str(fit.group), fit.chart) for fit in drawn]
        parts += [Listing(LINES, fits), Listing(POINTS, [point for fit in fits for point in fit.points])]
        notes = [
            _("A link is no proof of cause: troublesome units often get more planned work."),
            _("Left out: units with no cost, and those observed for under a quarter as long as others."),
        ]
        return Document(self.title, view.subtitle, parts, [*notes, *view.notes])
