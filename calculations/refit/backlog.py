"""Which marked groups a worker should take next."""

import datetime as dt

from django.db.models import Count, F, Max, Min, Q, QuerySet
from django.utils import timezone

from calculations.models import StaleMark
from directories.models import Equipment, Group

RETRY_AFTER = dt.timedelta(minutes=1)
# Large enough for the engine to fit many streams at once, and small enough that a new card waits little.
UNITS_AT_ONCE = 500
GROUPS_AT_ONCE = 50
# Writes that follow each other this closely are a burst, which is left to gather for a while.
LULL = dt.timedelta(seconds=0.25)
# With this many marks waiting, a short pause is only a busy server.
PLAIN_BURST, LONG_LULL = 10, dt.timedelta(seconds=1)
LONGEST_GATHERING = dt.timedelta(seconds=5)


def free_marks() -> QuerySet[StaleMark]:
    """Of groups that nobody holds. After a failure a group rests, unless someone has changed it since."""
    now = timezone.now()
    rested = Q(group__plan__failed_at=None) | Q(group__plan__failed_at__lt=now - RETRY_AFTER)
    free = Q(group__plan__leased_until=None) | Q(group__plan__leased_until__lt=now)
    marks = StaleMark.objects.filter(group__in=Group.objects.values("pk"))
    return marks.filter(free, rested | Q(created_at__gt=F("group__plan__failed_at")))


def is_gathering(marks: QuerySet[StaleMark]) -> bool:
    """The writes to any group count, also to those that are being refitted."""
    if not (first := marks.aggregate(first=Min("created_at"))["first"]):
        return False
    count = Count("pk", filter=Q(group__plan__failed_at=None))  # a group that fails keeps its old marks
    writes = StaleMark.objects.filter(is_bulk=False).aggregate(count=count, last=Max("created_at"))
    now, lull = timezone.now(), LONG_LULL if writes["count"] >= PLAIN_BURST else LULL
    return abs(now - (writes["last"] or first)) < lull and now - first < LONGEST_GATHERING


def oldest_batch(marks: QuerySet[StaleMark]) -> list[int]:
    oldest = marks.values("group").annotate(first=Min("pk")).order_by("first")
    return one_batch(list(oldest.values_list("group", flat=True)[:GROUPS_AT_ONCE]))


def one_batch(group_ids: list[int]) -> list[int]:
    """As many of the first groups as a worker takes at once."""
    batch = group_ids[:GROUPS_AT_ONCE]
    sizes = dict(
        Equipment.objects.filter(group__in=batch).order_by().values_list("group").annotate(Count("pk"))
    )
    units = 0
    for taken, group_id in enumerate(batch, start=1):
        units += sizes.get(group_id, 0)
        if units >= UNITS_AT_ONCE:
            return batch[:taken]
    return batch


def forget_deleted_groups() -> None:
    orphans = StaleMark.objects.filter(group__isnull=False).exclude(group__in=Group.objects.values("pk"))
    if orphans.exists():
        orphans.delete()
