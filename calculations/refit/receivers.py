from collections.abc import Iterable
from typing import Any

from django.db.models.signals import pre_save
from django.dispatch import receiver

from calculations.models import GroupPlan, StaleMark, Stream
from calculations.refit.log import GroupLog
from calculations.refit.meter_gaps import note_meter_gaps
from calculations.refit.publishing import plan_published
from cmms.background.duties import wake
from directories.models import Group
from directories.signals import plan_input_changed


@receiver(plan_input_changed)
def mark_stale(group_ids: Iterable[int], whole_plant: bool = False, **_signal: Any) -> None:
    marked: list[int | None] = [*group_ids, *([None] if whole_plant else [])]
    if marked:
        is_bulk = whole_plant or len(marked) > 2  # a record that moves marks two groups
        StaleMark.objects.bulk_create(StaleMark(group_id=group_id, is_bulk=is_bulk) for group_id in marked)
        wake("refit")


@receiver(pre_save, sender=Group)
def forget_intervals_of_another_clock(instance: Group, **_signal: Any) -> None:
    """Otherwise 90 days would step on as 90 hours."""
    if Group.objects.filter(pk=instance.pk).exclude(clock=instance.clock).exists():
        # A refit that is under way would write them again.
        GroupPlan.objects.filter(group=instance).update(lease=None, leased_until=None)
        Stream.objects.filter(group=instance).delete()


@receiver(plan_published)
def count_unread_meters(log: GroupLog, **_signal: Any) -> None:
    if not log.group.on_calendar:
        note_meter_gaps(log)
