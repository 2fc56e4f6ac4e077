"""The budget as a page and a document to sign."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import formats
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from calculations.budget import layouts
from calculations.budget.charts import risk_against_budget
from calculations.budget.forecast import Forecast, Outcome, Standing
from calculations.indicators.charts import stacked
from calculations.indicators.ledger import ONE_DAY, Ledger
from calculations.levelling.reasons import during
from calculations.models import GroupPlan
from calculations.refit.log import DEPTHS
from calculations.reports.documents import Document, Listing, Part, Plot
from calculations.reports.report import Report
from calculations.reports.scope import PeriodForm, Scope
from calculations.resources.setting import Setting
from calculations.risk.outlook import Outlook, assumed_costs, naming
from calculations.risk.report import TABS
from calculations.schedule.period import period_of
from calculations.schedule.series import horizon
from cmms.days import add_months
from cmms.web.display import as_text, money, number, percent
from directories.models import Group


class BudgetForm(PeriodForm):
    limit = forms.DecimalField(
        label=_("Money for planned work"), required=False, min_value=0, max_digits=15, decimal_places=2
    )

    def clean(self) -> dict[str, Any]:
        given, today = super().clean(), GroupPlan.day()
        last = period_of(given.get("from"), given.get("to"))[1]
        if not today <= last <= horizon(today):
            ends = {"first": as_text(today), "last": as_text(horizon(today))}
            raise ValidationError(
                _("The schedule covers a period that ends from %(first)s to %(last)s.") % ends
            )
        return given


@dataclass(frozen=True)
class Slice:
    """A group's or a month's part of the money."""

    subject: Any
    outcome: Outcome
    query: Mapping[str, Any]


@dataclass(frozen=True)
class Cut:
    limit: float
    spent: float | None  # on planned work, earlier in the period
    mandatory: float | None
    deferred_jobs: int
    deferred_cost: float
    added_risk: float | None
    shortfall: float


def _by_group(outcome: Outcome, query: Mapping[str, Any]) -> list[Slice]:
    work, losses = defaultdict(list), defaultdict(list)
    for candidate in outcome.work:
        work[candidate.job.group_id].append(candidate)
    for each in outcome.losses:
        losses[each.stream.group_id].append(each)
    slices = [
        Slice(group, Outcome(work[group.pk], losses[group.pk]), {**query, "group": group.code})
        for group in Group.objects.all()
        if work[group.pk] or losses[group.pk]
    ]
    return sorted(slices, key=lambda each: -(each.outcome.total or 0))


def _by_month(outcome: Outcome, first: dt.date, last: dt.date) -> list[Slice]:
    edges = [first]
    while edges[-1] <= last:
        edges.append(min(add_months(edges[-1].replace(day=1), 1), last + ONE_DAY))
    slices = []
    for start, end in pairwise(edges):
        work = [each for each in outcome.work if start <= max(each.job.due_on, first) < end]
        days = slice((start - first).days, (end - first).days)
        slices.append(
            Slice(
                start, Outcome(work, [replace(each, daily=each.daily[days]) for each in outcome.losses]), {}
            )
        )
    return slices


def _monthly_plot(months: Sequence[Slice]) -> Plot:
    labels = [formats.date_format(month.subject, "M ’y") for month in months]
    failed, planned = (
        [m.outcome.failure_cost or 0 for m in months],
        [m.outcome.planned_cost or 0 for m in months],
    )
    return Plot(_("Cost by month"), lambda: stacked(str(_("Expected cost")), labels, failed, planned))


def _spent_on_work(scope: Scope, first: dt.date, today: dt.date) -> float | None:
    if first > today:
        return None
    # Work done today has left the schedule, so today's cards count too.
    tally = Ledger(scope.units, first, today).tally()
    return tally.spent - tally.spent_on_failures if tally.priced > tally.priced_failures else None


def _setup_cost(forecast: Forecast) -> float:
    """Once for each day on which a unit stops outside a shutdown."""
    setting, jobs = Setting(), (each.job for each in forecast.funded)
    stops = {(job.equipment, forecast.outlook.day(job.due_on)) for job in jobs if job.work in DEPTHS}
    places = ((setting.unit(unit), setting.day(forecast.outlook.date(day))) for unit, day in stops)
    return sum(unit.setup_cost for unit, day in places if not during(day, unit.shutdowns))


def _notes(forecast: Forecast) -> list[Any]:
    outlook = forecast.outlook
    notes = [
        _(
            "Eight years in ten fall within the range. It allows for chance, and for fits that rest on "
            "few failures."
        ),
        _(
            "Failures are priced as in the repair costs, which may include lost production. Accidents are "
            "not foreseen."
        ),
        _("Planned work errs high: a job keeps its date here even if a failure renews the item first."),
        *naming(
            _("Left out, with no known cost: %(names)s."),
            (e.stream for e in outlook.everything if not e.stream.has_money),
        ),
        *assumed_costs(forecast.estimated),
        *outlook.notes(forecast.estimated),
    ]
    if bounded := forecast.losses(forecast.bounded):
        message = _("Failures left out, being under two on record: %(names)s.")
        bound = _("On a pessimistic bound they add %(cost)s.") % {
            "cost": money(sum(each.cost for each in bounded))
        }
        notes.append(f"{naming(message, (each.stream for each in bounded))[0]} {bound}")
    if count := sum(each.job.cost is None for each in forecast.candidates):
        unpriced = ngettext(
            "%(count)s job has no known cost, and is in no total.",
            "%(count)s jobs have no known cost, and are in no total.",
            count,
        )
        notes.append(unpriced % {"count": number(count)})
    if setup := _setup_cost(forecast):
        message = _("The set-up of the stops for this work adds %(cost)s, which is in no total.")
        notes.append(message % {"cost": money(setup)})
    return notes


def _kept_work(forecast: Forecast) -> str:
    """What the sum that cannot be deferred consists of."""
    costs: dict[Standing, float] = defaultdict(float)
    for each in forecast.candidates:
        if each.cost and not each.is_optional:
            costs[each.standing] += each.cost
    return " · ".join(f"{each.label} ({money(costs[each])})" for each in Standing if each in costs)


def _cut(
    forecast: Forecast, whole: Outcome, limit: float, spent: float | None
) -> tuple[Outcome, Cut, list[Any]]:
    left = limit - (spent or 0)
    selection = forecast.cut_to(max(left, 0))
    outcome = Outcome.of(forecast) if selection else whole
    deferred = [each.cost for each in forecast.candidates if each.standing == Standing.DEFERRED]
    kept = [each for each in forecast.candidates if not each.is_optional]
    mandatory = Outcome(kept, ()).planned_cost if kept else 0.0
    shortfall = max(round((mandatory or 0) - left, 2), 0)
    added = None if outcome.failure_cost is None else outcome.failure_cost - (whole.failure_cost or 0)
    cut = Cut(limit, spent, mandatory, len(deferred), sum(deferred), added, shortfall)
    warnings = []
    if cut.shortfall:
        warnings.append(
            _("Work that cannot be deferred exceeds the money by %(cost)s.") % {"cost": money(cut.shortfall)}
        )
    if selection and selection.gap > 1e-4:
        message = _("The search was cut short; another choice may remove up to %(share)s more risk.")
        warnings.append(message % {"share": percent(selection.gap)})
    return outcome, cut, warnings


class BudgetReport(Report):
    name = "budget"
    title = _("Budget")
    layouts = layouts.ALL
    form = BudgetForm
    tabs = TABS
    runs_engine = True

    def build(self, form: Any) -> Document:
        scope, limit = form.scope, form.cleaned_data["limit"]
        opens, last = period_of(*form.days)
        outlook = Outlook(scope, last)
        first = max(opens, outlook.today)
        forecast = Forecast(outlook, first)
        forecast.weigh()
        outcome = whole = Outcome.of(forecast)
        curve, cuts = forecast.curve(), []
        warnings: list[Any] = []
        if limit is not None:
            outcome, cut, warnings = _cut(
                forecast, whole, float(limit), _spent_on_work(scope, opens, outlook.today)
            )
            cuts = [cut]
        if outcome.total is None:
            warnings.append(_("Nothing has a price yet. Enter repair costs, or costs on the cards."))
        if opens < first:
            warnings.append(_("The period has begun, so the figures cover only what is left of it."))
        query = {**scope.query, "to": last, **({"from": first} if first > outlook.today else {})}
        months = _by_month(outcome, first, last)
        points = layouts.curve_points(curve, whole)
        parts: list[Part] = [
            Listing(layouts.SUMMARY, [Slice(None, outcome, query)]),
            Listing(layouts.CUT, cuts, _kept_work(forecast)),
        ]
        if outcome.total is not None:
            parts.append(_monthly_plot(months))
        if len(points) > 1:
            parts.append(Plot(_("Risk against budget"), lambda: risk_against_budget(points, outcome)))
        deferred = [each for each in forecast.candidates if each.standing == Standing.DEFERRED]
        parts += [
            Listing(
                layouts.DEFERRED,
                sorted(deferred, key=lambda each: -(each.risk or 0)),
                _(
                    "Put off until after the period, when it must still be paid for. The schedule is not "
                    "changed."
                ),
            ),
            Listing(layouts.GROUPS, _by_group(outcome, query)),
            Listing(layouts.MONTHS, months),
            Listing(layouts.CURVE, points),
            Listing(layouts.WORK, outcome.work),
        ]
        subtitle = f"{as_text(first)} – {as_text(last)} · {scope}"
        signers = [_("Prepared by"), _("Approved by")]
        return Document(
            self.title, subtitle, parts, _notes(forecast), [*warnings, *outlook.warnings], signers
        )
