from collections.abc import Iterable
from typing import Any

from django.dispatch import receiver

from calculations.models import StaleMark
from cmms.background.duties import wake
from directories.signals import plan_input_changed


@receiver(plan_input_changed)
def mark_stale(group_ids: Iterable[int], whole_plant: bool = False, **_signal: Any) -> None:
    marked: list[int | None] = [*group_ids, *([None] if whole_plant else [])]
    if marked:
        StaleMark.objects.bulk_create(StaleMark(group_id=group_id) for group_id in marked)
        wake("refit")
