"""An inspection job that found a fault, whether or not it has a work order."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.response import Response

from calculations.models import Job
from calculations.schedule.actions import complete_job
from calculations.schedule.pages import CompleteJob
from calculations.schedule.records import Completion
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.records.pickers import KeyField
from directories.models import Element, FailureType, Work
from repaircards.cards.records import Reported
from repaircards.models import WorkOrder
from repaircards.orders.closing import record_fault
from repaircards.orders.inputs import Named


@transaction.atomic
def complete_with_fault(
    job: Job, fault_element: Element | None = None, failure_type: FailureType | None = None, **details: Any
) -> WorkOrder:
    """Record the inspection and the hidden failure. Returns the repair order."""
    if job.work != Work.INSPECTION:
        raise ValidationError(_("Only an inspection finds a fault. Report a failure instead."))
    card = complete_job(job, **details)
    return record_fault(card, fault_element, failure_type, details.get("description", ""), job.order)


class FaultFound(CompleteJob):
    def get_form(self, form_class: Any = None) -> forms.Form:
        form, user, job = super().get_form(), self.request.user, self.job
        if job:
            blank = job.element or _("Whole unit")
            form.fields = {
                "fault_element": KeyField(
                    Element, user, owner=job.equipment, blank=blank, required=False, label=_("Faulty element")
                ),
                "failure_type": KeyField(
                    FailureType, user, blank=_("Not sure"), required=False, label=_("Failure type")
                ),
                **form.fields,
            }
        return form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        words = {
            "title": _("The inspection found a fault"),
            "submit_label": _("Record it and open the repair"),
        }
        return super().get_context_data(**context) | words

    def perform(self, form: Any) -> str:
        if self.job is None:
            return super().perform(form)  # which says why
        details = {name: value for name, value in form.cleaned_data.items() if name != "task"}
        repair = complete_with_fault(self.job, **details)
        messages.warning(self.request, _("The fault is recorded, and this is its repair order."))
        return repair.get_absolute_url()


class FaultInput(Completion):
    fault_element = Named(Element)
    failure_type = Named(FailureType)


class FaultFoundApi(ApiView):
    ability = Ability.WORK

    @extend_schema(request=FaultInput, responses={201: Reported})
    def post(self, request: Any, pk: int) -> Response:
        """Record an inspection job as done with a fault found. The answer is the failure and its repair."""

        def perform() -> Any:
            job = get_object_or_404(Job.visible_to(request.user), pk=pk)
            repair = complete_with_fault(job, **FaultInput.read(request, unit=job.equipment))
            return {"card": repair.card_id, "order": repair.pk}

        return self.respond_once(perform, status.HTTP_201_CREATED)
