"""Whether the plan can be trusted right now, on the pages that show it."""

import datetime as dt
import re
from collections.abc import Collection
from typing import Any

from django.contrib.messages import get_messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event

from calculations.refit.freshness import Freshness
from calculations.refit.warnings import plans_with_warnings, warnings_about
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.background.traces import worker_fell_silent
from directories.models import Group

SLOWEST_PAGE = dt.timedelta(seconds=5)
GROUPS_WARNED_OF = 3
MOST_GROUPS_ASKED = 500  # a mission's system has no more units


def plan_status(group: Group | None = None, among: Collection[Group] | None = None) -> dict[str, Any]:
    """The context of calculations/refit/status.html, for one group or the whole plant.

    `among` narrows the plant's warnings to some groups.
    """
    own = [group] if group else None
    freshness = Freshness.of(own)
    return {
        "status_group": group,
        "among": None if among is None else ",".join(str(each.pk) for each in among),
        "updating": freshness.is_updating,
        # The page may have read the old plan a moment before this, so it fetches the plan once more.
        "just_refitted": bool(freshness.newest and freshness.newest > timezone.now() - SLOWEST_PAGE),
        "worker_is_late": freshness.is_late,
        "worker_is_silent": worker_fell_silent(),
        "staleness": freshness.in_words(),
        **first_warnings(own or among, GROUPS_WARNED_OF),
    }


def first_warnings(groups: Collection[Group] | None, most_groups: int) -> dict[str, Any]:
    troubled = plans_with_warnings() if groups is None else plans_with_warnings().filter(group__in=groups)
    shown = list(troubled[:most_groups])
    return {
        "plan_warnings": [(plan.group, warning) for plan in shown for warning in warnings_about(plan)],
        "more_groups": shown[0].total - len(shown) if shown else 0,
    }


@needs(Ability.VIEW)
def poll(request: SignedInRequest) -> HttpResponse:
    """Asked by a page while a refit is pending; tells it when to fetch the new plan."""
    code = request.GET.get("group")
    group = Group.filtered_by(code).first() if code else None
    freshness = Freshness.of([group] if group else None)
    if freshness.is_updating and freshness.is_late == ("late" in request.GET):
        return HttpResponse(status=204)
    ids = re.findall(r"[0-9]{1,18}", request.GET.get("among", ""))[:MOST_GROUPS_ASKED]
    status = plan_status(group, list(Group.objects.filter(pk__in=ids)) if "among" in request.GET else None)
    response = render(request, "calculations/refit/status.html", status | {"just_refitted": False})
    return response if status["updating"] else trigger_client_event(response, "plan-changed")


@needs(Ability.VIEW)
def working(request: SignedInRequest) -> HttpResponse:
    """Stands in for the recommendations until they follow from what was just imported."""
    freshness, polled = Freshness.of(), "HX-Request" in request.headers
    if not freshness.is_updating or freshness.is_late:
        return HttpResponseClientRedirect(reverse("fits-list")) if polled else redirect("fits-list")
    if polled:
        return HttpResponse(status=204)
    page = render(request, "calculations/refit/working.html", {"title": _("Working out the plan")})
    # This page may be gone in a moment, so the next one shows the import's message again.
    vars(get_messages(request))["used"] = False
    return page
