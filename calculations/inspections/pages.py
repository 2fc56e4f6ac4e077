"""The comparison of policies, and picking one."""

from typing import Any

import numpy as np
from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from calculations.inspections.charts import age_chart, cost_chart
from calculations.inspections.knowledge import ENGINE_ERRORS, FEW_FAILURES, Knowledge, Option
from calculations.inspections.models import Inspection, InspectionAnswers, rhythm
from calculations.inspections.terms import MEANINGS, LifeBasis, Policy, Reason
from calculations.models import Job
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.web.display import money, number
from cmms.web.form_page import FormPage
from directories.models import Cost, Work


def answers_of(row: Cost) -> InspectionAnswers | None:
    return InspectionAnswers.objects.filter(cost=row).first()


def questions_url(row: Cost, answers: InspectionAnswers | None) -> str:
    if answers:
        return reverse("inspection-answers-edit", args=[answers.pk])
    return f"{reverse('inspection-answers-add')}?cost={row.pk}"


@np.errstate(all="ignore")
def compared(inspection: Inspection) -> list[Option]:
    """On what was known when the policy in force was decided."""
    if not inspection.stored_knowledge:
        return []
    known = Knowledge(**inspection.stored_knowledge)
    try:
        return [] if known.shows_itself else known.options()
    except ENGINE_ERRORS:
        return []


def comparison_context(inspection: Inspection, user: User) -> dict[str, Any]:
    row, answers = inspection.cost, answers_of(inspection.cost)
    jobs = Job.visible_to(user).filter(group=row.group, element=row.element, plan=None, is_next=True)
    context = {
        "answers": answers,
        "questions_url": questions_url(row, answers),
        "jobs": (jobs if inspection.replaces else jobs.filter(work=Work.INSPECTION)).select_related(
            "equipment", "element"
        )[:12],
        "changes": inspection.changes.all()[:10],
    }
    if not inspection.stored_knowledge:
        return context
    known, options = Knowledge(**inspection.stored_knowledge), compared(inspection)
    lines = [
        (
            each,
            Policy(each.policy).label,
            MEANINGS[each.policy],
            rhythm(row.group, each.policy, each.first_gap, each.mean_gap),
        )
        for each in options
    ]
    return context | {
        "options": lines,
        "by_worst_case": known.situation.life is None and known.horizon,
        "cost_chart": cost_chart(inspection, known, options),
        "age_chart": age_chart(inspection, known),
        "figures": _figures(inspection, known),
        "caveats": _caveats(inspection, known, answers, options),
    }


def _figures(inspection: Inspection, known: Knowledge) -> list[tuple[str, Any]]:
    terms, group = known.situation.terms, inspection.group

    def hours(length: float) -> str | None:
        return _("%(hours)s h") % {"hours": number(length * 24 / known.per_day)} if length else None

    return [
        (_("Life"), str(LifeBasis(known.basis).label)),
        (_("Failures on record"), known.failures),
        (_("Mean life"), group.span(known.mean_life)),
        (_("Cost of a check"), money(terms.inspection_cost or None)),
        (_("Loss a day while faulty"), money(terms.downtime_cost * known.per_day or None)),
        (_("Cost of renewing it"), money(terms.repair_cost or None)),
        (_("Down for a check"), hours(terms.inspection_time)),
        (_("Down for a repair"), hours(terms.repair_time)),
        (_("Statutory minimum"), group.span(known.check_limits[0])),
        (_("Statutory maximum"), group.span(known.check_limits[1])),
    ]


def _caveats(
    inspection: Inspection, known: Knowledge, answers: InspectionAnswers | None, options: list[Option]
) -> list[str]:
    offered = {each.policy for each in options}
    learnt = known.basis in (LifeBasis.LAW, LifeBasis.RATE)
    possible = [
        (
            not known.has_pace,
            _("No meter of this group has moved yet: enter readings to get dates and true costs."),
        ),
        (
            not inspection.ages,
            _("Nothing is scheduled. Enter a current interval on the repair cost, or answer the questions."),
        ),
        (
            answers
            and answers.policy
            and inspection.reason != Reason.PICKED
            and answers.policy not in offered,
            _("The picked policy cannot be worked out from what is known, so it is not in force."),
        ),
        (
            known.loss_is_assumed,
            _(
                "The loss a day is assumed: the cost of a failure over its hours down. "
                "If a hidden fault costs less, these checks are too frequent."
            ),
        ),
        (
            learnt and known.failures < FEW_FAILURES,
            _("These figures rest on very few failures, and may move a lot."),
        ),
        (known.basis == LifeBasis.BOUND, _("It has hardly ever failed, so the costs shown are pessimistic.")),
        (
            inspection.reason == Reason.TOO_LITTLE_DATA,
            _("To go further now, enter an expected life on the repair cost, or plan for the worst case."),
        ),
        (
            answers and answers.shock_rate and known.mean_life and not known.shocks,
            _("The shock model is left out: at that rate a life takes under one shock, or thousands."),
        ),
    ]
    return [message for applies, message in possible if applies]


class PickForm(forms.Form):
    policy = forms.ChoiceField(choices=Policy, required=False)


class PickPolicy(FormPage):
    ability = Ability.PLAN
    http_method_names = ["post"]
    form_class = PickForm

    @property
    def inspection(self) -> Inspection:
        return get_object_or_404(Inspection.visible_to(self.request.user), pk=self.kwargs["pk"])

    def perform(self, form: PickForm) -> str:
        row = self.inspection.cost
        answers = answers_of(row) or InspectionAnswers(cost=row)
        answers.policy = form.cleaned_data["policy"]
        answers.full_clean()
        answers.save()
        messages.success(self.request, _("Saved. The schedule follows in a moment."))
        return answers.get_absolute_url()

    def form_invalid(self, form: PickForm) -> HttpResponse:
        messages.error(
            self.request, " ".join(str(error) for errors in form.errors.values() for error in errors)
        )
        return redirect(self.inspection)
