from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calculations.budget.models import Budget
from calculations.budget.report import BudgetReport
from calculations.reports.owned import ManagersRecords
from calculations.reports.report import on_page
from calculations.reports.scope import Scope, url_with


class Budgets(ManagersRecords):
    name = "budgets"
    model = Budget
    title = _("Saved budgets")
    empty = _("No budget is saved. Try an amount under Budget, then save it.")
    fields = columns = ("name", "starts_on", "limit", "location", "group")
    search = ("name",)
    list_template = "calculations/risk/list.html"
    detail_template = "calculations/budget/detail.html"

    def detail_context(self, request: Any, record: Budget) -> dict[str, Any]:
        query = {
            **Scope(None, record.location, record.group).query,
            "from": record.starts_on,
            "limit": record.limit,
        }
        try:
            document = BudgetReport().document(query, request.user)
        except ValidationError as refusal:
            return {"refusal": " ".join(refusal.messages)}
        return on_page(document, request) | {"report_url": url_with("budget", query)}
