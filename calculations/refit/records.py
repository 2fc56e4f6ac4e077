"""The logs of several groups, with one query for all wherever the rows are few."""

import datetime as dt
from collections.abc import Collection

from django.db.models import Max
from django.utils import timezone

from calculations.refit.log import GroupLog, prevention_by_type
from directories.models import Group
from repaircards.models.cards import CLOCK_SKEW, Card


class Records:
    def __init__(self, group_ids: Collection[int], as_of: dt.datetime | None) -> None:
        self.groups = list(Group.objects.filter(pk__in=group_ids).prefetch_related("equipment", "costs"))
        self._prevention = prevention_by_type()
        self._as_of = as_of or timezone.now()
        self._ahead = {} if as_of else _cards_ahead_of(self._as_of)

    def log_of(self, group: Group) -> GroupLog:
        return GroupLog(group, self._ahead.get(group.pk, self._as_of), self._prevention)


def _cards_ahead_of(now: dt.datetime) -> dict[int, dt.datetime]:
    """By group. A card from a phone whose clock is ahead still counts in the refit that it triggered."""
    ahead = Card.objects.filter(started_at__range=(now, now + CLOCK_SKEW)).order_by()
    latest = ahead.values_list("equipment__group").annotate(Max("started_at"))
    return {group_id: moment + dt.timedelta(seconds=1) for group_id, moment in latest}
