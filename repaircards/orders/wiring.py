from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.web.layout import HOME, Link, Module, Panel
from directories.models import Equipment
from repaircards.models import Card, WorkOrder
from repaircards.orders import pages, records
from repaircards.orders.actions import unfinished_by_urgency
from repaircards.orders.close_out_page import CloseOutPage
from repaircards.orders.retiring import cancel_leftovers
from repaircards.orders.states import Status

SHOWN = 6

_ACTIONS = {
    "start": pages.MovePage.as_view(status=Status.IN_PROGRESS),
    "hold": pages.MovePage.as_view(status=Status.ON_HOLD),
    "cancel": pages.MovePage.as_view(status=Status.CANCELLED),
    "close": pages.MovePage.as_view(status=Status.CLOSED, ability=Ability.PLAN),
    "reopen": pages.MovePage.as_view(status=Status.OPEN, ability=Ability.PLAN),
    "close-out": CloseOutPage.as_view(),
    "checklist": pages.ChecklistPage.as_view(),
    "labour": pages.LabourPage.as_view(),
    "comment": pages.CommentPage.as_view(),
    "job-sheet": pages.job_sheet,
}

RECORDS = [records.WorkOrders, records.JobTemplates, records.LabourEntries, records.ChecklistItems]
urlpatterns = [
    path("my-work/", pages.my_work, name="my-work"),
    *(
        path(f"work-orders/<int:pk>/{name}/", view, name=f"work-orders-{name}")
        for name, view in _ACTIONS.items()
    ),
    path(
        "labour/<int:pk>/delete/",
        pages.DeleteEntry.as_view(record_type=records.LabourEntries(), ability=Ability.WORK),
        name="labour-delete",
    ),
]
DUTIES = [Duty("cancel-retired-work", cancel_leftovers, every_seconds=3600)]
LINKS = [
    Link(Module.CARDS, 15, _("My work"), "my-work", Ability.WORK),
    Link(Module.CARDS, 30, _("Work orders"), "work-orders-list"),
    Link(Module.DIRECTORIES, 65, _("Job templates"), "job-templates-list", Ability.PLAN),
]


def _first_of(orders: Any) -> dict[str, Any] | None:
    orders = unfinished_by_urgency(orders)
    return {"orders": list(orders[:SHOWN]), "count": count} if (count := orders.count()) else None


def _own_work(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    return _first_of(WorkOrder.visible_to(request.user).filter(assignee=request.user))


def _open_on_unit(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    return _first_of(unit.orders.all())


def _order_of_card(request: SignedInRequest, card: Card) -> dict[str, Any] | None:
    return {"order": order} if (order := WorkOrder.objects.filter(card=card).first()) else None


PANELS = [
    Panel(HOME, 15, "repaircards/orders/own_work.html", _own_work, Ability.WORK),
    Panel(Equipment, 15, "repaircards/orders/on_unit.html", _open_on_unit),
    Panel("scan", 10, "repaircards/orders/on_unit.html", _open_on_unit),
    Panel(Card, 10, "repaircards/orders/of_card.html", _order_of_card, slot="notices"),
    Panel(Card, 10, "repaircards/orders/cancel_instead.html", _order_of_card, slot="undeletable"),
]
