from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.models import Equipment
from repaircards.models import WorkOrder
from repaircards.requests import pages
from repaircards.requests.models import Request
from repaircards.requests.records import Requests

SHOWN = 8

RECORDS = [Requests]
urlpatterns = [
    path("requests/add/", pages.AskPage.as_view(), name="requests-add"),
    path("requests/units/", pages.unit_suggestions, name="requests-units"),
    path("requests/<int:pk>/accept/", pages.AcceptPage.as_view(), name="requests-accept"),
    path("requests/<int:pk>/merge/", pages.MergePage.as_view(), name="requests-merge"),
    path("requests/<int:pk>/decline/", pages.DeclinePage.as_view(), name="requests-decline"),
]
LINKS = [Link(Module.CARDS, 25, _("Requests"), "requests-list", Ability.SIGNED_IN)]


def _listed(heading: Any, requests: Any) -> dict[str, Any] | None:
    count = requests.count()
    return {"heading": heading, "requests": list(requests[:SHOWN]), "count": count} if count else None


def _waiting(request: SignedInRequest, unit: Equipment | None) -> dict[str, Any] | None:
    waiting = Requests().visible_to(request.user).filter(status=Request.Status.WAITING)
    waiting = waiting.filter(equipment=unit) if unit else waiting
    return _listed(_("Waiting requests"), waiting.order_by("-stopped", "pk"))


def _behind_order(request: SignedInRequest, order: WorkOrder) -> dict[str, Any] | None:
    return _listed(_("Requests"), Requests().visible_to(request.user).filter(order=order))


def _own(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    """The whole home page of a requester."""
    if request.user.can(Ability.VIEW):
        return None
    return {"requests": Requests().visible_to(request.user)[:SHOWN]}


_LIST = "repaircards/requests/panel.html"
PANELS = [
    Panel(HOME, 10, "repaircards/requests/own.html", _own, Ability.REQUEST),
    Panel(HOME, 18, _LIST, _waiting, Ability.PLAN),
    Panel(Equipment, 16, _LIST, _waiting),
    Panel("scan", 20, _LIST, _waiting),
    Panel(WorkOrder, 15, _LIST, _behind_order),
]
