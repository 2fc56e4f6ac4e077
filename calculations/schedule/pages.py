"""The calendar, completing and issuing a job, and ordering a printed plan."""

import calendar
import datetime as dt
from collections import defaultdict
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, F, Window
from django.db.models.functions import RowNumber
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.models import Job
from calculations.schedule.actions import complete_job, issue_job
from calculations.schedule.period import period_of
from calculations.schedule.records import Schedule
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.days import add_months
from cmms.records.filters import filterset_for
from cmms.web.form_page import FormPage
from cmms.web.forms import MomentField

JOBS_PER_DAY = 4


def _month(text: str) -> dt.date:
    try:
        month = dt.date.fromisoformat(f"{text}-01")
    except ValueError:
        month = timezone.localdate().replace(day=1)
    return min(max(month, dt.date(1900, 1, 1)), dt.date(2199, 1, 1))


@needs(Ability.VIEW)
def calendar_page(request: SignedInRequest) -> HttpResponse:
    month = _month(request.GET.get("month", ""))
    weeks = calendar.Calendar().monthdatescalendar(month.year, month.month)
    wanted = request.GET.dict() | {"from": weeks[0][0], "to": weeks[-1][-1]}
    filters = filterset_for(Schedule())(wanted, Schedule().visible_to(request.user))
    form = filters.form_with_pickers(request.user)
    # Only the first few of each day are loaded, however large the plant.
    ranked = filters.qs.order_by().annotate(
        rank=Window(RowNumber(), partition_by=F("due_on"), order_by=["equipment__serial", "id"]),
        of_day=Window(Count("id"), partition_by=F("due_on")),
    )
    of_day = dict(ranked.filter(rank__lte=JOBS_PER_DAY).values_list("pk", "of_day"))
    by_day = defaultdict(list)
    for job in Job.objects.filter(pk__in=of_day).select_related("equipment", "element"):
        by_day[job.due_on].append(job)
    del form.fields["from"], form.fields["to"]
    form.fields["month"] = forms.CharField(widget=forms.HiddenInput, required=False)

    def cell(day: dt.date) -> dict[str, Any]:
        jobs = by_day[day]
        return {"date": day, "jobs": jobs, "more": of_day[jobs[0].pk] - len(jobs) if jobs else 0}

    context = {
        "month": month,
        "previous": add_months(month, -1).isoformat()[:7],
        "next": add_months(month, 1).isoformat()[:7],
        "today": timezone.localdate(),
        "weeks": [[cell(day) for day in week] for week in weeks],
        "is_empty": not any(by_day.values()),
        "filter_form": form,
        "is_filtered": any(request.GET.get(name) for name in filters.filters),
    }
    return render(request, "calculations/schedule/calendar.html", context)


@needs(Ability.VIEW)
def print_page(request: SignedInRequest) -> HttpResponse:
    last = period_of(None, None)[1]
    filters = filterset_for(Schedule())({"to": last.isoformat()} | request.GET.dict(), Job.objects.none())
    return render(
        request, "calculations/schedule/print.html", {"form": filters.form_with_pickers(request.user)}
    )


class JobPage(FormPage):
    """A refit may replace a job while its page is open, which is no error of the user's."""

    @cached_property
    def job(self) -> Job | None:
        jobs = Schedule().visible_to(self.request.user)
        if job := jobs.filter(pk=self.kwargs["pk"]).first():
            return job
        return self.successor(jobs)

    def successor(self, jobs: Any) -> Job | None:
        return None

    def gone(self) -> str:
        messages.warning(self.request, _("That job has just been done or rescheduled. Nothing was saved."))
        return reverse("schedule-list")


class CompletionForm(forms.Form):
    started_at = MomentField(label=_("Started"), initial=timezone.now)
    finished_at = MomentField(
        label=_("Finished"), required=False, help_text=_("If the unit was down for it.")
    )
    cost = forms.DecimalField(label=_("Cost"), max_digits=15, decimal_places=2, required=False)
    description = forms.CharField(label=_("Notes"), widget=forms.Textarea({"rows": 3}), required=False)
    # What was open on the screen, should the job's date move before it is sent.
    task = forms.RegexField(
        r"^\d{1,18}:\d{1,18}:\w+:\d{1,18}(:\d{1,18})?$", widget=forms.HiddenInput, required=False
    )


class CompleteJob(JobPage):
    ability = Ability.WORK
    form_class = CompletionForm

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.job and self.job.order:
            return redirect(self.job.order)  # where its checklist and close-out are
        return super().get(request, *args, **kwargs) if self.job else redirect(self.gone())

    def get_initial(self) -> dict[str, Any]:
        job = self.job
        if job and job.plan_id:
            return {"task": f"{job.equipment_id}:0:{job.work}:{job.cycle}:{job.plan_id}"}
        last_card = (
            job and job.equipment.cards.filter(kind=job.work, element=job.element).order_by("-pk").first()
        )
        return {
            "task": job
            and f"{job.equipment_id}:{job.element_id or 0}:{job.work}:{last_card.pk if last_card else 0}"
        }

    def successor(self, jobs: Any) -> Job | None:
        """The same work at its new date, unless someone has recorded it meanwhile."""
        form = CompletionForm(self.request.POST)
        if form["task"].errors or not form.cleaned_data["task"]:
            return None
        unit, element, work, last, *plan = form.cleaned_data["task"].split(":")
        if plan:
            return jobs.filter(equipment=unit, plan=plan[0], cycle=last, is_next=True).first()
        job = jobs.filter(
            plan=None, equipment=unit, element=int(element) or None, work=work, is_next=True
        ).first()
        done_since = job and job.equipment.cards.filter(kind=work, element=job.element, pk__gt=last).exists()
        return None if done_since else job

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        title = _("Record as done: %(job)s") % {"job": self.job.task if self.job else ""}
        back = reverse("schedule-list")
        lead = self.job.equipment if self.job else ""
        return super().get_context_data(title=title, lead=lead, cancel_url=back, **context)

    def perform(self, form: CompletionForm) -> str:
        if self.job is None:
            raise forms.ValidationError(
                _("This job has been done by someone else, or is no longer scheduled.")
            )
        details = {name: value for name, value in form.cleaned_data.items() if name != "task"}
        card = complete_job(self.job, **details)
        messages.success(self.request, _("Recorded %(card)s.") % {"card": card})
        return reverse("schedule-list")


class JobButton(JobPage):
    """A planner's action with no page of its own, so a refusal shows on the schedule."""

    ability = Ability.PLAN
    http_method_names = ["post"]
    form_class = forms.Form

    def form_invalid(self, form: forms.Form) -> HttpResponse:
        messages.error(self.request, " ".join(map(str, form.non_field_errors())))
        return redirect("schedule-list")


class IssueJob(JobButton):
    def perform(self, form: forms.Form) -> str:
        if self.job is None:
            return self.gone()
        order = issue_job(self.job)
        messages.success(self.request, _("Issued work order %(order)s.") % {"order": order})
        return order.get_absolute_url()
