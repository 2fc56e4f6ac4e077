"""The business actions on cards, which forms, the API and scripts share."""

import datetime as dt
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.web.display import as_text
from directories.models import Equipment
from repaircards.models import Card, Kind

# Sent with `card` and `created` inside the transaction. Imports, which are history, do not send it.
card_recorded = Signal()


@transaction.atomic
def record_card(card: Card) -> Card:
    """Validate and save a new or corrected card; its group is refitted afterwards."""
    created = card.pk is None
    card.full_clean()
    if created and card.is_failure:
        _refuse_after_retirement(card)
    card.save()
    card_recorded.send(Card, card=card, created=created)
    return card


def _refuse_after_retirement(card: Card) -> None:
    """The fits would ignore it. This is no rule of the model, so that old logs still import."""
    unit = card.equipment
    if unit.retired_on and timezone.localdate(card.started_at) > unit.retired_on:
        names = {"unit": unit.serial, "date": as_text(unit.retired_on)}
        raise ValidationError({"equipment": _("%(unit)s was retired on %(date)s.") % names})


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
