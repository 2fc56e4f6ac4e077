"""Whether the plan can be trusted right now."""

import datetime as dt
from typing import Any

from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_htmx.http import trigger_client_event

from calculations.engine.clocks import READING_HOLDS
from calculations.models import GroupPlan, StaleMark
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.web.display import as_text
from directories.models import Group
from repaircards.meters.models import Reading
from repaircards.models import Card, Kind

PATIENCE = dt.timedelta(minutes=2)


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


def warnings_about(plan: GroupPlan) -> list[str]:
    group, found = plan.group, []
    names = {"group": group, "last": as_text(plan.last_card_at and timezone.localdate(plan.last_card_at))}
    if plan.failed_at:
        found.append(
            _("The refit of %(group)s failed, so its plan is out of date. The log has the cause.") % names
        )
    if plan.log_looks_ended:
        message = _(
            "The cards of %(group)s stop on %(last)s, and the time since counts as running without failure. "
            "If cards stopped being kept, set the day up to which the group's log is complete."
        )
        found.append(message % names)
    if (
        group.record_ends_on
        and plan.last_card_at
        and timezone.localdate(plan.last_card_at) > group.record_ends_on
    ):
        message = _(
            "%(group)s has cards after %(end)s, where its log is set to end. The fits leave them out."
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
    response = render(request, "calculations/refit/status.html", status)
    return response if status["updating"] else trigger_client_event(response, "plan-changed")
