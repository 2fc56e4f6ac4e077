import hashlib
from collections import Counter
from typing import Any

from django.core.cache import cache
from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from calculations.budget.forecast import Forecast, Outcome
from calculations.budget.records import Budgets
from calculations.budget.report import BudgetForm, BudgetReport
from calculations.models import GroupPlan
from calculations.reports.scope import Scope, url_with
from calculations.risk.models import Band, RiskPolicy
from calculations.risk.outlook import Outlook
from calculations.risk.register import register
from calculations.schedule.period import period_of
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.assets.size import plant_is_large_to_fit
from directories.models.locations import locations_open_to

KEPT_SECONDS = 3600

RECORDS = [Budgets]
EXPORTS = [BudgetReport()]
urlpatterns = BudgetReport().routes("outlook/")
LINKS = [Link(Module.CALCULATIONS, 55, _("Budget and risk"), "budget")]


def _year_ahead(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    policy = RiskPolicy.load()

    def work_out() -> dict[str, Any]:
        first, last = period_of(None, None)
        outlook = Outlook(Scope(request.user), last)
        outcome, risks = Outcome.of(Forecast(outlook, first)), register(outlook, policy)[0]
        if outcome.total is None and not risks:
            return {}
        counts = Counter(risk.band for risk in risks)
        return {
            "total": outcome.total,
            "spread": outcome.spread,
            "planned_cost": outcome.planned_cost,
            "bands": [(band, counts[band]) for band in (Band.INTOLERABLE, Band.UNDESIRABLE) if risks],
        }

    # The home page opens often, and these figures move only with a refit or with the matrix.
    refitted = GroupPlan.objects.aggregate(latest=Max("calculated_at"))["latest"]
    inputs = repr(
        (refitted, policy.matrix(), policy.consequence, sorted(locations_open_to(request.user) or ()))
    )
    key = f"year-ahead:{hashlib.sha256(inputs.encode()).hexdigest()}"
    return (refitted and cache.get_or_set(key, work_out, KEPT_SECONDS)) or None


def _save_link(request: SignedInRequest, form: BudgetForm) -> dict[str, Any] | None:
    if not form.is_valid() or form.cleaned_data["limit"] is None or form.scope.equipment or form.days[1]:
        return None
    given = {"starts_on": period_of(*form.days)[0], "limit": form.cleaned_data["limit"]}
    return {"url": url_with("budgets-add", {**form.scope.query, **given})}


PANELS = [
    Panel(
        HOME,
        2,
        "calculations/budget/year_ahead.html",
        _year_ahead,
        Ability.MANAGE,
        is_slow=plant_is_large_to_fit,
    ),
    Panel(BudgetReport.name, 10, "calculations/budget/save.html", _save_link, Ability.MANAGE, "actions"),
]
