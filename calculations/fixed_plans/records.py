from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calculations.fixed_plans.models import FixedPlan
from calculations.models import Job
from cmms.accounts.models import User
from cmms.records.forms import RecordForm
from cmms.records.types import RecordType
from directories.models import Equipment
from repaircards.meters.latest import in_service

DATES_SHOWN = 12


class FixedPlanForm(RecordForm):
    blanks = {**RecordForm.blanks, "equipment": _("Every unit of the group")}
    sections = {
        "": ("title", "group", "equipment", "element", "work"),
        _("By the calendar"): ("every", "period", "month_day", "weekday"),
        _("By usage"): ("every_usage", "meter"),
        _("Dates"): ("starts_on", "ends_on", "counts_from", "paused"),
        _("Work orders"): ("template", "if_open", "lead_days", "planned_cost", "planned_hours"),
    }

    class Meta(RecordForm.Meta):
        model = FixedPlan
        fields = (
            *("title", "group", "equipment", "element", "work", "every", "period", "month_day", "weekday"),
            *("every_usage", "meter", "starts_on", "ends_on", "counts_from", "paused", "template", "if_open"),
            *("lead_days", "planned_cost", "planned_hours"),
        )


def _check_reach(plan: FixedPlan | None, user: User | None) -> None:
    if plan and plan.equipment_id is None:
        visible = Equipment.visible_to(user).filter(group=plan.group_id)
        if visible.count() < plan.group.equipment.count():
            raise ValidationError(_("A plan for this whole group reaches units outside your locations."))


class FixedPlans(RecordType):
    name = "fixed-plans"
    model = FixedPlan
    empty = _("Add a fixed plan for work that a law, a maker or a routine sets: rounds, tests, services.")
    fields = FixedPlanForm.Meta.fields
    computed = ("rule",)
    labels = {"rule": _("Repeats")}
    columns = ("title", "group", "equipment", "rule", "work", "paused")
    search = ("title", "group__code", "group__name", "equipment__serial")
    filters = {"group": "group", "work": "work"}
    form = FixedPlanForm
    list_template = "calculations/fixed_plans/list.html"
    detail_template = "calculations/fixed_plans/detail.html"

    def save(self, record: Any, user: User | None) -> None:
        for plan in (record, record.stored()):
            _check_reach(plan, user)
        record.save()

    def delete(self, record: Any, user: User | None) -> None:
        _check_reach(record, user)
        record.delete()

    def detail_context(self, request: Any, record: FixedPlan) -> dict[str, Any]:
        jobs = Job.visible_to(request.user).filter(plan=record).select_related("equipment")
        units = in_service(Equipment.visible_to(request.user)).filter(group=record.group)
        if record.equipment_id:
            units = units.filter(pk=record.equipment_id)
        by_usage_alone = not (record.every or record.paused or record.ends_on)
        return {
            "jobs": jobs[:DATES_SHOWN],
            "undated": units.exclude(jobs__plan=record).count() if by_usage_alone else 0,
        }
