"""What the plant has."""

from directories.models.base import AtLocation, PlanInput
from directories.models.costs import Cost, Strategy, Work
from directories.models.equipment import Element, Equipment, Group
from directories.models.failures import FailureGroup, FailureType, PreventedBy
from directories.models.locations import Location

__all__ = [
    "AtLocation",
    "Cost",
    "Element",
    "Equipment",
    "FailureGroup",
    "FailureType",
    "Group",
    "Location",
    "PlanInput",
    "PreventedBy",
    "Strategy",
    "Work",
]
