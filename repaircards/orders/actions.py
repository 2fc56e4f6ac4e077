"""What a person can do with a work order, besides closing it out."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Case, F, QuerySet, When
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from repaircards.models import Card, WorkOrder
from repaircards.orders.states import DONE, Status, check_move, move


@transaction.atomic
def change_status(
    order: WorkOrder, status: str, user: User, reason: str = "", false_alarm: bool | None = None
) -> None:
    check_move(order, status)
    if not order.is_unfinished and not user.can(Ability.PLAN):
        raise PermissionDenied(_("Only a planner closes or reopens a work order."))
    if needs_reason(order, status) and not reason.strip():
        raise ValidationError({"reason": _("Give the reason.")})
    if status == Status.CANCELLED:
        _cancel(order, reason, false_alarm)
        return
    if status == Status.IN_PROGRESS and order.assignee is None:
        order.assignee = user
    if status == Status.OPEN and order.status in DONE and order.card:
        _undo_completion(order.card, reason)
    move(order, status, reason)


def needs_reason(order: WorkOrder, status: str) -> bool:
    return status in (Status.ON_HOLD, Status.CANCELLED) or (status == Status.OPEN and order.status in DONE)


def has_failure_card(order: WorkOrder) -> bool:
    return order.card is not None and order.card.is_failure


def _cancel(order: WorkOrder, reason: str, false_alarm: bool | None) -> None:
    """Work that was not performed renews nothing, and a failure that never was must leave the fit."""
    card = order.card
    if has_failure_card(order) and false_alarm is None:
        raise ValidationError({"false_alarm": _("Say whether the unit really failed.")})
    stands = has_failure_card(order) and not false_alarm
    if not stands:
        order.card = None
    move(order, Status.CANCELLED, reason)
    if card is None:
        return
    card._change_reason = reason
    if stands:
        # With no remedy stated, the fit would assume that the element was replaced.
        card.remedy = Card.Remedy.REPAIRED
        card.save()
    else:
        card.delete()


def _undo_completion(card: Card, reason: str) -> None:
    card.completed, card.finished_at = False, None
    card._change_reason = reason
    card.save()


def unfinished_by_urgency(orders: QuerySet[WorkOrder]) -> QuerySet[WorkOrder]:
    """Work in hand first and work on hold last; between them by priority, then by due date."""
    stage = Case(When(status=Status.IN_PROGRESS, then=0), When(status=Status.OPEN, then=1), default=2)
    rank = Case(*(When(priority=value, then=-n) for n, value in enumerate(WorkOrder.Priority.values)))
    unfinished = orders.filter(status__in=WorkOrder.UNFINISHED).select_related("equipment", "assignee")
    return unfinished.order_by(stage, rank, F("due_on").asc(nulls_last=True), "pk")
