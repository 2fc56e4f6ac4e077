from typing import Any

from django.utils import timezone

from cmms.accounts.access import SignedInRequest
from cmms.web.layout import Panel
from directories.assets.warranty import Cover, warranty_of
from repaircards.models import WorkOrder


def _warranty(request: SignedInRequest, order: WorkOrder) -> dict[str, Any] | None:
    if order.status not in WorkOrder.UNFINISHED:
        return None
    # A claim goes by the day of the failure, however long the repair has waited.
    began = timezone.localdate(order.card.started_at) if order.card else None
    then, now = warranty_of(order.equipment, began), warranty_of(order.equipment)
    return {"warranty": now} if then and then.state != Cover.EXPIRED else None


PANELS = [Panel(WorkOrder, 30, "repaircards/warranty.html", _warranty, slot="notices")]
