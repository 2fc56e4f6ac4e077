"""What happened, and what has been ordered."""

from repaircards.models.cards import Card, Kind
from repaircards.models.orders import WorkOrder

__all__ = ["Card", "Kind", "WorkOrder"]
