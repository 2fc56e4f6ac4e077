"""Everything that happened to one unit."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.indicators import overview
from calculations.indicators.period import whole_log
from calculations.indicators.view import View
from calculations.models import Job
from calculations.reports.columns import Column, Shown
from calculations.reports.documents import Document, Layout, Listing
from calculations.reports.report import Report
from calculations.reports.scope import PeriodForm
from cmms.accounts.models import User
from cmms.days import start_of
from repaircards.models import Card, Kind

UNIT = Layout(
    "unit",
    _("Unit"),
    [
        Column("serial", _("Serial"), link=lambda unit: unit.get_absolute_url()),
        Column("group", _("Group")),
        Column("location", _("Location")),
        Column("commissioned_on", _("Commissioned"), Shown.DAY),
        Column("retired_on", _("Retired"), Shown.DAY),
    ],
    single=True,
)
CARDS = Layout(
    "cards",
    _("Cards"),
    [
        Column("started_at", _("Started"), Shown.MOMENT, link=Card.get_absolute_url),
        Column("kind", _("Kind"), read=lambda card: Kind(card.kind)),
        Column("element", _("Element")),
        Column("failure_type", _("Failure type")),
        Column("description", _("Description")),
        Column("hours_down", _("Hours down"), Shown.NUMBER),
        Column("cost", _("Cost"), Shown.MONEY),
        Column("finished_at", _("Finished"), Shown.MOMENT, on_page=False),
        Column("reference", _("Reference"), on_page=False),
    ],
    empty=_("No cards in this period."),
)
NEXT = Layout(
    "next_work",
    _("Next work"),
    [
        Column("due_on", _("Due"), Shown.DAY, link=Job.get_absolute_url),
        Column("task", _("Work")),
        Column("cost", _("Cost"), Shown.MONEY),
    ],
)


class UnitForm(PeriodForm):
    def __init__(self, data: Mapping[str, Any], user: User | None) -> None:
        super().__init__(data, user)
        del self.fields["location"], self.fields["group"]
        self.fields["equipment"].required = True
        self.fields["equipment"].widget.blank = ""
        self.fields["equipment"].error_messages["required"] = _("Name the unit, by its serial.")


class UnitHistory(Report):
    name = "unit-history"
    title = _("History of a unit")
    layouts = (UNIT, overview.SUMMARY, overview.PERIODS, CARDS, NEXT)
    form = UnitForm

    def build(self, form: Any) -> Document:
        unit = form.scope.equipment
        view = View(form.scope, *whole_log(form.scope.units, *form.days))
        cards = unit.cards.filter(started_at__gte=start_of(view.first), started_at__date__lte=view.last)
        parts = [
            Listing(UNIT, [unit]),
            overview.summary(view),
            *overview.trend(view),
            Listing(CARDS, list(cards.select_related("element", "failure_type"))),
            Listing(NEXT, list(unit.jobs.filter(is_next=True).select_related("element"))),
        ]
        return Document(self.title, view.subtitle, parts, view.notes)
