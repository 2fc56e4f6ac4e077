from calculations.fixed_plans.models import FixedPlan
from calculations.fixed_plans.records import FixedPlans
from calculations.fixed_plans.series import fixed_series
from calculations.refit.status import plan_status
from cmms.web.layout import Panel

RECORDS = [FixedPlans]
SERIES = [fixed_series]
PANELS = [
    Panel(
        FixedPlan,
        10,
        "calculations/refit/status.html",
        lambda request, plan: plan_status(plan.group),
        slot="notices",
    )
]
