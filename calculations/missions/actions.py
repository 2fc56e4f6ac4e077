"""From a mission's plan to work orders."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _

from calculations.missions.models import Mission, MissionOrder
from calculations.missions.planning import Preparation, Step, Verdict, prepare
from calculations.models import StaleMark
from cmms.web.display import as_text
from directories.models import Equipment, Work
from repaircards.models import WorkOrder
from repaircards.orders.templates import create_order, template_for


@transaction.atomic
def order_work(mission: Mission, digest: str = "") -> list[WorkOrder]:
    """Order what is still needed, so that a repeat orders nothing. `digest` is that of the plan shown."""
    # The units are locked, not the mission, because two missions may share them.
    units = Equipment.objects.filter(pk__in=mission.system.members.values("equipment")).order_by("pk")
    groups = set(units.select_for_update(no_key=True).values_list("group", flat=True))
    # Read before the ages, which do not show work that was finished a moment ago.
    is_updating = StaleMark.objects.filter(group__in=groups).exists()
    preparation = prepare(mission)
    if preparation is None:
        raise ValidationError(_("This mission has already begun."))
    if preparation.verdict == Verdict.MET:
        return []
    if is_updating:
        raise ValidationError(_("The plan is being updated with the latest records. Try again in a moment."))
    if preparation.verdict != Verdict.WORK:
        raise ValidationError(preparation.obstacle or f"{preparation.verdict.label}.")
    if digest and digest != preparation.digest:
        raise ValidationError(_("The plan has changed since you saw it. Check it, then order again."))
    orders = []
    for step in preparation.steps:
        orders.append(_brought_forward(step, preparation) or _new_order(step, preparation))
        figures = {
            "mission": mission,
            "starts_on": preparation.starts_on,
            "chance": step.chance,
            "risk_before": preparation.plan.risk_before,
            "risk_after": preparation.plan.risk_after,
        }
        MissionOrder.objects.update_or_create(order=orders[-1], defaults=figures)
    return orders


def _brought_forward(step: Step, preparation: Preparation) -> WorkOrder | None:
    """The same work, if it is on order with a later date or none, and serves no other mission or plan."""
    mode = step.part.mode
    same = step.part.unit.orders.filter(element=mode.element, kind=mode.work, status__in=WorkOrder.UNFINISHED)
    free = same.filter(
        Q(for_mission=None) | Q(for_mission__mission=preparation.mission), occurrence__plan=None
    )
    if order := free.order_by(F("due_on").asc(nulls_first=True)).first():
        order.due_on = preparation.due_on
        order.save()
    return order


def _new_order(step: Step, preparation: Preparation) -> WorkOrder:
    unit, mode = step.part.unit, step.part.mode
    template = template_for(unit.group_id, mode.element, mode.work)
    row = unit.group.costs.filter(element=mode.element, work=mode.work).first()
    task = ": ".join(str(each) for each in (Work(mode.work).label, mode.element) if each)
    names = {"mission": preparation.mission, "day": as_text(preparation.starts_on)}
    fields: dict[str, Any] = {
        "title": task[:200],
        "description": _("To be done before “%(mission)s”, which starts on %(day)s.") % names,
        "planned_cost": (step.cost and round(Decimal(step.cost), 2)) or None,
        "planned_hours": row and row.planned_hours,
    }
    if template:
        fields["description"] = f"{fields['description']}\n\n{template.instructions}".strip()
        fields = {
            name: value
            for name, value in fields.items()
            if name == "description" or not getattr(template, name)
        }
    where = {"equipment": unit, "element": mode.element, "kind": mode.work, "due_on": preparation.due_on}
    return create_order(template, **where, **fields)
