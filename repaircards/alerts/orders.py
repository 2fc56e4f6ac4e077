"""Work that is assigned, due or overdue."""

import datetime as dt
from collections.abc import Iterable

from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.notifications.events import Event
from cmms.notifications.sending import except_the_author, notify, was_announced
from cmms.web.display import as_text
from directories.people.audience import people_who_can
from repaircards.models import WorkOrder

WARNING = dt.timedelta(days=1)


def announce_assignment(order: WorkOrder) -> None:
    wording = _("%(order)s on %(unit)s is assigned to %(assignee)s")
    _announce(Event.ASSIGNED, order, except_the_author(_assignee(order)), wording)


def announce_due_work() -> None:
    """Each is said once for an order and its date, so a new date is announced afresh."""
    today = timezone.localdate()
    orders = WorkOrder.objects.filter(status__in=WorkOrder.UNFINISHED, due_on__lte=today + WARNING)
    for order in orders.select_related("equipment", "assignee").order_by("due_on", "pk"):
        is_late = order.due_on is not None and order.due_on < today
        event, once = Event.OVERDUE if is_late else Event.DUE, f"order-{order.pk}-{order.due_on}"
        if was_announced(event, once):
            continue
        assignee, planners = _assignee(order), people_who_can(Ability.PLAN, order.equipment)
        if is_late:
            _announce(
                event, order, [*assignee, *planners], _("%(order)s on %(unit)s was due on %(day)s"), once
            )
        else:
            _announce(event, order, assignee or planners, _("%(order)s on %(unit)s is due on %(day)s"), once)


def _assignee(order: WorkOrder) -> list[User]:
    """Nobody, if the assignee has left or may not see the unit."""
    return [person for person in people_who_can(Ability.VIEW, order.equipment) if person == order.assignee]


def _announce(event: Event, order: WorkOrder, people: Iterable[User], wording: str, once: str = "") -> None:
    names = {
        "order": order,
        "unit": order.equipment,
        "assignee": order.assignee,
        "day": as_text(order.due_on),
    }
    data = {
        "order": order.pk,
        "equipment": order.equipment.serial,
        "assignee": order.assignee and order.assignee.username,
        **{name: getattr(order, name) for name in ("title", "priority", "due_on")},
    }
    notify(event, people, wording % names, order.get_absolute_url(), once=once, data=data)
