"""Work orders follow what happens to their unit and its cards."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext as _

from directories.models import Equipment
from repaircards.cards.actions import card_recorded
from repaircards.models import Card, WorkOrder
from repaircards.orders.states import Status, move


@receiver(post_save, sender=Equipment)
def cancel_work_after_retirement(instance: Equipment, **_signal: Any) -> None:
    if instance.retired_on:
        for order in instance.orders.filter(status__in=WorkOrder.UNFINISHED, due_on__gte=instance.retired_on):
            move(order, Status.CANCELLED, _("The unit is retired."))


@receiver(card_recorded)
def complete_order_of_card(card: Card, **_signal: Any) -> None:
    if card.completed and (
        order := WorkOrder.objects.filter(card=card, status__in=WorkOrder.UNFINISHED).first()
    ):
        move(order, Status.COMPLETED)
