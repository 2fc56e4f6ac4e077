"""Making work orders, from a job template or without one."""

from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from cmms.accounts.roles import Ability
from directories.models import Element, Equipment, Group
from repaircards.models import WorkOrder
from repaircards.orders.checklists import read_checklist
from repaircards.orders.models import ChecklistItem, JobTemplate


def template_for(group: Group | int, element: Element | int | None, kind: str) -> JobTemplate | None:
    """The template that names most of this job: its element counts most, then its group, then its kind."""
    matches = JobTemplate.objects.exclude(group=None, kind="").filter(
        Q(group=None) | Q(group=group), Q(element=None) | Q(element=element), kind__in=("", kind)
    )
    return max(
        matches.select_related("assignee"),
        key=lambda template: (bool(template.element_id), bool(template.group_id), bool(template.kind)),
        default=None,
    )


def template_fields(template: JobTemplate) -> dict[str, Any]:
    """What a template gives to a work order, by the order's field names."""
    return {
        "title": template.title or template.name,
        "description": template.instructions,
        "kind": template.kind,
        "element": template.element,
        "priority": template.priority,
        "assignee": template.assignee,
        "planned_hours": template.planned_hours,
        "planned_cost": template.planned_cost,
    }


def may_be_assigned(order: WorkOrder) -> bool:
    person = order.assignee
    if person is None:
        return True
    sees_unit = Equipment.visible_to(person).filter(pk=order.equipment_id).exists()
    return person.is_active and person.can(Ability.WORK) and sees_unit


def check_assignee(order: WorkOrder) -> None:
    if not may_be_assigned(order):
        message = _("%(person)s cannot work on this unit: their role or locations do not allow it.")
        raise ValidationError({"assignee": message % {"person": order.assignee}})


def create_order(template: JobTemplate | None = None, **fields: Any) -> WorkOrder:
    """A saved order with all that the template has. Any of `fields` wins, even if None or empty."""
    inherited = template_fields(template) if template else {}
    kept = {name: value for name, value in inherited.items() if f"{name}_id" not in fields}
    order = WorkOrder(template=template, **kept | fields)
    # A template outlives people's roles and locations, and must not stop the work from being issued.
    if "assignee" in kept and "assignee" not in fields and not may_be_assigned(order):
        order.assignee = None
    order.full_clean()
    return issue(order)


@transaction.atomic
def issue(order: WorkOrder) -> WorkOrder:
    """Save a new, valid order with its own copy of its template's checklist."""
    order.save()
    for step in read_checklist(order.template.checklist if order.template else ""):
        ChecklistItem.objects.create(order=order, **asdict(step))
    return order
