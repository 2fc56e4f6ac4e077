"""A failure that has just been reported, and the work order that repairs it."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from directories.models import Equipment
from repaircards.cards.actions import record_card
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.templates import check_assignee, create_order, template_for

TITLE_LENGTH = 80


def title_from(description: str) -> str:
    return Truncator(description.strip().partition("\n")[0].strip()).chars(TITLE_LENGTH)


@transaction.atomic
def open_repair(card: Card, **order_fields: Any) -> WorkOrder:
    """Record a new failure card, which counts in the fit at once, and open its work order."""
    unit = card.equipment
    record_card(card)
    template = template_for(unit.group_id, card.element, Kind.FAILURE)
    if template and template.kind != Kind.FAILURE:  # written for planned work
        template = None
    what = card.failure_type or card.element or unit.serial
    fields: dict[str, Any] = {
        "title": title_from(card.description) or (_("Failure: %(what)s") % {"what": what})[:200],
        "description": "\n\n".join(
            filter(None, [card.description, template.instructions if template else ""])
        ),
        "due_on": timezone.localdate(),
    }
    if template is None:
        fields["priority"] = WorkOrder.Priority.HIGH
    fields |= {"equipment": unit, "element": card.element, "kind": Kind.FAILURE, "card": card}
    order = create_order(template, **fields | order_fields)
    check_assignee(order)
    return order


def open_repairs(unit: Equipment) -> QuerySet[WorkOrder]:
    return unit.orders.filter(kind=Kind.FAILURE, status__in=WorkOrder.UNFINISHED).select_related("assignee")
