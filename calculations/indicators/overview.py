"""The indicators of the plant, of its groups, locations and units, and over time."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from django.utils import formats
from django.utils.translation import gettext_lazy as _

from calculations.indicators import charts
from calculations.indicators.ledger import ONE_DAY
from calculations.indicators.view import Line, View
from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing, Part, Plot
from calculations.reports.report import Report
from calculations.reports.scope import PeriodForm, url_with
from cmms.days import add_months, start_of
from cmms.text import Text

TABS = "calculations/indicators/tabs.html"
MOST_MONTHS = 36
Link = Callable[[Any], str | None]


def cards(**narrower: str) -> Link:
    return lambda row: None if row.query is None else url_with("cards-list", {**row.query, **narrower})


def _due_orders(line: Line) -> str | None:
    return url_with("work-orders-list", line.query)


def _open_orders(line: Line) -> str | None:
    places = {name: key for name, key in line.query.items() if name not in ("from", "to")}
    return url_with("work-orders-list", places | {"show": "unfinished"})


def _figure(name: str, heading: Text, shown: Shown, link: Link, *, headline: bool = False) -> Column:
    """A headline names its norm. In a table only a miss is marked, to keep it calm."""

    def against_norm(line: Line) -> Remark | None:
        missed = line.misses(name)
        if not headline or name not in line.targets:
            return Remark(_("off norm"), "warning") if missed else None
        message = _("off norm: %(target)s") if missed else _("meets norm: %(target)s")
        return Remark(message % {"target": shown.write(line.targets[name])}, "warning" if missed else "good")

    return Column(name, heading, shown, f"tally.{name}", link, against_norm)


FAILURE_CARDS = cards(kind="failure")
_FIGURES: dict[str, tuple[Text, Shown, Link]] = {
    "failures": (_("Failures"), Shown.COUNT, FAILURE_CARDS),
    "mtbf_hours": (_("MTBF, hours"), Shown.NUMBER, FAILURE_CARDS),
    "mttr_hours": (_("MTTR, hours"), Shown.NUMBER, FAILURE_CARDS),
    "availability": (_("Availability"), Shown.SHARE, cards()),
    "reactive_share": (_("Reactive share"), Shown.SHARE, cards()),
    "compliance": (_("Schedule compliance"), Shown.SHARE, _due_orders),
    "backlog": (_("Backlog, orders"), Shown.COUNT, _open_orders),
    "backlog_hours": (_("Backlog, hours"), Shown.NUMBER, _open_orders),
    "downtime_hours": (_("Downtime, hours"), Shown.NUMBER, cards()),
    "cost": (_("Cost"), Shown.MONEY, cards()),
    "failure_cost": (_("Cost of failures"), Shown.MONEY, FAILURE_CARDS),
    "cost_per_year": (_("Cost of a unit a year"), Shown.MONEY, cards()),
    "usage": (_("Work done"), Shown.NUMBER, lambda line: url_with("readings-list", line.query)),
    "usage_unit": (_("Measured in"), Shown.TEXT, lambda line: None),
    "mtbf_usage": (_("Work between failures"), Shown.NUMBER, FAILURE_CARDS),
    "cost_per_usage": (_("Cost per unit of work"), Shown.MONEY, cards()),
}
_PER_WORK = ("usage", "usage_unit", "mtbf_usage", "cost_per_usage")
_IN_TABLES = (*list(_FIGURES)[:7], "cost", "cost_per_year")
_MISSED = Column("off_norm", _("Off norm"), read=lambda line: " ".join(line.missed), on_page=False)


def _table(key: str, title: Text, subject: Column, shown: tuple[str, ...] = _IN_TABLES) -> Layout:
    figures = [replace(_figure(name, *rest), on_page=name in shown) for name, rest in _FIGURES.items()]
    return Layout(key, title, [subject, *figures, _MISSED])


def _subject(name: str, heading: Text) -> Column:
    return Column(name, heading, read="subject", link=lambda line: url_with("indicators", line.query))


_HEADLINES = [
    replace(_figure(name, *rest, headline=True), on_page=name not in _PER_WORK)
    for name, rest in _FIGURES.items()
]
SUMMARY = Layout("summary", _("Indicators"), [*_HEADLINES, _MISSED], single=True)
GROUPS = _table("groups", _("By group"), _subject("group", _("Group")))
LOCATIONS = _table("locations", _("By location"), _subject("location", _("Location")))
UNITS = _table("units", _("By unit, costliest first"), Column("equipment", _("Unit"), read="subject"))
PER_WORK = _table("per_work", _("Per unit of work"), Column("subject", _("Group or unit")), _PER_WORK)
PERIODS = Layout(
    "periods",
    _("Over time"),
    [
        Column("first", _("From"), Shown.DAY, on_page=False),
        Column("last", _("To"), Shown.DAY, on_page=False),
        Column("failures", _("Failures"), Shown.COUNT, on_page=False),
        Column("planned_jobs", _("Planned jobs"), Shown.COUNT, on_page=False),
        Column("failure_cost", _("Cost of failures"), Shown.MONEY, on_page=False),
        Column("planned_cost", _("Cost of planned work"), Shown.MONEY, on_page=False),
    ],
)


@dataclass(frozen=True)
class Stretch:
    label: str
    first: dt.date
    last: dt.date
    failures: int | None
    planned_jobs: int | None
    failure_cost: float | None
    planned_cost: float | None


def summary(view: View) -> Listing:
    return Listing(SUMMARY, [view.total])


def by_group(view: View) -> Listing:
    return Listing(GROUPS, view.by_group())


def _stretches(view: View) -> list[Stretch]:
    """Calendar months, or years in a long period."""
    by_year = add_months(view.first, MOST_MONTHS) <= view.last
    edges = [view.first]
    while edges[-1] <= view.last:
        opens = edges[-1].replace(month=1 if by_year else edges[-1].month, day=1)
        edges.append(min(add_months(opens, 12 if by_year else 1), view.last + ONE_DAY))
    ledger, stretches = view.ledger, []
    for first, end in pairwise(edges):
        start, stop = start_of(first).timestamp(), start_of(end).timestamp()
        within = (ledger.started >= start) & (ledger.started < stop)
        seen = ledger.observes(start, stop)
        failures, jobs = (
            int((within & each).sum()) if seen else None for each in (ledger.failed, ledger.planned)
        )
        priced = within & ~np.isnan(ledger.cost)
        costs = [ledger.cost[priced & each] for each in (ledger.is_failure_card, ~ledger.is_failure_card)]
        lost, spent = (float(amounts.sum()) if len(amounts) else None for amounts in costs)
        label = formats.date_format(first, "Y" if by_year else "M ’y")
        stretches.append(Stretch(label, first, end - ONE_DAY, failures, jobs, lost, spent))
    return stretches


def trend(view: View) -> list[Part]:
    stretches, tally = _stretches(view), view.total.tally
    labels = [stretch.label for stretch in stretches]

    def plot(title: Text, failed: str, planned: str) -> Plot:
        columns = ([getattr(stretch, name) or 0 for stretch in stretches] for name in (failed, planned))
        return Plot(title, lambda: charts.stacked(str(title), labels, *columns))

    parts: list[Part] = [Listing(PERIODS, stretches)]
    if tally.failure_count or tally.planned_count:
        parts.append(plot(_("Failures and planned jobs"), "failures", "planned_jobs"))
    if tally.priced:
        parts.append(plot(_("Cost over time"), "failure_cost", "planned_cost"))
    return parts


class Indicators(Report):
    name = "indicators"
    title = _("Indicators")
    layouts = (SUMMARY, PERIODS, GROUPS, LOCATIONS, UNITS, PER_WORK)
    form = PeriodForm
    tabs = TABS

    def build(self, form: Any) -> Document:
        view = View.of(form)
        groups, units = by_group(view), view.by_unit()
        units.sort(key=lambda line: (-line.tally.spent, -line.tally.failure_count))
        parts = [
            summary(view),
            *trend(view),
            groups,
            Listing(LOCATIONS, view.by_location()),
            Listing(UNITS, units),
            Listing(PER_WORK, [line for line in (*groups.rows, *units) if line.tally.usage]),
        ]
        tally = view.total.tally
        idle = not (tally.failure_count or tally.planned_count)
        advice = _("There are no cards in this period. Choose other dates, or import your repair log.")
        if view.gaps and not tally.hours:
            advice = _("This period lies in a gap of the log, when no record was kept. Choose other dates.")
        return Document(self.title, view.subtitle, parts, view.notes, [advice] if idle else [])
