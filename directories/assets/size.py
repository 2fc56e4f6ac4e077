"""From what size on a page is too slow to be worked out while its reader waits."""

from typing import Any

from django.db.models import QuerySet

from cmms.records.paging import count_of
from directories.models import Equipment

MANY_UNITS = 1000
MANY_TO_FIT = 500  # for what runs the engine on each unit
MANY_TO_LIST = 10_000  # for what only reads a stored row or two for each


def are_many(units: QuerySet[Equipment], most: int | None = None) -> bool:
    most = MANY_UNITS if most is None else most
    return count_of(units, most + 1) > most


def are_many_to_fit(units: QuerySet[Equipment]) -> bool:
    """The engine reads the logs of whole groups."""
    return are_many(Equipment.objects.filter(group__in=units.values("group")), MANY_TO_FIT)


def are_many_to_list(units: QuerySet[Equipment]) -> bool:
    return are_many(units, MANY_TO_LIST)


def plant_is_large(request: Any) -> bool:
    if not hasattr(request, "plant_is_large"):
        request.plant_is_large = are_many(Equipment.objects.all())
    return request.plant_is_large


def plant_is_large_to_fit(request: Any) -> bool:
    return are_many(Equipment.objects.all(), MANY_TO_FIT)
