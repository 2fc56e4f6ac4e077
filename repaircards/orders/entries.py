"""Noting labour, checklist results and comments on a work order."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from repaircards.models import WorkOrder
from repaircards.orders.costs import refresh_card_cost
from repaircards.orders.models import ChecklistItem, Comment, Labour

_WHAT_TO_CHECK = ("text", "unit", "lowest", "highest")


def _plans(user: User | None) -> bool:
    return user is None or user.can(Ability.PLAN)


def may_note_on(order: WorkOrder, user: User | None) -> bool:
    is_closed = order.status == WorkOrder.Status.CLOSED
    return _plans(user) or (user is not None and user.can(Ability.WORK) and not is_closed)


def check_may_note_on(order: WorkOrder, user: User | None) -> None:
    if not may_note_on(order, user):
        raise ValidationError(_("This work order is closed. Only a planner can correct it now."))


@transaction.atomic
def save_labour(labour: Labour, user: User | None) -> None:
    check_may_note_on(labour.order, user)
    if labour.pk is None:
        labour.person = labour.person or user
        if labour.rate is None and labour.person:
            latest = labour.person.labour.exclude(rate=None).order_by("worked_on", "pk").last()
            labour.rate = latest.rate if latest else None
    labour.save()
    refresh_card_cost(labour.order)


@transaction.atomic
def delete_labour(labour: Labour, user: User | None) -> None:
    check_may_note_on(labour.order, user)
    labour.delete()
    refresh_card_cost(labour.order)


def save_checklist_item(item: ChecklistItem, user: User | None) -> None:
    check_may_note_on(item.order, user)
    stored = item.stored()
    if stored and not _plans(user):
        changed = [name for name in _WHAT_TO_CHECK if getattr(stored, name) != getattr(item, name)]
        if changed:
            raise ValidationError({changed[0]: _("Only a planner changes a step or its limits.")})
    item.save()


def add_comment(order: WorkOrder, user: User | None, text: str) -> Comment:
    comment = Comment(order=order, author=user, text=text)
    comment.full_clean()
    comment.save()
    return comment
