"""The logs of several groups, with one query for all wherever the rows are few."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from django.db.models import Max
from django.utils import timezone

from calculations.refit.log import GroupLog, prevention_by_type
from directories.models import Group, Work
from repaircards.models import WorkOrder
from repaircards.models.cards import CLOCK_SKEW, Card


class Records:
    def __init__(self, group_ids: Collection[int], as_of: dt.datetime | None) -> None:
        groups = Group.objects.filter(pk__in=group_ids)
        self.groups = list(groups.prefetch_related("equipment", "costs", "fixed_plans__template"))
        self._prevention = prevention_by_type()
        self._as_of = as_of or timezone.now()
        self._ahead = {} if as_of else _cards_ahead_of(self._as_of)

    @cached_property
    def orders(self) -> dict[int, list[WorkOrder]]:
        """By unit id, the planned work that is issued and unfinished, soonest first."""
        found = defaultdict(list)
        orders = WorkOrder.objects.filter(equipment__group__in=self.groups, status__in=WorkOrder.UNFINISHED)
        for order in orders.filter(kind__in=Work.values, due_on__isnull=False).order_by("due_on", "pk"):
            found[order.equipment_id].append(order)
        return dict(found)

    def log_of(self, group: Group) -> GroupLog:
        return GroupLog(group, self._ahead.get(group.pk, self._as_of), self._prevention)


def _cards_ahead_of(now: dt.datetime) -> dict[int, dt.datetime]:
    """By group. A card from a phone whose clock is ahead still counts in the refit that it triggered."""
    ahead = Card.objects.filter(started_at__range=(now, now + CLOCK_SKEW)).order_by()
    latest = ahead.values_list("equipment__group").annotate(Max("started_at"))
    return {group_id: moment + dt.timedelta(seconds=1) for group_id, moment in latest}
