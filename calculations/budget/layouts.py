"""The tables of the budget."""

from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.budget.forecast import Outcome
from calculations.engine.management.budget import RiskCurve
from calculations.reports.columns import Column, Shown
from calculations.reports.documents import Layout
from calculations.reports.scope import url_with


@dataclass(frozen=True)
class Point:
    planned_cost: float
    failure_cost: float


def curve_points(curve: RiskCurve, whole: Outcome) -> list[Point]:
    """From the mandatory work alone to all the work that removes any risk."""
    if whole.failure_cost is None:
        return []
    # Jobs that add failures are off the curve, so it ends below the cost of failures with all the work.
    floor = whole.failure_cost + sum(min(each.risk or 0, 0) for each in whole.work)
    return [
        Point(money, floor + risk)
        for money, risk in zip(curve.budgets.tolist(), curve.risk_left.tolist(), strict=True)
    ]


def _schedule(row: Any) -> str:
    return url_with("schedule-list", row.query)


def _hidden(*columns: Column) -> list[Column]:
    return [replace(column, on_page=False) for column in columns]


_PLANNED = Column("planned_cost", _("Planned work"), Shown.MONEY, "outcome.planned_cost", _schedule)
_FAILURES = Column("failures", _("Failures expected"), Shown.NUMBER, "outcome.failures")
_LOSSES = Column("failure_cost", _("Cost of failures"), Shown.MONEY, "outcome.failure_cost")
_TOTAL = Column("total", _("Expected cost"), Shown.MONEY, "outcome.total")
_JOBS = Column("jobs", _("Jobs"), Shown.COUNT, lambda row: len(row.outcome.work))
_WORK = [
    Column("due_on", _("Due"), Shown.DAY, "job.due_on", lambda row: row.job.get_absolute_url()),
    Column("equipment", _("Unit"), read="job.equipment"),
    Column("task", _("Work"), read="job.task"),
    Column("cost", _("Cost"), Shown.MONEY, lambda row: None if row.job.cost is None else row.cost),
    Column("risk", _("Cost of failures it avoids"), Shown.MONEY),
]

SUMMARY = Layout(
    "summary",
    _("Cost of the period"),
    [
        _TOTAL,
        Column("low", _("In a good year"), Shown.MONEY, "outcome.spread.low"),
        Column("high", _("In a bad year"), Shown.MONEY, "outcome.spread.high"),
        _PLANNED,
        _LOSSES,
        *_hidden(_FAILURES, _JOBS),
    ],
    single=True,
)
CUT = Layout(
    "cut",
    _("Within the money"),
    [
        Column("limit", _("Money for planned work"), Shown.MONEY),
        Column("spent", _("Already spent"), Shown.MONEY),
        Column("mandatory", _("Cannot be deferred"), Shown.MONEY),
        Column("deferred_cost", _("Work deferred"), Shown.MONEY),
        Column("added_risk", _("Added cost of failures"), Shown.MONEY),
        *_hidden(
            Column("deferred_jobs", _("Jobs deferred"), Shown.COUNT),
            Column("shortfall", _("Shortfall"), Shown.MONEY),
        ),
    ],
    single=True,
)
DEFERRED = Layout("deferred", _("Deferred work, riskiest first"), _WORK)
GROUPS = Layout(
    "groups",
    _("By group"),
    [Column("group", _("Group"), read="subject"), _JOBS, _PLANNED, _FAILURES, _LOSSES, _TOTAL],
)
MONTHS = Layout(
    "months",
    _("By month"),
    _hidden(Column("first", _("From"), Shown.DAY, "subject"), _JOBS, _PLANNED, _FAILURES, _LOSSES, _TOTAL),
)
CURVE = Layout(
    "curve",
    _("Risk against budget"),
    _hidden(
        Column("planned_cost", _("Planned work"), Shown.MONEY),
        Column("failure_cost", _("Cost of failures"), Shown.MONEY),
    ),
)
WORK = Layout("work", _("Funded work"), _hidden(*_WORK, Column("standing", _("Standing"))))
ALL = (SUMMARY, CUT, DEFERRED, GROUPS, MONTHS, CURVE, WORK)
