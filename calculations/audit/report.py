"""An audit beside the one before it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from calculations.audit.models import Audit, AuditAction
from calculations.audit.questions import QUESTIONS, WEIGHTS, Area, Dimension
from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing, Part, Plot
from cmms.text import Text
from cmms.web.charts import BLUE, MUTED, Chart, chart
from cmms.web.display import as_text, percent

WEAKEST_LISTED = 5


@dataclass(frozen=True)
class Result:
    area: Area | None
    most: int
    points: float | None
    before: float | None
    scores: dict[str, int]

    @property
    def change(self) -> float | None:
        return None if self.points is None or self.before is None else self.points - self.before


@dataclass(frozen=True)
class Answer:
    area: Area
    question: Text
    score: int


def _score_in(dimension: Dimension) -> Column:
    return Column(dimension.value, dimension.label, Shown.COUNT, lambda row: row.scores.get(dimension))


_POINTS = [
    Column("points", _("Points"), Shown.POINTS),
    Column("most", _("Out of"), Shown.COUNT),
    Column("before", _("Last audit"), Shown.POINTS),
    Column("change", _("Change"), Shown.POINTS),
]
TOTAL = Layout("total", _("Result"), _POINTS, single=True)
AREAS = Layout("areas", _("By element"), [Column("area", _("Element")), *map(_score_in, Dimension), *_POINTS])
WEAKEST = Layout(
    "weakest",
    _("Where most points are lost"),
    [
        Column("area", _("Element")),
        Column("question", _("Question")),
        Column("score", _("Score, of 4"), Shown.COUNT),
    ],
)
ACTIONS = Layout(
    "actions",
    _("Actions"),
    [
        Column("title", _("What to do"), link=AuditAction.get_absolute_url),
        Column("area", _("Element"), read=lambda action: Area(action.area)),
        Column("owner", _("Owner"), link=lambda action: None),
        Column(
            "due_on",
            _("Due"),
            Shown.DAY,
            remark=lambda action: Remark(_("overdue"), "danger") if action.overdue else None,
        ),
        Column("done_on", _("Done"), Shown.DAY),
    ],
    empty=_("No actions yet. Add one for each weak point that you mean to mend."),
)
LAYOUTS = (TOTAL, AREAS, WEAKEST, ACTIONS)


def _bars(title: Text, names: Sequence[Text], series: Sequence[tuple[Audit, Sequence[float | None]]]) -> Plot:
    def draw(axes: Axes) -> None:
        places, height = np.arange(len(names)), 0.8 / len(series)
        for at, ((audit, shares), colour) in enumerate(zip(series, (BLUE, MUTED), strict=False)):
            widths = np.array(shares, dtype=float)
            axes.barh(
                places + at * height,
                widths,
                height,
                color=colour,
                alpha=1 - at / 2,
                label=as_text(audit.held_on),
            )
        axes.set_yticks(places + 0.4 - height / 2, [str(name) for name in names])
        axes.set(xlim=(0, 1), ylim=(len(names) - 0.3, -0.6))
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(False, axis="y")

    def drawn() -> Chart:
        return chart(
            draw,
            "; ".join(f"{name}: {percent(share)}" for name, share in zip(names, series[0][1], strict=True)),
        )

    return Plot(title, drawn)


def _area_shares(audit: Audit) -> list[float | None]:
    return [None if (points := audit.points_in(area)) is None else points / WEIGHTS[area] for area in Area]


def _dimension_shares(audit: Audit) -> list[float | None]:
    def share(dimension: Dimension) -> float | None:
        scores: list[Any] = [audit.score(area, dimension) for area in Area]
        return None if None in scores else float(np.average(scores, weights=list(WEIGHTS.values()))) / 4

    return [share(dimension) for dimension in Dimension]


def audit_document(audit: Audit) -> Document:
    before = audit.previous()
    both = [each for each in (audit, before) if each]
    results = [
        Result(
            area,
            most,
            audit.points_in(area),
            before.points_in(area) if before else None,
            audit.scores.get(area, {}),
        )
        for area, most in WEIGHTS.items()
    ]
    answers = [
        Answer(area, question, score)
        for area in Area
        for dimension, question in zip(Dimension, QUESTIONS[area], strict=True)
        if (score := audit.score(area, dimension)) is not None
    ]
    weakest = sorted(
        (each for each in answers if each.score < 4), key=lambda each: (each.score - 4) * WEIGHTS[each.area]
    )
    carried = Q(done_on=None, audit__location=audit.location_id, audit__held_on__lt=audit.held_on)
    actions = AuditAction.objects.filter(Q(audit=audit) | carried).select_related("owner")
    parts: list[Part] = [
        Listing(
            TOTAL, [Result(None, sum(WEIGHTS.values()), audit.points, before.points if before else None, {})]
        ),
        _bars(
            _("Share of each element's points"), Area.labels, [(each, _area_shares(each)) for each in both]
        ),
        _bars(
            _("Share of each dimension's points"),
            Dimension.labels,
            [(each, _dimension_shares(each)) for each in both],
        ),
        Listing(AREAS, results),
        Listing(WEAKEST, weakest[:WEAKEST_LISTED]),
        Listing(ACTIONS, list(actions), _("With those still open from earlier audits.")),
    ]
    counts = {"answered": len(answers), "all": len(Area) * len(Dimension)}
    unfinished = _(
        "%(answered)d of %(all)d questions are answered. An element scores once all five of its own are."
    )
    subtitle = " · ".join(filter(None, [str(audit), audit.auditors]))
    warnings = [unfinished % counts] if audit.points is None else []
    return Document(_("Maintenance self-audit"), subtitle, parts, audit.findings.splitlines(), warnings)
