from typing import Any

from django.urls import path
from django.utils import timezone

from calculations.levelling import moving
from calculations.levelling.duty import DUTY, level_work
from calculations.levelling.workload import Workload
from calculations.models import Job
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.web.layout import HOME, Panel

DUTIES = [Duty(DUTY, level_work, every_seconds=30)]
EXPORTS = [Workload()]
urlpatterns = [
    *Workload().routes("annual-plan/workload/"),
    path("schedule/<int:pk>/move/", moving.MoveJob.as_view(), name="schedule-move"),
    path("schedule/<int:pk>/unpin/", moving.UnpinJob.as_view(), name="schedule-unpin"),
    path("api/v1/schedule/<int:pk>/pin/", moving.PinApi.as_view(), name="api-schedule-pin"),
]


def _trouble(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    jobs = Job.visible_to(request.user)
    counts = {
        "past_limit": jobs.filter(is_next=True, latest_on__lt=timezone.localdate()).count(),
        "misfits": jobs.exclude(misfit="").count(),
    }
    return counts if any(counts.values()) else None


PANELS = [
    Panel(page, 5, "calculations/levelling/trouble.html", _trouble, Ability.PLAN, "notices")
    for page in (HOME, "schedule", "annual-plan")
]
