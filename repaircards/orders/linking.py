"""A work order and its card say the same about unit, element and kind, whichever was corrected."""

import datetime as dt

from django.utils.translation import gettext as _

from repaircards.cards.actions import record_card
from repaircards.models import Card, WorkOrder
from repaircards.orders.states import Status, move

_SHARED = ("equipment", "element", "kind")
# A card from longer before an order was issued is history being typed in, and not that job.
EARLIEST_WORK = dt.timedelta(days=30)


def _differing(one: Card | WorkOrder, other: Card | WorkOrder) -> list[str]:
    return [name for name in _SHARED if getattr(one, name) != getattr(other, name)]


def copy_shared(source: Card | WorkOrder, target: Card | WorkOrder) -> bool:
    """Returns whether the target changed."""
    differing = _differing(source, target)
    for name in differing:
        setattr(target, name, getattr(source, name))
    return bool(differing)


def correct_card_of(order: WorkOrder, before: WorkOrder) -> None:
    """An import may have corrected the card alone, and a new title must not take that back."""
    if order.card and _differing(order, before) and copy_shared(order, order.card):
        record_card(order.card)


def complete_matching_order(card: Card) -> None:
    """Planned work recorded straight as a card completes its order, if there is no doubt which that is."""
    if card.is_failure or not card.completed or WorkOrder.objects.filter(card=card).exists():
        return
    same_job = {name: getattr(card, name) for name in _SHARED}
    if Card.objects.filter(**same_job, completed=True, started_at__gt=card.started_at).exists():
        return
    waiting = WorkOrder.objects.filter(**same_job, status__in=WorkOrder.UNFINISHED, card=None)
    orders = list(waiting.filter(created_at__lte=card.started_at + EARLIEST_WORK).order_by("due_on", "pk"))
    if len({order.title for order in orders}) == 1:
        orders[0].card = card
        move(orders[0], Status.COMPLETED, _("The work was recorded as a card."))
