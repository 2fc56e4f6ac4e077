from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.missions.models import Mission, MissionOrder
from calculations.missions.pages import OrderWork
from calculations.missions.records import Missions, Systems
from calculations.models import Job
from calculations.refit.status import plan_status
from cmms.accounts.access import SignedInRequest
from cmms.web.layout import Link, Module, Panel
from repaircards.models import WorkOrder

RECORDS = [Systems, Missions]
urlpatterns = [path("missions/<int:pk>/issue/", OrderWork.as_view(), name="missions-issue")]
LINKS = [Link(Module.CALCULATIONS, 45, _("Missions"), "missions-list")]


def _reason(request: SignedInRequest, record: Job | WorkOrder) -> dict[str, Any] | None:
    links = MissionOrder.objects.filter(mission__in=Mission.visible_to(request.user))
    link = links.filter(order=record.order_id if isinstance(record, Job) else record.pk).first()
    return {"link": link} if link else None


def _status(request: SignedInRequest, mission: Mission) -> dict[str, Any]:
    return plan_status(among={unit.group for unit in mission.system.equipment()})


PANELS = [
    Panel(Mission, 10, "calculations/refit/status.html", _status, slot="notices"),
    *(
        Panel(page, 20, "calculations/missions/reason.html", _reason, slot="notices")
        for page in (Job, WorkOrder)
    ),
]
