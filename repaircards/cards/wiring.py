from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.models import Equipment
from repaircards.cards.degraded import ReportDegraded
from repaircards.cards.records import Cards
from repaircards.cards.reporting import ReportFailure
from repaircards.models import Card, Kind

TIMELINE_LENGTH = 15

RECORDS = [Cards]
urlpatterns = [
    path("report/", ReportFailure.as_view(), name="report-failure"),
    path("degraded/", ReportDegraded.as_view(), name="report-degraded"),
]
LINKS = [
    Link(Module.CARDS, 10, _("Report a failure"), "report-failure", Ability.WORK),
    Link(Module.CARDS, 50, _("Cards"), "cards-list"),
]


def _timeline(request: SignedInRequest, unit: Equipment) -> dict[str, Any]:
    cards = unit.cards.select_related("element", "failure_type")
    return {"cards": cards[:TIMELINE_LENGTH], "card_count": cards.count()}


def _recent_failures(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    failures = Card.visible_to(request.user).filter(kind=Kind.FAILURE)
    failures = failures.select_related("equipment", "element", "failure_type")
    return {"cards": cards} if (cards := list(failures[:6])) else None


PANELS = [
    Panel(Equipment, 10, "repaircards/cards/unit_actions.html", ability=Ability.WORK, slot="actions"),
    Panel(Equipment, 60, "repaircards/cards/timeline.html", _timeline),
    Panel(HOME, 10, "repaircards/cards/report_button.html", ability=Ability.WORK, slot="actions"),
    Panel(HOME, 70, "repaircards/cards/recent_failures.html", _recent_failures),
]
