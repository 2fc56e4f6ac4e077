from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.parts.models import Part
from repaircards.models import WorkOrder
from repaircards.stock.ledger import parts_to_reorder
from repaircards.stock.on_order import MovePart, OrderPartsApi, parts_panel
from repaircards.stock.records import Movements, Parts
from repaircards.stock.reorder import reorder_page
from repaircards.stock.usage import cost_lines

RECORDS = [Parts, Movements]
ORDER_COSTS = [cost_lines]
LINKS = [Link(Module.DIRECTORIES, 70, _("Parts"), "parts-list")]
urlpatterns = [
    path("parts/reorder/", reorder_page, name="parts-reorder"),
    path("work-orders/<int:pk>/parts/", MovePart.as_view(), name="order-parts"),
    path("api/v1/work-orders/<int:pk>/parts/", OrderPartsApi.as_view(), name="api-order-parts"),
]


def _ledger(request: SignedInRequest, part: Part) -> dict[str, Any]:
    movements = Movements().visible_to(request.user).filter(part=part)
    return {"movements": movements[:10]}


def _shortages(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    parts = parts_to_reorder()
    return {"parts": parts[:4], "count": count} if (count := parts.count()) else None


PANELS = [
    *(
        Panel(name, 10, "repaircards/stock/tabs.html", slot="notices")
        for name in ("parts", "stock-movements", "element-parts")
    ),
    Panel(Part, 10, "repaircards/stock/part_actions.html", ability=Ability.WORK, slot="actions"),
    Panel(Part, 10, "repaircards/stock/low.html", slot="notices"),
    Panel(Part, 30, "repaircards/stock/ledger.html", _ledger),
    Panel(WorkOrder, 35, "repaircards/stock/on_order.html", parts_panel),
    Panel(HOME, 80, "repaircards/stock/shortages.html", _shortages, Ability.PLAN),
]
