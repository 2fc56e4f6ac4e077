"""An approved plan against the cards of the work that was done."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.annual.models import ApprovedPlan, PlanLine
from calculations.annual.sources import coverage, frozen
from calculations.refit.log import DEPTHS
from calculations.reports.columns import Column, Shown
from calculations.reports.documents import Document, Layout, Listing
from calculations.reports.report import Report
from calculations.reports.scope import Scope, ScopeForm
from calculations.schedule.totals import Totals
from cmms.accounts.models import User
from cmms.days import start_of
from cmms.records.pickers import KeyField
from cmms.web.display import as_text
from directories.models import Work
from repaircards.models import Card, Kind

ON_TIME = dt.timedelta(days=7)
# Work this long before or after the period may still be the plan's.
MARGIN = dt.timedelta(days=31)


class Fate(models.TextChoices):
    ON_TIME = "on_time", _("Done on time")
    EARLY = "early", _("Done early")
    LATE = "late", _("Done late")
    INCLUDED = "included", _("Done by deeper work")
    FAILED_FIRST = "failed_first", _("Failed first")
    MISSED = "missed", _("Not done")
    TO_COME = "to_come", _("Still to come")


@dataclass
class Result:
    line: PlanLine
    fate: Fate
    card: Card | None = None

    @property
    def done_on(self) -> dt.date | None:
        return _day(self.card) if self.card else None

    @property
    def actual_cost(self) -> Any:
        return self.card.cost if self.card and self.fate in (Fate.ON_TIME, Fate.EARLY, Fate.LATE) else None


def _day(card: Card) -> dt.date:
    return timezone.localdate(card.started_at)


def _same_work(line: PlanLine, card: Card, due: dt.date) -> Fate | None:
    if (card.kind, card.element_id) != (line.work, line.element_id):
        return None
    delay = _day(card) - due
    return Fate.ON_TIME if abs(delay) <= ON_TIME else Fate.LATE if delay > ON_TIME else Fate.EARLY


def _other_work(line: PlanLine, card: Card, due: dt.date) -> Fate | None:
    if line.work not in DEPTHS or (card.kind, card.element_id) == (line.work, line.element_id):
        return None
    if card.kind == Kind.FAILURE:
        is_first = line.element_id and card.element_id == line.element_id and _day(card) <= due
        return Fate.FAILED_FIRST if is_first else None
    includes = DEPTHS.get(card.kind, 0) >= DEPTHS[line.work] and card.element_id in (None, line.element_id)
    return Fate.INCLUDED if includes and abs(_day(card) - due) <= MARGIN else None


def _pair(
    results: Sequence[Result], cards: Sequence[Card], start: dt.date, fate_of: Callable[..., Any]
) -> None:
    """Nearest dates first. A card answers for one job of each kind."""
    pairs = [
        (abs(_day(card) - due), row, card.pk, result, card, fate)
        for row, result in enumerate(results)
        if result.card is None
        for due in [max(result.line.due_on, start)]
        for card in cards
        if (fate := fate_of(result.line, card, due))
    ]
    used = set()
    for *_rank, result, card, fate in sorted(pairs, key=lambda pair: pair[:3]):
        if result.card is None and (key := (card.pk, result.line.element_id, result.line.work)) not in used:
            used.add(key)
            result.card, result.fate = card, fate


def compare(plan: ApprovedPlan, scope: Scope) -> tuple[list[Result], list[Card]]:
    """What became of each line, and the planned work of the period that the plan did not have."""
    today, start = timezone.localdate(), max(plan.starts_on, plan.approved_on)
    results = [
        Result(line, Fate.MISSED if max(line.due_on, start) + ON_TIME < today else Fate.TO_COME)
        for line in frozen(plan, scope)
    ]
    cards = Card.objects.filter(
        # Work that was on record at approval had already moved the schedule.
        Q(started_at__gte=plan.created_at) | Q(created_at__gte=plan.created_at),
        Q(completed=True) | Q(kind=Kind.FAILURE),
        equipment__in=scope.units & Scope(location=plan.location).units,
        started_at__range=(start_of(start - MARGIN), start_of(plan.ends_on + MARGIN)),
    ).select_related("equipment", "element")
    of_unit: dict[int, tuple[list[Result], list[Card]]] = defaultdict(lambda: ([], []))
    for result in results:
        of_unit[result.line.equipment_id][0].append(result)
    for card in cards:
        of_unit[card.equipment_id][1].append(card)
    for own in of_unit.values():
        _pair(*own, start, _same_work)
        _pair(*own, start, _other_work)
    planned = {each.card.pk for each in results if each.card and each.fate != Fate.INCLUDED}
    beyond = [card for card in cards if card.kind in Work.values and card.pk not in planned]
    return results, [card for card in beyond if plan.starts_on <= _day(card) <= plan.ends_on]


SUMMARY = Layout(
    "summary",
    _("So far"),
    [
        Column("jobs", _("Jobs in the plan"), Shown.COUNT),
        Column("done", _("Done"), Shown.COUNT),
        Column("missed", _("Not done"), Shown.COUNT),
        Column("on_time", _("On time, of those due"), Shown.SHARE),
        Column("planned_cost", _("Planned cost"), Shown.MONEY),
        Column("actual_cost", _("Spent on them"), Shown.MONEY),
    ],
    single=True,
)
LINES = Layout(
    "lines",
    _("The plan's jobs"),
    [
        Column("due_on", _("Due"), Shown.DAY, "line.due_on"),
        Column("equipment", _("Unit"), read="line.equipment"),
        Column("task", _("Work"), read="line.task"),
        Column("fate", _("Outcome")),
        Column("done_on", _("On"), Shown.DAY, link=lambda result: result.card.get_absolute_url()),
        Column("planned_cost", _("Planned cost"), Shown.MONEY, "line.cost"),
        Column("actual_cost", _("Actual cost"), Shown.MONEY),
    ],
    _("No plan is approved yet, or it has no work for these units."),
)
BEYOND = Layout(
    "not_in_plan",
    _("Done, but not in the plan"),
    [
        Column("done_on", _("On"), Shown.DAY, _day, link=lambda card: card.get_absolute_url()),
        Column("equipment", _("Unit")),
        Column("element", _("Element")),
        Column("work", _("Work"), read=lambda card: Work(card.kind)),
        Column("cost", _("Cost"), Shown.MONEY),
    ],
)


class ComparisonForm(ScopeForm):
    def __init__(self, data: Mapping[str, Any], user: User | None) -> None:
        super().__init__(data, user)
        self.fields["plan"] = KeyField(
            ApprovedPlan, user, blank=_("The latest"), required=False, label=_("Plan")
        )


class PlanAgainstDone(Report):
    name = "plan-against-done"
    title = _("Plan against what was done")
    form = ComparisonForm
    tabs = "calculations/annual/tabs.html"
    layouts = (SUMMARY, LINES, BEYOND)

    def build(self, form: Any) -> Document:
        plan = form.cleaned_data["plan"] or ApprovedPlan.visible_to(form.user).first()
        results, beyond = compare(plan, form.scope) if plan else ([], [])
        parts = [
            Listing(SUMMARY, [_summary(results)] if results else []),
            Listing(LINES, results),
            Listing(BEYOND, beyond),
        ]
        named = [plan, f"{as_text(plan.starts_on)} – {as_text(plan.ends_on)}"] if plan else []
        note = _(
            "On time is within %(days)d days. Jobs replaced by deeper work or a failure do not count as due."
        )
        return Document(
            self.title,
            " · ".join(map(str, [*named, *coverage(plan, form.scope)])),
            parts,
            [note % {"days": ON_TIME.days}],
        )


def _summary(results: Sequence[Result]) -> SimpleNamespace:
    fates = [result.fate for result in results]
    done, missed = sum(map(fates.count, (Fate.ON_TIME, Fate.EARLY, Fate.LATE))), fates.count(Fate.MISSED)
    spent = [result.actual_cost for result in results if result.actual_cost is not None]
    return SimpleNamespace(
        jobs=len(results),
        done=done + fates.count(Fate.INCLUDED),
        missed=missed,
        on_time=fates.count(Fate.ON_TIME) / (done + missed) if done + missed else None,
        planned_cost=Totals.of([result.line for result in results]).cost,
        actual_cost=sum(spent) if spent else None,
    )
