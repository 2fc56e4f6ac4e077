"""What a planner should know about a group's plan, in words."""

import datetime as dt
from functools import lru_cache
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Window
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.models import GroupPlan
from cmms.web.display import as_text
from directories.models import Group
from directories.models.equipment import CALENDAR

# For this long after a log resumes, its gap is among the plan's warnings. Then only its group tells of it.
GAP_IS_NEWS = dt.timedelta(days=30)


def plans_with_warnings() -> QuerySet[Any]:
    """Those of which `warnings_about` has something to say, failed ones first. Each knows their `total`."""
    return _query_on(timezone.localdate()).all()


@lru_cache(maxsize=1)  # building it takes longer than running it
def _query_on(today: dt.date) -> QuerySet[Any]:
    ends = F("group__record_ends_on")
    gap_is_news = Q(
        group__record_ends_on__lt=today,
        group__record_resumes_on__gte=today - GAP_IS_NEWS,
        group__record_resumes_on__gt=ends + dt.timedelta(days=1),
    )
    card_in_gap = Q(group__record_ends_on__isnull=False) & Q(last_card_at__date__gt=ends)
    card_in_gap &= Q(group__record_resumes_on=None) | Q(last_card_at__date__lt=F("group__record_resumes_on"))
    unread = (Q(units_unread__gt=0) | Q(units_failed_unread__gt=0)) & ~Q(group__clock=CALENDAR)
    troubled = Q(failed_at__isnull=False) | Q(log_looks_ended=True) | gap_is_news | card_in_gap | unread
    order = F("failed_at").desc(nulls_last=True), "group__code"
    plans = GroupPlan.objects.filter(troubled).select_related("group")
    return plans.annotate(total=Window(Count("pk"))).order_by(*order)


def _meter_warnings(plan: GroupPlan) -> list[str]:
    group, unread, waiting = plan.group, plan.units_unread, plan.units_failed_unread
    messages = [
        (
            unread,
            ngettext(
                "%(count)d unit of %(group)s has no meter reading. The fits leave it out, and its dates "
                "assume the others' usage.",
                "%(count)d units of %(group)s have no meter reading. The fits leave them out, and their "
                "dates assume the others' usage.",
                unread,
            )
            if plan.has_readings
            else _(
                "%(group)s runs on a meter but has no readings, so it gets no fits and no dates by usage."
            ),
        ),
        (
            waiting,
            ngettext(
                "%(count)d unit of %(group)s failed after its last meter reading. The fits leave that "
                "failure out until the meter is read.",
                "%(count)d units of %(group)s failed after their last meter reading. The fits leave those "
                "failures out until the meters are read.",
                waiting,
            ),
        ),
    ]
    return [message % {"count": count, "group": group} for count, message in messages if count]


def _gap_in_words(group: Group) -> str:
    if (days := group.unrecorded_days(dt.date.min, timezone.localdate())) is None:
        return ""
    message = (
        _(
            "The log of %(group)s has no record from %(first)s on, so that time is not counted as running. "
            "It resumes with the first new card."
        )
        if group.log_has_ended
        else _(
            "The log of %(group)s has a gap from %(first)s to %(last)s, which is not counted as running. "
            "A part may have been replaced meanwhile, so its age is unknown until it is next renewed."
        )
    )
    return message % {"group": group, "first": as_text(days[0]), "last": as_text(days[1])}


def _gap_is_news(group: Group) -> bool:
    return bool(group.record_resumes_on and timezone.localdate() <= group.record_resumes_on + GAP_IS_NEWS)


def gap_notice(group: Group) -> dict[str, Any] | None:
    """For the group's page, where no warning says the same."""
    words = _gap_in_words(group)
    return {"gap": words} if words and not _gap_is_news(group) else None


def warnings_about(plan: GroupPlan) -> list[str]:
    group, found = plan.group, []
    names = {"group": group, "last": as_text(plan.last_card_at and timezone.localdate(plan.last_card_at))}
    if plan.failed_at:
        found.append(
            _("The refit of %(group)s failed, so its plan is out of date. The log has the cause.") % names
        )
    if plan.log_looks_ended and group.record_resumes_on:
        message = _(
            "The cards of %(group)s stop again on %(last)s, and the time since counts as running without "
            "failure. If cards stopped being kept, clear the day on which the group's log resumes."
        )
        found.append(message % names)
    elif plan.log_looks_ended:
        message = _(
            "The cards of %(group)s stop on %(last)s, and the time since counts as running without failure. "
            "If cards stopped being kept, set the day up to which the group's log is complete."
        )
        found.append(message % names)
    if _gap_is_news(group) and (gap := _gap_in_words(group)):
        found.append(gap)
    if plan.last_card_at and group.is_unrecorded_on(timezone.localdate(plan.last_card_at)):
        message = _(
            "%(group)s has cards after %(end)s, where its log is set to end. The fits leave them out. "
            "If cards are kept again, set the day on which the log resumes."
        )
        found.append(message % (names | {"end": as_text(group.record_ends_on)}))
    return found if group.on_calendar else found + _meter_warnings(plan)
