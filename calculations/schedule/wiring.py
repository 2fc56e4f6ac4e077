import datetime as dt
from typing import Any

from django.db.models import Count, Q
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.models import Job, Stream
from calculations.schedule import pages
from calculations.schedule.overtaken import overtaken_among
from calculations.schedule.records import Schedule
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.records.paging import rows_of
from cmms.web.layout import HOME, Link, Module, Panel
from directories.models import Equipment
from repaircards.models import WorkOrder

SOON = dt.timedelta(days=14)

RECORDS = [Schedule]
urlpatterns = [
    path("schedule/calendar/", pages.calendar_page, name="schedule-calendar"),
    path("schedule/print/", pages.print_page, name="schedule-print"),
    path("schedule/<int:pk>/done/", pages.CompleteJob.as_view(), name="schedule-complete"),
    path("schedule/<int:pk>/issue/", pages.IssueJob.as_view(), name="schedule-issue"),
]
LINKS = [Link(Module.CALCULATIONS, 10, _("Schedule"), "schedule-list")]


def _due_soon(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    jobs, today = Schedule().visible_to(request.user), timezone.localdate()
    if not jobs.exists():
        return None
    due = jobs.filter(due_on__lte=today + SOON, is_next=True)
    counts = due.aggregate(due_count=Count("*"), overdue_count=Count("pk", filter=Q(due_on__lt=today)))
    return {"jobs": rows_of(due, 0, 8), **counts}


def _next_on_unit(request: SignedInRequest, unit: Equipment) -> dict[str, Any]:
    jobs = Job.with_included.filter(equipment=unit, is_next=True)
    return {"jobs": jobs.select_related("element", "stream__group", "plan__group")}


def _next_in_stream(request: SignedInRequest, stream: Stream) -> dict[str, Any] | None:
    jobs = Schedule().visible_to(request.user).filter(stream=stream, is_next=True)[:8]
    return {"jobs": jobs} if jobs else None


def _overtaken(request: SignedInRequest, order: WorkOrder | None) -> dict[str, Any] | None:
    jobs = Job.objects.filter(order=order) if order else Job.visible_to(request.user)
    return {"overtaken": found} if (found := overtaken_among(jobs)) else None


PANELS = [
    Panel(HOME, 32, "calculations/schedule/overtaken_orders.html", _overtaken, Ability.PLAN, "notices"),
    Panel(WorkOrder, 20, "calculations/schedule/overtaken.html", _overtaken, slot="notices"),
    Panel(HOME, 30, "calculations/schedule/due_soon.html", _due_soon),
    Panel(Equipment, 20, "calculations/schedule/next_on_unit.html", _next_on_unit),
    Panel(Stream, 60, "calculations/schedule/next_in_stream.html", _next_in_stream),
]
