"""The indicators, the causes of failure and the fitted lives, in one document."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.engine.decision.advice import Basis
from calculations.indicators import causes, overview
from calculations.indicators.view import View
from calculations.models import Stream
from calculations.models.streams import Control, Decision
from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing
from calculations.reports.report import Report
from calculations.reports.scope import PeriodForm
from calculations.streams.upkeep import Upkeep, with_upkeep


def _mean_life(stream: Stream) -> float | None:
    advice = stream.advice
    return advice.mean_life.median if advice.mean_life else advice.least_mean_life


def _bound(stream: Stream) -> Remark | None:
    return Remark(_("at least")) if stream.advice.basis == Basis.LOWER_BOUND else None


def _caveat(stream: Stream) -> Remark | None:
    return Remark(_("early failures left out")) if stream.advice.early_failures else _bound(stream)


def _overruled(stream: Stream) -> Remark | None:
    """Why the interval in force is not the one that the decision gives."""
    if stream.control:
        return Remark(Control(stream.control).label)
    is_limited = stream.decision == Decision.RUN_TO_FAILURE and stream.applied_interval
    return Remark(_("within a limit")) if is_limited else None


LIVES = Layout(
    "lives",
    _("Fitted lives"),
    [
        Column("stream", _("What fails"), read=str, link=Stream.get_absolute_url),
        Column("failures", _("Failures"), Shown.COUNT),
        Column("mean_life", _("Mean life"), Shown.NUMBER, read=_mean_life, remark=_caveat),
        Column("is_bound", _("Only a lower bound"), Shown.FLAG, lambda row: bool(_bound(row)), on_page=False),
        Column("applied_interval", _("Interval"), Shown.NUMBER),
        Column("clock", _("Measured in"), read=lambda stream: stream.group.clock_unit),
        Column("upkeep", _("Decision"), read=lambda stream: Upkeep(stream.upkeep), remark=_overruled),
    ],
)


class Reliability(Report):
    name = "reliability"
    title = _("Reliability report")
    layouts = (overview.SUMMARY, overview.PERIODS, overview.GROUPS, causes.PARETO, causes.REPEATS, LIVES)
    form = PeriodForm
    tabs = overview.TABS

    def build(self, form: Any) -> Document:
        view = View.of(form)
        streams = with_upkeep(Stream.objects.filter(group__in=view.scope.units.values("group")))
        parts = [
            overview.summary(view),
            *overview.trend(view),
            *causes.pareto(view, causes.By.ELEMENT, causes.Measure.FAILURES),
            overview.by_group(view),
            causes.repeats(view, causes.REPEAT_DAYS),
            Listing(
                LIVES,
                list(streams.select_related("group", "element")),
                _("From the whole log of each group, whatever the period and location."),
            ),
        ]
        return Document(self.title, view.subtitle, parts, view.notes)
