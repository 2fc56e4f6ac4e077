"""Where failures and their cost come from, and what keeps failing again."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.engine.clocks import DAY
from calculations.indicators import charts
from calculations.indicators.ledger import Ledger
from calculations.indicators.overview import FAILURE_CARDS, TABS, cards
from calculations.indicators.view import View
from calculations.refit.log import moment_to_date
from calculations.reports.columns import Column, Shown
from calculations.reports.documents import Document, Layout, Listing, Part, Plot
from calculations.reports.report import Report
from calculations.reports.scope import PeriodForm
from cmms.days import start_of
from directories.models import Element, Equipment, FailureType

REPEAT_DAYS = 90
BARS = 10


class By(models.TextChoices):
    ELEMENT = "element", _("Element")
    FAILURE_TYPE = "failure_type", _("Failure type")
    UNIT = "unit", _("Unit")


class Measure(models.TextChoices):
    FAILURES = "failures", _("Failures")
    FAILURE_COST = "failure_cost", _("Cost of failures")
    REPAIR_HOURS = "repair_hours", _("Hours of repair")
    COST = "cost", _("All costs")


@dataclass
class Cause:
    name: str
    query: Mapping[str, Any] | None  # None where no filter chooses just its cards
    failures: int
    failure_cost: float | None
    repair_hours: float | None
    cost: float | None
    share: float = 0
    running_share: float = 0


@dataclass(frozen=True)
class Repeat:
    equipment: Equipment
    element: Element | None
    failure_type: FailureType | None
    repeats: int
    shortest_days: float
    latest: dt.date
    cost: float | None
    query: Mapping[str, Any]


PARETO = Layout(
    "pareto",
    _("Largest first"),
    [
        Column("name", _("Cause")),
        Column("failures", Measure.FAILURES.label, Shown.COUNT, link=FAILURE_CARDS),
        Column("repair_hours", Measure.REPAIR_HOURS.label, Shown.NUMBER, link=FAILURE_CARDS),
        Column("failure_cost", Measure.FAILURE_COST.label, Shown.MONEY, link=FAILURE_CARDS),
        Column("cost", Measure.COST.label, Shown.MONEY, link=cards()),
        Column("share", _("Share"), Shown.SHARE),
        Column("running_share", _("Running share"), Shown.SHARE),
    ],
    empty=_("No card in this period has that figure."),
)
REPEATS = Layout(
    "repeats",
    _("Repeat failures"),
    [
        Column("equipment", _("Unit")),
        Column("element", _("Element")),
        Column("failure_type", _("Failure type")),
        Column("repeats", _("Repeats"), Shown.COUNT, link=FAILURE_CARDS),
        Column("shortest_days", _("Shortest gap, days"), Shown.NUMBER),
        Column("latest", _("Latest"), Shown.DAY),
        Column("cost", _("Cost of the repeats"), Shown.MONEY, link=FAILURE_CARDS),
    ],
    empty=_("Nothing failed again so soon."),
)


def _known_sum(values: Any) -> float | None:
    return None if np.isnan(values).all() else float(np.nansum(values))


def _names(view: View, by: By) -> dict[int, tuple[str, dict[str, str]]]:
    if by == By.UNIT:
        return {at: (str(unit), {"equipment": unit.serial}) for at, unit in enumerate(view.ledger.units)}
    if by == By.FAILURE_TYPE:
        return {each.pk: (each.name, {"failure_type": each.name}) for each in FailureType.objects.all()}
    return {
        each.pk: (f"{each} · {each.group}", {"group": each.group.code, "element": each.code})
        for each in Element.objects.select_related("group")
    }


def pareto(view: View, by: By, measure: Measure) -> list[Part]:
    ledger, names, causes = view.ledger, _names(view, by), []
    keys = getattr(ledger, by.value)
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    for key, rows in zip(distinct.tolist(), np.split(order, starts)[1:], strict=True):
        name, narrower = names.get(key) or (str(_("Not stated")), None)
        failed = rows[ledger.failed[rows]]
        lost, hours = (
            _known_sum(ledger.cost[rows[ledger.is_failure_card[rows]]]),
            _known_sum(ledger.hours[failed]),
        )
        query = view.query | narrower if narrower else None
        causes.append(Cause(name, query, len(failed), lost, hours, _known_sum(ledger.cost[rows])))
    ranked = [cause for cause in causes if (getattr(cause, measure) or 0) > 0]
    ranked.sort(key=lambda cause: (-getattr(cause, measure), cause.name))
    values = [getattr(cause, measure) for cause in ranked]
    shares = np.divide(values, sum(values))
    running = np.cumsum(shares).tolist()
    for cause, share, so_far in zip(ranked, shares.tolist(), running, strict=True):
        cause.share, cause.running_share = share, so_far
    labels = [cause.name for cause in ranked[:BARS]]
    plot = Plot(_("Pareto"), lambda: charts.pareto(str(measure.label), labels, values[:BARS], running[:BARS]))
    return [plot, Listing(PARETO, ranked)] if ranked else [Listing(PARETO, [])]


def repeats(view: View, within: int) -> Listing:
    """The same element of one unit; where cards name no element, the same failure type."""
    # The failure that is repeated may lie before the period.
    ledger = Ledger(view.scope.units, view.first - dt.timedelta(within), view.last)
    series = defaultdict(list)
    for row in np.flatnonzero(ledger.failed).tolist():
        element = int(ledger.element[row])
        series[ledger.unit[row], element, 0 if element else int(ledger.failure_type[row])].append(row)
    elements, types, found = Element.objects.in_bulk(), FailureType.objects.in_bulk(), []
    for (position, element_id, type_id), rows in series.items():
        times = ledger.started[rows]
        gaps = np.diff(times) / DAY
        again = (gaps <= within) & (times[1:] >= start_of(view.first).timestamp())
        if not again.any():
            continue
        unit, part, cause = ledger.units[position], elements.get(element_id), types.get(type_id)
        latest = moment_to_date(times[1:][again][-1])
        query = {"equipment": unit.serial, "from": moment_to_date(times[:-1][again][0]), "to": latest}
        query |= {name: each.key for name, each in (("element", part), ("failure_type", cause)) if each}
        cost = _known_sum(ledger.cost[rows][1:][again])
        found.append(
            Repeat(unit, part, cause, int(again.sum()), float(gaps[again].min()), latest, cost, query)
        )
    found.sort(key=lambda repeat: (-repeat.repeats, -(repeat.cost or 0)))
    lead = _("Failed again within %(days)d days. Look for the root cause.") % {"days": within}
    return Listing(REPEATS, found, lead)


class CausesForm(PeriodForm):
    by = forms.ChoiceField(label=_("Rank"), choices=By.choices, required=False)
    measure = forms.ChoiceField(label=_("By"), choices=Measure.choices, required=False)
    within = forms.IntegerField(
        label=_("Repeat within, days"),
        required=False,
        min_value=1,
        max_value=3650,
        widget=forms.NumberInput({"placeholder": REPEAT_DAYS}),
    )


class Causes(Report):
    name = "causes"
    title = _("Causes of failure")
    layouts = (PARETO, REPEATS)
    form = CausesForm
    tabs = TABS

    def build(self, form: Any) -> Document:
        view, given = View.of(form), form.cleaned_data
        ranking = pareto(view, By(given["by"] or By.ELEMENT), Measure(given["measure"] or Measure.FAILURES))
        parts = [*ranking, repeats(view, given["within"] or REPEAT_DAYS)]
        return Document(self.title, view.subtitle, parts, view.notes)
