from typing import Any

from django.urls import path

from calculations.issuing import api, pages
from calculations.issuing.actions import HELD_NOTICE, LEAD_NOTICE, held_jobs
from calculations.issuing.duty import DUTY
from calculations.issuing.levelled import issue_once_levelled
from calculations.levelling.reach import lead_warning, stops_short
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.web.layout import HOME, Panel
from directories.assets.size import plant_is_large

DUTIES = [Duty(DUTY, issue_once_levelled, every_seconds=30)]
urlpatterns = [
    path("schedule/issuing/", pages.IssuingPage.as_view(), name="issuing"),
    path("schedule/issuing/held/", pages.IssueHeld.as_view(), name="issuing-held"),
    path("api/v1/issuing/", api.PolicyApi.as_view(), name="api-issuing"),
    path("api/v1/issuing/held/", api.HeldApi.as_view(), name="api-issuing-held"),
]


def _held(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    return {"count": count} if (count := len(held_jobs(request.user))) else None


def _lead(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    return {"lead_warning": words} if (words := lead_warning()) else None


def _lead_is_slow(request: SignedInRequest) -> bool:
    return stops_short() and plant_is_large(request)


PANELS = [
    panel
    for page in (HOME, "schedule")
    for panel in (
        Panel(page, 30, HELD_NOTICE, _held, Ability.PLAN, "notices", plant_is_large),
        Panel(page, 31, LEAD_NOTICE, _lead, Ability.PLAN, "notices", _lead_is_slow),
    )
]
