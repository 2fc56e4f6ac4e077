"""Whether the plan can be trusted right now."""

import datetime as dt
from typing import Any

from django.contrib.messages import get_messages
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event

from calculations.engine.clocks import READING_HOLDS
from calculations.models import GroupPlan, StaleMark
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.web.display import as_text
from directories.models import Group
from repaircards.meters.models import Reading
from repaircards.models import Card, Kind

SLOWEST_PAGE = dt.timedelta(seconds=5)
PATIENCE = dt.timedelta(minutes=2)
# For this long after a log resumes, its gap is among the plan's warnings. Then only its group tells of it.
GAP_IS_NEWS = dt.timedelta(days=30)


def _meter_warnings(group: Group) -> list[str]:
    """What the fits of a group on a meter clock have to leave out."""
    readings = Reading.objects.filter(equipment=OuterRef("pk"), meter=None, disregarded=False)
    failures = Card.objects.filter(equipment=OuterRef("pk"), kind=Kind.FAILURE)
    units = group.equipment.annotate(
        last_read=Subquery(readings.values("read_at")[:1]),
        last_failed=Subquery(failures.values("started_at")[:1]),
    ).values_list("retired_on", "last_read", "last_failed")
    unread = sum(read is None and bool(failed or not retired) for retired, read, failed in units)
    waiting = sum(
        bool(read and failed and (failed - read).total_seconds() > READING_HOLDS)
        for _end, read, failed in units
    )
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
            if any(read for _end, read, _failed in units)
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
    return found if group.on_calendar else found + _meter_warnings(group)


def plan_status(group: Group | None = None) -> dict[str, Any]:
    """The context of calculations/refit/status.html, for one group or the whole plant."""
    plans = GroupPlan.objects.select_related("group").order_by("group__code")
    marks = StaleMark.objects.filter(group__in=Group.objects.filter(plan__failed_at=None))
    if group:
        plans, marks = plans.filter(group=group), marks.filter(group=group)
    oldest = marks.order_by("pk").values_list("created_at", flat=True).first()
    return {
        "status_group": group,
        "updating": oldest is not None,
        # The page may have read the old plan a moment before this, so it fetches the plan once more.
        "just_refitted": plans.filter(calculated_at__gt=timezone.now() - SLOWEST_PAGE).exists(),
        "worker_is_late": oldest is not None and timezone.now() - oldest > PATIENCE,
        "plan_warnings": [(plan.group, warning) for plan in plans for warning in warnings_about(plan)],
    }


@needs(Ability.VIEW)
def poll(request: SignedInRequest) -> HttpResponse:
    """Asked by a page while a refit is pending; tells it when to fetch the new plan."""
    code = request.GET.get("group")
    status = plan_status(Group.filtered_by(code).first() if code else None)
    if status["updating"] and status["worker_is_late"] == ("late" in request.GET):
        return HttpResponse(status=204)
    response = render(request, "calculations/refit/status.html", status | {"just_refitted": False})
    return response if status["updating"] else trigger_client_event(response, "plan-changed")


@needs(Ability.VIEW)
def working(request: SignedInRequest) -> HttpResponse:
    """Stands in for the recommendations until they follow from what was just imported."""
    status, polled = plan_status(), "HX-Request" in request.headers
    if not status["updating"] or status["worker_is_late"]:
        return HttpResponseClientRedirect(reverse("fits-list")) if polled else redirect("fits-list")
    if polled:
        return HttpResponse(status=204)
    page = render(request, "calculations/refit/working.html", {"title": _("Working out the plan")})
    # This page may be gone in a moment, so the next one shows the import's message again.
    vars(get_messages(request))["used"] = False
    return page
