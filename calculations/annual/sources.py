"""The work of a period: from the schedule as it stands, or from an approved plan."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.annual.models import ApprovedPlan, PlanLine
from calculations.levelling.workload import levelling_notes, levelling_warnings
from calculations.models import GroupPlan, Job
from calculations.refit.freshness import staleness
from calculations.reports.scope import Scope, ScopeForm
from calculations.schedule.series import ONE_DAY, horizon
from cmms.accounts.models import User
from cmms.days import add_months
from cmms.records.pickers import KeyField
from cmms.web.display import as_text, number
from directories.models.base import plausible_year

Line = Job | PlanLine


def scheduled(scope: Scope, first: dt.date, last: dt.date) -> list[Job]:
    """A period that has begun carries overdue work over."""
    jobs = Job.objects.filter(due_on__lte=last)
    if not first <= GroupPlan.day() <= last:
        jobs = jobs.filter(due_on__gte=first)
    return scope.jobs_among(jobs)


def frozen(plan: ApprovedPlan, scope: Scope) -> list[PlanLine]:
    return list(plan.lines.filter(equipment__in=scope.units).select_related("equipment"))


def coverage(plan: ApprovedPlan | None, scope: Scope) -> list[Any]:
    """The plan of one location must not be headed as that of the whole plant."""
    if not (plan and plan.location) or plan.location == scope.location:
        return [scope]
    return [plan.location, scope] if scope.query else [plan.location]


def line_url(line: Line) -> str | None:
    return line.get_absolute_url() if isinstance(line, Job) else None


@dataclass(frozen=True)
class Extract:
    first: dt.date
    last: dt.date
    lines: Sequence[Line]
    subtitle: str
    notes: list[Any]
    warnings: list[Any]


class MonthInput(forms.DateInput):
    input_type = "month"


class PlanForm(ScopeForm):
    month_label = _("Month")

    def __init__(self, data: Mapping[str, Any], user: User | None) -> None:
        super().__init__(data, user)
        self.fields["month"] = forms.DateField(
            label=self.month_label,
            required=False,
            input_formats=["%Y-%m"],
            widget=MonthInput({"placeholder": "2027-01"}, format="%Y-%m"),
            validators=[plausible_year],
            error_messages={"invalid": _("Enter a month, such as 2027-01.")},
        )
        self.fields["plan"] = KeyField(
            ApprovedPlan, user, blank=_("As it stands"), required=False, label=_("Plan")
        )

    def period(self, months: int) -> tuple[dt.date, dt.date]:
        plan = self.cleaned_data["plan"]
        first = (self.cleaned_data["month"] or (plan.starts_on if plan else GroupPlan.day())).replace(day=1)
        return first, add_months(first, months) - ONE_DAY

    def extract(self, months: int) -> Extract:
        plan, today, scope = self.cleaned_data["plan"], GroupPlan.day(), self.scope
        first, last = self.period(months)
        lines: Sequence[Line]
        if plan:
            lines = [
                each for each in frozen(plan, scope) if first <= max(each.due_on, plan.starts_on) <= last
            ]
            reach, warnings = plan.ends_on, []
        else:
            lines, reach = scheduled(scope, first, last), horizon(today)
            warnings = [*staleness(), *levelling_warnings(), *levelling_notes()]
        notes: list[Any] = []
        if plan and plan.approved_by:
            approval = {"person": plan.approver, "date": as_text(plan.approved_on)}
            notes.append(_("As approved by %(person)s on %(date)s.") % approval)
        if last > reach:
            notes.append(_("The plan reaches only to %(date)s.") % {"date": as_text(reach)})
        if any(each.due_on < first for each in lines):
            notes.append(_("Overdue work is carried over into the first month."))
        if count := sum(each.cost is None for each in lines):
            notes.append(
                _("Jobs with no known cost, and so in no cost total: %(count)s.") % {"count": number(count)}
            )
        if plan and plan.ends_on > last and months > 1:
            notes.append(_("The plan goes on to %(date)s.") % {"date": as_text(plan.ends_on)})
        named = (f"{as_text(first)} – {as_text(last)}", *coverage(plan, scope), plan)
        return Extract(first, last, lines, " · ".join(str(each) for each in named if each), notes, warnings)
