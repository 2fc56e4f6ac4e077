from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.audit.models import Audit, AuditAction
from calculations.audit.records import AuditActions, Audits
from calculations.audit.report import audit_document
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.records.exports import download
from cmms.web.layout import HOME, Link, Module, Panel


@needs(Ability.VIEW)
def print_audit(request: SignedInRequest, pk: int) -> HttpResponse:
    audit = get_object_or_404(Audit.visible_to(request.user), pk=pk)
    return download(audit_document(audit).pdf(), f"audit-{audit.held_on}", "pdf")


def _overdue(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    actions = AuditAction.visible_to(request.user).filter(done_on=None, due_on__lt=timezone.localdate())
    return {"actions": listed} if (listed := list(actions.select_related("owner")[:5])) else None


RECORDS = [Audits, AuditActions]
urlpatterns = [path("audits/<int:pk>/print/", print_audit, name="audits-print")]
LINKS = [Link(Module.CALCULATIONS, 60, _("Self-audit"), "audits-list", Ability.PLAN)]
PANELS = [Panel(HOME, 45, "calculations/audit/overdue.html", _overdue, Ability.MANAGE)]
