"""Only one worker at a time refits a group. A lease that its holder stops renewing lapses."""

import datetime as dt
import time
import uuid
from collections.abc import Collection
from types import TracebackType
from typing import Any, Self

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from calculations.models import GroupPlan
from directories.models import Group

TERM = dt.timedelta(seconds=60)
# The last holder may only have been slow. On equal terms, workers would take a huge group from each other
# for ever.
TERM_AFTER_A_LAPSE = dt.timedelta(minutes=10)


class Lease:
    def __init__(self) -> None:
        self.token = uuid.uuid4()
        self._renewed = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._held.update(lease=None, leased_until=None)

    @property
    def _held(self) -> QuerySet[GroupPlan]:
        return GroupPlan.objects.filter(lease=self.token)

    def claim(self, group_ids: Collection[int]) -> list[int]:
        """Those of the groups that nobody else holds."""
        if not group_ids:
            return []
        unplanned = Group.objects.filter(pk__in=group_ids, plan=None).order_by("pk")
        GroupPlan.objects.bulk_create([GroupPlan(group=group) for group in unplanned], ignore_conflicts=True)
        now = timezone.now()
        free = GroupPlan.objects.filter(Q(leased_until=None) | Q(leased_until__lt=now), group__in=group_ids)
        with transaction.atomic():
            # Workers that waited for each other's rows could deadlock.
            claimed = list(free.select_for_update(skip_locked=True).values_list("pk", flat=True))
            plans = GroupPlan.objects.filter(pk__in=claimed)
            plans.exclude(lease=None).update(lease=self.token, leased_until=now + TERM_AFTER_A_LAPSE)
            plans.filter(lease=None).update(lease=self.token, leased_until=now + TERM)
        return claimed

    def renew(self) -> None:
        if time.monotonic() - self._renewed > TERM.total_seconds() / 4:
            until = timezone.now() + TERM
            self._held.filter(leased_until__lt=until).update(leased_until=until)
            self._renewed = time.monotonic()

    def hand_back(self, group: Group, **findings: Any) -> bool:
        """False if the lease lapsed and another worker took over, whose plan is then the newer one."""
        return bool(self._held.filter(group=group).update(lease=None, leased_until=None, **findings))
