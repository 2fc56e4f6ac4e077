"""Work orders follow what happens to their unit and its cards."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models.signals import pre_save
from django.dispatch import receiver
from django.utils.translation import gettext as _

from cmms.models import cleaning
from directories.models import Equipment
from repaircards.cards.actions import card_recorded
from repaircards.models import Card, WorkOrder
from repaircards.orders.costs import follow_roll_up
from repaircards.orders.linking import copy_shared
from repaircards.orders.retiring import cancel_work_of
from repaircards.orders.states import DONE, Status, move, order_moved


@receiver(pre_save, sender=Equipment)
def cancel_work_after_retirement(instance: Equipment, **_signal: Any) -> None:
    """Only when the day is set or moved: work ordered since, such as dismantling, is meant."""
    if instance.retired_on and (stored := instance.stored()) and stored.retired_on != instance.retired_on:
        cancel_work_of(instance, instance.retired_on)


@receiver(cleaning, sender=Card)
def keep_completed_order_true(record: Card, **_signal: Any) -> None:
    if record.pk and not record.completed and WorkOrder.objects.filter(card=record, status__in=DONE).exists():
        raise ValidationError({"completed": _("Its work order is completed. Reopen the work order instead.")})


@receiver(card_recorded)
def follow_card(card: Card, **_signal: Any) -> None:
    order = WorkOrder.objects.filter(card=card).first()
    if order is None:
        return
    order.card = card
    corrected = copy_shared(card, order)
    if card.completed and order.is_unfinished:
        move(order, Status.COMPLETED)
        return
    if corrected:
        order.save()
    follow_roll_up(card, order)


@receiver(order_moved)
def price_completed_work(order: WorkOrder, **_signal: Any) -> None:
    if order.status == Status.COMPLETED and order.card:
        follow_roll_up(order.card, order)
