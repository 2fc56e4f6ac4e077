"""The parts that a work order has used, and those that it probably needs."""

from dataclasses import dataclass
from decimal import Decimal

from directories.parts.models import PLACES, ElementPart, Part
from repaircards.models import Kind, WorkOrder
from repaircards.stock.models import Movement


@dataclass
class Usage:
    part: Part
    quantity: float = 0.0
    cost: Decimal | None = None  # None while no issue had a price

    @property
    def quantity_text(self) -> str:
        return self.part.amount(self.quantity)

    def cost_of(self, quantity: float) -> Decimal | None:
        if self.cost is None:
            return None
        return round(self.cost * Decimal(str(quantity)) / Decimal(str(self.quantity)), 2)


def parts_used(order: WorkOrder) -> list[Usage]:
    """Issues less returns."""
    usages: dict[int, Usage] = {}
    for movement in Movement.objects.filter(order=order).select_related("part").order_by("id"):
        usage = usages.setdefault(movement.part_id, Usage(movement.part))
        usage.quantity = round(usage.quantity - movement.change, PLACES)
        if movement.value is not None:
            usage.cost = (usage.cost or Decimal()) - movement.value
        if not usage.quantity:
            del usages[movement.part_id]
    return list(usages.values())


def parts_suggested(order: WorkOrder, used: list[Usage]) -> list[Usage]:
    """What the order's element, or its whole unit, usually takes, less what has been issued."""
    if order.kind == Kind.INSPECTION or order.status == WorkOrder.Status.CANCELLED:
        return []
    issued = {usage.part.pk: usage.quantity for usage in used}
    listed = ElementPart.objects.filter(group=order.equipment.group_id, element=order.element_id)
    return [
        Usage(use.part, missing)
        for use in listed.select_related("part")
        if (missing := round(use.quantity - issued.get(use.part_id, 0), PLACES)) > 0
    ]


def cost_lines(order: WorkOrder) -> list[tuple[str, Decimal]]:
    return [
        (f"{used.part}, {used.quantity_text}", used.cost)
        for used in parts_used(order)
        if used.cost is not None
    ]
