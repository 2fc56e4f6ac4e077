"""The business actions on cards, which forms, the API and scripts share."""

import datetime as dt
from typing import Any

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from directories.models import Equipment
from repaircards.models import Card, Kind

# Sent with `card` and `created` inside the transaction. Imports, which are history, do not send it.
card_recorded = Signal()


@transaction.atomic
def record_card(card: Card) -> Card:
    """Validate and save a new or corrected card; its group is refitted afterwards."""
    created = card.pk is None
    card.full_clean()
    card.save()
    card_recorded.send(Card, card=card, created=created)
    return card


def report_failure(equipment: Equipment, started_at: dt.datetime | None = None, **details: Any) -> Card:
    card = Card(equipment=equipment, kind=Kind.FAILURE, started_at=started_at or timezone.now(), **details)
    return record_card(card)


def complete_work(
    equipment: Equipment, kind: str, started_at: dt.datetime | None = None, **details: Any
) -> Card:
    card = Card(
        equipment=equipment, kind=kind, started_at=started_at or timezone.now(), completed=True, **details
    )
    return record_card(card)
