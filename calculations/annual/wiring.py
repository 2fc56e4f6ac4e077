from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.annual.approving import ApprovedPlans
from calculations.annual.comparing import PlanAgainstDone
from calculations.annual.grid import MONTHS, AnnualPlan, MonthlyPlan
from calculations.annual.models import ApprovedPlan
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import Link, Module, Panel

RECORDS = [ApprovedPlans]
EXPORTS = [AnnualPlan(), MonthlyPlan(), PlanAgainstDone()]
urlpatterns = [
    *AnnualPlan().routes("annual-plan/"),
    *MonthlyPlan().routes("annual-plan/month/"),
    *PlanAgainstDone().routes("annual-plan/done/"),
]
LINKS = [Link(Module.CALCULATIONS, 15, _("Annual plan"), AnnualPlan.name)]


def _approve(request: SignedInRequest, form: Any) -> dict[str, Any] | None:
    if not form.is_valid() or form.cleaned_data["plan"]:
        return None
    (first, last), location = form.period(MONTHS), form.cleaned_data["location"]
    number = f"{last.year}/{ApprovedPlan.objects.filter(ends_on__year=last.year).count() + 1}"
    given = {
        "number": number,
        "starts_on": first,
        "ends_on": last,
        "location": location.code if location else "",
    }
    return {"url": reverse("approved-plans-add", query=given)}


PANELS = [Panel(AnnualPlan.name, 10, "calculations/annual/approve.html", _approve, Ability.MANAGE, "actions")]
