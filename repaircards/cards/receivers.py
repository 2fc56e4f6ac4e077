"""Units and groups are kept from contradicting their own cards."""

from typing import Any

from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.utils.translation import gettext as _

from cmms.days import start_of
from cmms.models import cleaning
from cmms.web.display import as_text
from directories.models import Equipment
from repaircards.cards.actions import card_recorded
from repaircards.cards.resuming import resume_log
from repaircards.models import Card


@receiver(cleaning, sender=Equipment)
def keep_cards_possible(record: Equipment, **_signal: Any) -> None:
    if record.pk is None:
        return
    first = record.cards.order_by("started_at").first()
    if first and record.commissioned_on and first.started_at < start_of(record.commissioned_on):
        message = _("This unit has a card from before that day, on %(date)s.")
        raise ValidationError({"commissioned_on": message % {"date": as_text(first.started_at)}})
    for records in (record.cards, record.orders):
        if record.group_id and records.exclude(element=None).exclude(element__group=record.group_id).exists():
            message = _("This unit's cards or work orders name elements of its present group.")
            raise ValidationError({"group": message})


@receiver(card_recorded)
def resume_ended_log(card: Card, created: bool, **_signal: Any) -> None:
    if created:
        resume_log(card)
