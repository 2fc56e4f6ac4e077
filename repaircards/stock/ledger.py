"""The one way in which stock changes."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.notifications.sending import Event, notify
from directories.parts.models import LARGEST_QUANTITY, PLACES, Part, price_of
from directories.people.audience import people_who_can
from repaircards.models import WorkOrder
from repaircards.orders.costs import refresh_card_cost
from repaircards.stock.models import Movement
from repaircards.stock.usage import parts_used

Kind = Movement.Kind


def with_stock(parts: QuerySet[Part]) -> QuerySet[Part]:
    latest = Movement.objects.filter(part=OuterRef("pk")).order_by("-id").values("balance")[:1]
    return parts.annotate(on_hand=Coalesce(Subquery(latest), 0.0))  # type: ignore[no-redef]


def parts_to_reorder() -> QuerySet[Part]:
    return with_stock(Part.objects.order_by("supplier", "code")).filter(minimum_level__gt=F("on_hand"))


@transaction.atomic
def post(movement: Movement, user: User | None = None) -> Movement:
    """Append a movement to its part's ledger, or raise ValidationError."""
    movement.full_clean()
    _check_allowed(movement, user)
    # Movements of one part take turns: by this lock on PostgreSQL, by the transaction itself on SQLite.
    part = movement.part = Part.objects.select_for_update(no_key=True).get(pk=movement.part_id)
    previous = part.movements.order_by("-id").first()
    before = previous.balance if previous else 0.0
    signed = -movement.quantity if movement.kind == Kind.ISSUE else movement.quantity
    after = round(signed if movement.kind == Kind.COUNT else before + signed, PLACES)
    if after < 0:
        message = _("There is not enough of %(part)s: %(left)s in stock.")
        raise ValidationError({"quantity": message % {"part": part.code, "left": part.amount(before)}})
    if after > LARGEST_QUANTITY:
        raise ValidationError({"quantity": _("A stock cannot be above 1,000,000,000.")})
    movement.change, movement.balance, movement.person = round(after - before, PLACES), after, user
    _price(movement)

    part.on_hand = after
    was_announced = bool(previous and previous.shortage_announced)
    # Opening stock that is entered below its minimum has not fallen, so it is no news.
    movement.shortage_announced = part.is_low and (was_announced or movement.change < 0)
    movement.save()
    if movement.shortage_announced and not was_announced:
        _announce_shortage(part)
    if movement.order:
        refresh_card_cost(movement.order)
    return movement


def _check_allowed(movement: Movement, user: User | None) -> None:
    plans = user is None or user.can(Ability.PLAN)
    status = movement.order.status if movement.order else None
    if movement.kind in (Kind.RECEIPT, Kind.COUNT) and not plans:
        raise ValidationError({"kind": _("Receipts and counts are recorded by a planner.")})
    if status == WorkOrder.Status.CLOSED and not plans:
        raise ValidationError({"order": _("This work order is closed. A planner can correct its parts.")})
    if status == WorkOrder.Status.CANCELLED and movement.kind == Kind.ISSUE:
        raise ValidationError({"order": _("This work order is cancelled.")})


def _price(movement: Movement) -> None:
    part = movement.part
    if movement.kind == Kind.RETURN and movement.order:
        _price_return(movement, movement.order)
        return
    if movement.unit_cost is None:
        movement.unit_cost = part.unit_cost
    elif movement.kind == Kind.RECEIPT and movement.unit_cost != part.unit_cost:
        part.unit_cost = movement.unit_cost
        part._change_reason = _("The price of a receipt.")  # type: ignore[attr-defined]
        part.save()
    movement.value = price_of(movement.change, movement.unit_cost)


def _price_return(movement: Movement, order: WorkOrder) -> None:
    """At what the order was charged, so that returning everything leaves it no cost."""
    part = movement.part
    used = next((used for used in parts_used(order) if used.part == part), None)
    if used is None or movement.quantity > used.quantity:
        held = part.amount(used.quantity if used else 0)
        message = _("This work order has only %(held)s of %(part)s to return.")
        raise ValidationError({"quantity": message % {"held": held, "part": part.code}})
    movement.unit_cost, movement.value = used.cost_of(1), used.cost_of(movement.quantity)


def _announce_shortage(part: Part) -> None:
    said = {"part": part, "left": part.on_hand_text, "minimum": part.amount(part.minimum_level or 0)}
    notify(
        Event.LOW_STOCK,
        people_who_can(Ability.PLAN),
        _("%(part)s is down to %(left)s; its minimum is %(minimum)s.") % said,
        part.get_absolute_url(),
        data={"part": part.code, "on_hand": part.on_hand, "minimum_level": part.minimum_level},
    )
