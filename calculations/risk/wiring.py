from django.urls import path

from calculations.risk.policy import PolicyPage, RiskPolicyApi
from calculations.risk.report import Risks
from cmms.accounts.roles import Ability
from cmms.web.layout import Panel

EXPORTS = [Risks()]
urlpatterns = [
    *Risks().routes("outlook/risks/"),
    path("outlook/risks/settings/", PolicyPage.as_view(), name="risk-policy"),
    path("api/v1/risk-policy/", RiskPolicyApi.as_view(), name="api-risk-policy"),
]
PANELS = [Panel(Risks.name, 10, "calculations/risk/set_matrix.html", ability=Ability.MANAGE, slot="actions")]
