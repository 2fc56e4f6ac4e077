"""The days that indicators cover when none are given."""

import datetime as dt

from django.db.models import Max, Min, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from calculations.indicators.ledger import ONE_DAY
from calculations.models import GroupPlan
from cmms.days import add_months, start_of
from directories.models import Equipment
from repaircards.models import Card


def last_observed_day() -> dt.date:
    """Today, unless the plant was recalculated as of the start of an earlier day."""
    as_of, today = GroupPlan.objects.aggregate(latest=Max("as_of"))["latest"], timezone.localdate()
    day = timezone.localdate(as_of)
    return day - ONE_DAY if day < today and as_of == start_of(day) else today


def last_year(first: dt.date | None = None, last: dt.date | None = None) -> tuple[dt.date, dt.date]:
    last = last or max(last_observed_day(), first or dt.date.min)
    return first or add_months(last + ONE_DAY, -12), last


def whole_log(
    units: QuerySet[Equipment], first: dt.date | None, last: dt.date | None
) -> tuple[dt.date, dt.date]:
    last = last_year(first, last)[1]
    if first:
        return first, last
    stated = units.aggregate(day=Min(Coalesce("observed_from", "commissioned_on")))["day"]
    card = Card.objects.filter(equipment__in=units).aggregate(moment=Min("started_at"))["moment"]
    return min(day for day in (stated, card and timezone.localdate(card), last) if day), last
