"""What a work order has cost, and keeping its card in step."""

from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from cmms.subjects import declared
from cmms.web.display import number
from repaircards.models import Card, WorkOrder
from repaircards.orders.models import CENT


def cost_lines(order: WorkOrder) -> list[tuple[str, Decimal]]:
    """Labour that has a rate, then whatever other subjects declare in ORDER_COSTS."""
    lines: list[tuple[str, Decimal]] = []
    if priced := [entry for entry in order.labour.all() if entry.cost is not None]:
        label = _("Labour, %(hours)s h") % {"hours": number(sum(entry.hours for entry in priced))}
        lines.append((label, sum((entry.cost or Decimal() for entry in priced), Decimal())))
    return lines + [line for lines_of in declared("ORDER_COSTS") for line in lines_of(order)]


def roll_up(order: WorkOrder) -> Decimal | None:
    """None while nothing is priced: an unknown cost is not a cost of zero."""
    lines = cost_lines(order)
    return sum((amount for _label, amount in lines), Decimal()).quantize(CENT) if lines else None


@transaction.atomic
def refresh_card_cost(order: WorkOrder) -> None:
    """Call after labour or parts change. A cost that someone typed on the card is left alone."""
    if card := Card.objects.select_for_update(of=["self"]).filter(order=order.pk).first():
        follow_roll_up(card, order)


def follow_roll_up(card: Card, order: WorkOrder) -> None:
    follows = card.completed and (card.cost_is_rolled_up or card.cost is None)
    if follows and card.cost != (total := roll_up(order)):
        card.save_rolled_up_cost(total)
