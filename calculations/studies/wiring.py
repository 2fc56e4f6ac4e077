from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.studies.actions import digest_of, proposal_of, report_of
from calculations.studies.api import StudyActions
from calculations.studies.kinds import KINDS
from calculations.studies.models import Study
from calculations.studies.pages import ApplyStudy, BlankTable, PrintStudy, RunPage
from calculations.studies.printing import charts_of, settings_of
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.records.types import RecordType
from cmms.web.layout import Link, Module


class Studies(RecordType):
    name = "studies"
    model = Study
    empty = _("Choose a study above. Each run is kept here.")
    computed = ("name", "kind", "conclusion", "created_at", "author", "applied_at")
    columns = ("name", "kind", "created_at", "author", "applied_at")
    search = ("name", "conclusion")
    filters = {"kind": "kind"}
    read = Ability.PLAN
    write = None
    api_actions = StudyActions
    list_template = "calculations/studies/list.html"
    detail_template = "calculations/studies/detail.html"

    def visible_to(self, user: User | None) -> QuerySet:
        return super().visible_to(user).defer("inputs", "table", "result")

    def list_context(self, request: Any, records: QuerySet) -> dict[str, Any]:
        return {"kinds": [(name, Study.Kind(name).label, kind.summary) for name, kind in KINDS.items()]}

    def detail_context(self, request: Any, record: Study) -> dict[str, Any]:
        report, proposal = report_of(record), proposal_of(record, request.user)
        return {
            "report": report,
            "charts": charts_of(report),
            "settings": settings_of(record),
            "proposal": proposal,
            "digest": digest_of(proposal),
            "changes": record.changes.select_related("order", "plan", "cost"),
        }


RECORDS = [Studies]
LINKS = [Link(Module.CALCULATIONS, 90, _("Studies"), "studies-list", Ability.PLAN)]
urlpatterns = [
    path("studies/new/<slug:kind>/", RunPage.as_view(), name="studies-run"),
    path("studies/new/<slug:kind>/template/", BlankTable.as_view(), name="studies-blank"),
    path("studies/<int:pk>/again/", RunPage.as_view(), name="studies-again"),
    path("studies/<int:pk>/apply/", ApplyStudy.as_view(), name="studies-apply"),
    path("studies/<int:pk>/print/", PrintStudy.as_view(), name="studies-print"),
]
