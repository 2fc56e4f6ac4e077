from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from calculations.annual.models import ApprovedPlan, PlanLine
from calculations.annual.sources import scheduled
from calculations.levelling.workload import levelling_warnings
from calculations.reports.owned import ManagersRecords
from calculations.reports.scope import Scope
from cmms.accounts.models import User


def freeze(plan: ApprovedPlan) -> None:
    jobs = scheduled(Scope(location=plan.location), plan.starts_on, plan.ends_on)
    names = ("equipment_id", "element_id", "work", "due_on", "cost", "hours")
    lines = [
        PlanLine(plan=plan, task=job.task[:500], **{name: getattr(job, name) for name in names})
        for job in jobs
    ]
    if not lines:
        raise ValidationError(_("No work is scheduled there in this period."))
    PlanLine.objects.bulk_create(lines, batch_size=2000)


class ApprovedPlans(ManagersRecords):
    name = "approved-plans"
    model = ApprovedPlan
    add_title = _("Approve the plan")
    empty = _("A manager approves the plan for a period. It is then frozen, and compared with what is done.")
    fields = ("number", "starts_on", "ends_on", "location", "note")
    computed = ("approved_on", "approver")
    labels = {"approver": _("Approved by")}
    columns = ("number", "starts_on", "ends_on", "location", "approved_on", "approver")
    related = ("approved_by",)
    search = ("number", "note")
    remove: Any = None
    list_template = "calculations/annual/approved_list.html"
    detail_template = "calculations/annual/approved.html"

    @transaction.atomic
    def save(self, record: Any, user: User | None) -> None:
        if not record._state.adding:
            return super().save(record, user)
        if not ApprovedPlan.schedule_is_settled() or levelling_warnings():
            raise ValidationError(
                _("The schedule does not reflect the latest changes yet. Try again shortly.")
            )
        record.approved_by = user
        super().save(record, user)
        return freeze(record)
