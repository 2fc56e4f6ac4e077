from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.inspections.faults import FaultFound, FaultFoundApi
from calculations.inspections.models import Inspection, inspection_rows
from calculations.inspections.pages import PickPolicy, answers_of, questions_url
from calculations.inspections.records import Answers, Inspections
from calculations.inspections.series import inspection_series
from calculations.models import Job
from calculations.refit.status import plan_status
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import Link, Module, Panel
from directories.models import Cost, Work

RECORDS = [Inspections, Answers]
SERIES = [inspection_series]
urlpatterns = [
    path("inspections/<int:pk>/pick/", PickPolicy.as_view(), name="inspections-pick"),
    path("schedule/<int:pk>/fault/", FaultFound.as_view(), name="schedule-fault"),
    path("api/v1/schedule/<int:pk>/fault/", FaultFoundApi.as_view(), name="api-schedule-fault"),
]
LINKS = [Link(Module.CALCULATIONS, 42, _("Diagnostics"), "inspections-list")]


def _of_row(request: SignedInRequest, row: Cost) -> dict[str, Any] | None:
    if row.work != Work.INSPECTION or not inspection_rows(request.user).filter(pk=row.pk).exists():
        return None
    inspection = Inspection.objects.filter(cost=row).exclude(as_of=None).first()
    return {"inspection": inspection, "questions_url": questions_url(row, answers_of(row))}


def _of_job(request: SignedInRequest, job: Job) -> dict[str, Any] | None:
    if job.plan_id:
        return None
    inspection = (
        Inspection.visible_to(request.user)
        .filter(cost__group=job.group_id, cost__element=job.element_id)
        .first()
    )
    if inspection is None or not inspection.ages:
        return None
    if job.work == Work.INSPECTION:
        return {"inspection": inspection, "is_statutory": inspection.replaces}
    is_ours = inspection.replaces and job.work == inspection.stored_knowledge["renewal_work"]
    return {"inspection": inspection} if is_ours else None


def _may_find_fault(request: SignedInRequest, job: Job | None) -> dict[str, Any] | None:
    return {"job": job} if job and job.work == Work.INSPECTION and job.is_next and not job.order_id else None


def _while_completing(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    route = request.resolver_match
    if route is None or route.url_name != "schedule-complete":
        return None
    return _may_find_fault(request, Job.visible_to(request.user).filter(pk=route.kwargs["pk"]).first())


_FOLDER = "calculations/inspections"
PANELS = [
    Panel(Cost, 10, f"{_FOLDER}/of_row.html", _of_row, slot="notices"),
    Panel(Job, 30, f"{_FOLDER}/of_job.html", _of_job),
    Panel(Job, 30, f"{_FOLDER}/fault_button.html", _may_find_fault, Ability.WORK, slot="actions"),
    Panel("every-page", 30, f"{_FOLDER}/fault_notice.html", _while_completing, Ability.WORK, slot="notices"),
    Panel(
        Inspection,
        10,
        "calculations/refit/status.html",
        lambda request, shown: plan_status(shown.group),
        slot="notices",
    ),
]
