from functools import partial

from django.urls import path

from calculations.models import Stream
from calculations.refit.freshness import plan_checks
from calculations.refit.runs import DUTY, move_ages_forward, refit_stale_groups
from calculations.refit.status import first_warnings, plan_status, poll, working
from calculations.refit.warnings import gap_notice
from cmms.background.duties import Duty
from cmms.web.layout import HOME, Panel
from directories.models import Equipment, Group

DUTIES = [
    Duty(DUTY, partial(refit_stale_groups, gather_bursts=True), every_seconds=10, parallel=True),
    Duty("move-ages-forward", move_ages_forward, every_seconds=300),
]
CHECKS = [plan_checks]
urlpatterns = [
    path("plan/status/", poll, name="plan-status"),
    path("plan/working/", working, name="plan-working"),
]

_STATUS = "calculations/refit/status.html"
PANELS = [
    *(
        Panel(page, 10, _STATUS, lambda request, record: plan_status(), slot="notices")
        for page in (HOME, "fits", "schedule")
    ),
    *(
        Panel(page, 10, _STATUS, lambda request, record: plan_status(record.group), slot="notices")
        for page in (Equipment, Stream)
    ),
    Panel(Group, 10, _STATUS, lambda request, group: plan_status(group), slot="notices"),
    Panel(Group, 11, "calculations/refit/gap.html", lambda request, group: gap_notice(group), slot="notices"),
    Panel("status", 10, "calculations/refit/warnings.html", lambda request, record: first_warnings(None, 50)),
]
