"""How far ahead a plant is levelled that has too many jobs to level them all."""

import datetime as dt

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calculations.fixed_plans.models import FixedPlan
from calculations.issuing.models import IssuingPolicy
from calculations.levelling.models import LevellingRun, movable_units
from calculations.models import Job
from calculations.resources.setting import Setting
from cmms.web.display import as_text
from directories.models import Equipment

MOST_JOBS = 10_000
# An order never moves, so it is worth a slower run to level a job before it is issued.
MOST_JOBS_FOR_A_LEAD = 20_000
SHORTEST_REACH = dt.timedelta(weeks=3)
BEYOND_THE_LEAD = dt.timedelta(weeks=2)


def stopping_day(units: QuerySet[Equipment], setting: Setting) -> dt.date | None:
    """A Monday, so that it seldom moves and no week is levelled in part. None if all are levelled."""
    coming = Job.with_included.filter(
        equipment__in=units, computed_on__range=(setting.today, setting.last_day)
    )
    days = coming.order_by("computed_on").values_list("computed_on", flat=True)
    if not (usual := days[MOST_JOBS:].first()):
        return None
    utmost = _monday(days[MOST_JOBS_FOR_A_LEAD:].first() or dt.date.max)
    leads = (setting.date(lead) for lead in _leads(units))
    wanted = [min(day + BEYOND_THE_LEAD, utmost) for day in leads if day < utmost]
    return _monday(max(usual, setting.today + SHORTEST_REACH, *wanted))


def stops_short() -> bool:
    return LevellingRun.objects.exclude(stops_on=None).exists()


def lead_warning() -> str:
    """Empty unless orders are issued further ahead than levelling can reach."""
    if not stops_short():
        return ""
    setting = Setting()
    units = movable_units(setting)
    day, lead = stopping_day(units, setting), max(_leads(units), default=0)
    if day is None or setting.date(lead) < day:
        return ""
    message = _(
        "Work orders are issued up to %(lead)d days ahead, but the plant has too many jobs to level those "
        "from %(day)s on. They are issued on time and on their best dates, whatever the crews and the "
        "calendar. To have them levelled first, shorten the lead time, under Issuing or on the fixed plan."
    )
    return message % {"lead": lead, "day": as_text(day)}


def _leads(units: QuerySet[Equipment]) -> set[int]:
    policy = IssuingPolicy.load()
    if not policy.enabled:
        return set()
    plans = FixedPlan.objects.filter(paused=False, group__in=units.values("group")).order_by()
    own = plans.values_list("lead_days", flat=True).distinct()
    return {policy.lead_days, *filter(None, own)}


def _monday(day: dt.date) -> dt.date:
    return day - dt.timedelta(day.weekday())
