"""Making a request, and the planner's three answers to it."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from directories.models import Element, FailureType
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.failures import open_repair, title_from
from repaircards.orders.templates import check_assignee, create_order
from repaircards.requests.models import Request

Status = Request.Status
PLANNED_KINDS = [(kind.value, kind.label) for kind in Kind if kind != Kind.FAILURE]


def may_edit(request: Request, user: User) -> bool:
    is_own = request.requested_by_id == user.pk and user.can(Ability.REQUEST)
    return user.can(Ability.PLAN) or (is_own and request.is_waiting)


def save_request(request: Request, user: User | None) -> None:
    if request.pk is None:
        request.requested_by = user
    elif user and not may_edit(request, user):
        raise PermissionDenied(_("Only a planner can change this request."))
    request.save()


@transaction.atomic
def accept(
    request: Request,
    *,
    is_failure: bool,
    element: Element | None = None,
    failure_type: FailureType | None = None,
    failed_at: dt.datetime | None = None,
    kind: str = "",
    answer: str = "",
    **planning: Any,
) -> WorkOrder:
    """Open a work order; for a failure also its card, dated when the problem was first noticed."""
    _check_waiting(request)
    fields = {name: value for name, value in planning.items() if value}
    description = "\n\n".join(each.description for each in _with_merged(request))
    if is_failure:
        first_noticed = min(each.noticed_at for each in _with_merged(request))
        card = Card(equipment=request.equipment, kind=Kind.FAILURE, started_at=failed_at or first_noticed)
        card.element, card.failure_type, card.description = element, failure_type, description
        order = open_repair(card, **fields)
    else:
        fields = {"title": title_from(description), "description": description} | fields
        order = create_order(equipment=request.equipment, element=element, kind=kind or Kind.OTHER, **fields)
        check_assignee(order)
    _decide(request, Status.ACCEPTED, answer, order)
    return order


def merge_targets(request: Request) -> tuple[QuerySet[Request], QuerySet[WorkOrder]]:
    """The same unit's other waiting requests, and its unfinished work."""
    unit = request.equipment
    others = unit.requests.filter(status=Status.WAITING).exclude(pk=request.pk)
    return others, unit.orders.filter(status__in=WorkOrder.UNFINISHED)


@transaction.atomic
def merge(request: Request, into: Request | WorkOrder, answer: str = "") -> None:
    _check_waiting(request)
    others, orders = merge_targets(request)
    # Locked, so that the target is not decided, or merged into this one, at the same moment.
    targets: QuerySet[Any] = orders if isinstance(into, WorkOrder) else others
    if not targets.select_for_update().filter(pk=into.pk).exists():
        raise ValidationError(_("Merge into a waiting request, or unfinished work, on the same unit."))
    if isinstance(into, WorkOrder):
        _decide(request, Status.MERGED, answer, into)
        return
    for each in _with_merged(request):
        each.status, each.merged_into, each.answer = Status.MERGED, into, answer or each.answer
        each.save()


@transaction.atomic
def decline(request: Request, answer: str) -> None:
    _check_waiting(request)
    if not answer.strip():
        raise ValidationError({"answer": _("Give the reason.")})
    _decide(request, Status.DECLINED, answer, None)


def _check_waiting(request: Request) -> None:
    if not request.is_waiting:
        status = str(request.get_status_display()).lower()
        raise ValidationError(_("This request is already %(status)s.") % {"status": status})


def _with_merged(request: Request) -> Iterator[Request]:
    """Lazily: saving the request first waits for any merge into it that is under way."""
    yield request
    yield from request.merged.all()


def _decide(request: Request, status: str, answer: str, order: WorkOrder | None) -> None:
    """Requests that were merged into this one share its fate."""
    for each in _with_merged(request):
        each.status, each.answer, each.order = status, answer or each.answer, order
        each.save()
