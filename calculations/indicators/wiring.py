from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.indicators.causes import Causes
from calculations.indicators.frequency import CostFrequency
from calculations.indicators.kpis import KpiApi, KpiExport
from calculations.indicators.norms import Norms
from calculations.indicators.overview import Indicators, summary
from calculations.indicators.period import last_year
from calculations.indicators.view import View
from calculations.reports.scope import Scope
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.assets.size import plant_is_large
from directories.models import Equipment

RECORDS = [Norms]
EXPORTS = [KpiExport(), Indicators(), Causes(), CostFrequency()]
urlpatterns = [
    path("api/v1/kpis/", KpiApi.as_view(), name="api-kpis"),
    *Indicators().routes("indicators/"),
    *Causes().routes("indicators/causes/"),
    *CostFrequency().routes("indicators/frequency/"),
]
LINKS = [Link(Module.CALCULATIONS, 50, _("Indicators"), "indicators")]

_AT_A_GLANCE = ("failures", "mtbf_hours", "availability", "reactive_share", "cost")


def _last_year(request: SignedInRequest, unit: Equipment | None) -> dict[str, Any] | None:
    view = View(Scope(request.user, equipment=unit), *last_year())
    if not (view.total.tally.failure_count or view.total.tally.planned_count or unit):
        return None
    return {"figures": [cell for cell in summary(view).figures if cell.column.name in _AT_A_GLANCE]}


PANELS = [
    Panel(
        HOME, 1, "calculations/indicators/last_year.html", _last_year, Ability.MANAGE, is_slow=plant_is_large
    ),
    Panel(Equipment, 55, "calculations/indicators/last_year.html", _last_year, Ability.PLAN),
]
