"""Closing out a work order: the moment at which the job becomes evidence."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from directories.models import Element, FailureType
from repaircards.cards.actions import record_card
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.entries import save_labour
from repaircards.orders.failures import open_repair
from repaircards.orders.models import Labour
from repaircards.orders.states import Status, check_move, move


@dataclass(frozen=True)
class CloseOut:
    started_at: dt.datetime | None = None
    finished_at: dt.datetime | None = None  # now
    degraded_since: dt.datetime | None = None
    element: Element | None = None
    failure_type: FailureType | None = None  # at an inspection, that of the fault
    remedy: str = ""
    cost: Decimal | None = None  # the roll-up
    notes: str = ""
    hours: float | None = None  # booked as the labour of whoever closes out
    fault_found: bool | None = None
    fault_element: Element | None = None


def known_answers(order: WorkOrder) -> dict[str, Any]:
    if card := order.card:
        typed_cost = None if card.cost_is_rolled_up else card.cost
        known = {
            name: getattr(card, name) for name in ("started_at", "degraded_since", "element", "failure_type")
        }
        if card.is_still_degraded:  # it ran on after the report, so that is not when it stopped
            known["started_at"] = order.started_at
        return known | {"cost": typed_cost}
    # The repair began after the failure, so its start would shorten the downtime and lengthen the life.
    started_at = None if order.kind == Kind.FAILURE else order.started_at
    return {"started_at": started_at, "element": order.element}


def earlier_finish(order: WorkOrder) -> dt.datetime | None:
    """Of work that was reopened. Nobody knows whether the unit has stood since, so it is asked again."""
    finishes = Card.history.filter(id=order.card_id, finished_at__isnull=False)
    return finishes.values_list("finished_at", flat=True).first() if order.card_id else None


def asks_for_fault(order: WorkOrder) -> bool:
    """Not again after a reopening, if the fault is already on record."""
    return order.kind == Kind.INSPECTION and not order.repairs.exclude(card=None).exists()


@transaction.atomic
def close_out(order: WorkOrder, user: User | None, **given: Any) -> WorkOrder | None:
    """Complete the order and its one card. Returns the repair order, if an inspection found a fault."""
    check_move(order, Status.COMPLETED)
    answers = CloseOut(**known_answers(order) | given)
    _check_answered(order, answers)
    if answers.hours:
        day = timezone.localdate(min(answers.finished_at or timezone.now(), timezone.now()))
        labour = Labour(order=order, person=user, hours=answers.hours, worked_on=day)
        labour.full_clean()
        save_labour(labour, user)
    card = _completed_card(order, answers)
    record_card(card)  # completes an order that already has this card
    if order.card_id:
        order.refresh_from_db()
    else:
        order.card, order.element = card, card.element
        move(order, Status.COMPLETED)
    if not (answers.fault_found and asks_for_fault(order)):
        return None
    return record_fault(card, answers.fault_element, answers.failure_type, answers.notes, order)


def check_card_answers(order: WorkOrder, card: Card) -> None:
    """Completing a card completes its order, so that is no way round the close-out's questions."""
    if not (card.completed and order.is_unfinished):
        return
    if card.is_failure and not card.remedy:
        raise ValidationError({"remedy": _("Say whether it was replaced or repaired.")})
    if card.kind == Kind.INSPECTION and asks_for_fault(order):
        message = _("Close out work order %(order)s instead, which asks whether a fault was found.")
        raise ValidationError({"completed": message % {"order": order}})


def _check_answered(order: WorkOrder, answers: CloseOut) -> None:
    missing = {}
    if answers.started_at is None:
        missing["started_at"] = _("Say when the unit stopped, or the work began.")
    if answers.finished_at is None and earlier_finish(order):
        missing["finished_at"] = _("This work was reopened. Say when the unit ran again.")
    if order.kind == Kind.FAILURE and not answers.remedy:
        missing["remedy"] = _("Say whether it was replaced or repaired.")
    if asks_for_fault(order) and answers.fault_found is None:
        missing["fault_found"] = _("Say whether a fault was found.")
    if answers.fault_found and order.kind != Kind.INSPECTION:
        missing["fault_found"] = _("Only an inspection finds a fault. Report a failure instead.")
    if missing:
        raise ValidationError(missing)


def _completed_card(order: WorkOrder, answers: CloseOut) -> Card:
    card: Any = order.card or Card(equipment=order.equipment, kind=order.kind, description=order.title)
    card.started_at, card.finished_at = answers.started_at, answers.finished_at or timezone.now()
    # A form gives whole minutes, and a reported failure has seconds.
    if card.finished_at == card.started_at.replace(second=0, microsecond=0):
        card.finished_at = card.started_at
    card.degraded_since = answers.degraded_since
    if card.degraded_since and card.started_at == card.degraded_since.replace(second=0, microsecond=0):
        card.degraded_since = card.started_at
    card.element, card.cost, card.cost_is_rolled_up = answers.element, answers.cost, False
    card.description = "\n".join(filter(None, [card.description, answers.notes]))
    if card.is_failure:
        card.failure_type, card.remedy = answers.failure_type, answers.remedy
    return card


def record_fault(
    inspection: Card,
    element: Element | None,
    failure_type: FailureType | None,
    notes: str,
    order: WorkOrder | None,
) -> WorkOrder:
    """Record the hidden failure that an inspection found, and open its repair."""
    fault = Card(
        equipment=inspection.equipment,
        kind=Kind.FAILURE,
        # The inspection's own moment, so that it does not count as a sighting of the unit still working.
        started_at=inspection.started_at,
        element=element or inspection.element,
        failure_type=failure_type,
        description=notes,
        found_at_inspection=True,
    )
    return open_repair(fault, found_by=order)
