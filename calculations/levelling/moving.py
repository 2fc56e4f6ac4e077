"""Moving and pinning, in the browser and the API."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.response import Response

from calculations.levelling.models import Placement
from calculations.levelling.pins import pin_job, quote, unpin_job
from calculations.models import Job
from calculations.schedule.pages import JobButton, JobPage
from cmms.accounts.roles import Ability
from cmms.api.inputs import Strict
from cmms.api.views import ApiView
from cmms.web.display import as_text
from cmms.web.forms import DayInput


class MoveForm(forms.Form):
    day = forms.DateField(label=_("Day"), widget=DayInput)
    note = forms.CharField(label=_("Why"), max_length=200, required=False)


class MoveJob(JobPage):
    ability = Ability.PLAN
    form_class = MoveForm
    template_name = "calculations/levelling/move.html"

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().get(request, *args, **kwargs) if self.job else redirect(self.gone())

    def post(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if not (self.job and "quote" in request.POST):
            return super().post(request, *args, **kwargs)
        form, quoted = self.get_form(), None
        if form.is_valid():
            try:
                quoted = quote(self.job, form.cleaned_data["day"])
            except ValidationError as refusal:
                form.add_error(None, refusal)
        return self.render_to_response(self.get_context_data(form=form, quote=quoted))

    def get_initial(self) -> dict[str, Any]:
        if self.job is None:
            return {}
        pin = Placement.pins_of(self.job).first()
        return {"day": max(self.job.due_on, timezone.localdate()), "note": pin and pin.note}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(title=_("Move or pin"), lead=self.job, job=self.job, **context)

    def perform(self, form: MoveForm) -> str:
        if self.job is None:
            return self.gone()
        quoted = pin_job(self.job, form.cleaned_data["day"], self.request.user, form.cleaned_data["note"])
        messages.success(self.request, _("Pinned to %(day)s.") % {"day": as_text(quoted.day)})
        for warning in quoted.warnings:
            messages.warning(self.request, warning)
        return self.job.get_absolute_url()


class UnpinJob(JobButton):
    def perform(self, form: forms.Form) -> str:
        if self.job is None:
            return self.gone()
        unpin_job(self.job)
        messages.success(self.request, _("The pin is removed."))
        return self.job.equipment.get_absolute_url()


class MoveDay(Strict):
    day = serializers.DateField()


class PinRequest(MoveDay):
    note = serializers.CharField(max_length=200, required=False, allow_blank=True)


class MoveQuote(MoveDay):
    cost = serializers.FloatField(allow_null=True)
    timing = serializers.FloatField()
    setup = serializers.FloatField()
    work = serializers.FloatField()
    warnings = serializers.ListField(child=serializers.CharField())


class PinApi(ApiView):
    ability = Ability.PLAN

    def _job(self) -> Job:
        return get_object_or_404(Job.visible_to(self.request.user), pk=self.kwargs["pk"])

    @extend_schema(parameters=[MoveDay], responses=MoveQuote)
    def get(self, request: Any, pk: int) -> Response:
        """What pinning the job to a day would add to the plan's expected cost."""
        given = MoveDay(data=request.query_params)
        given.is_valid(raise_exception=True)
        return Response(MoveQuote(quote(self._job(), given.validated_data["day"])).data)

    @extend_schema(request=PinRequest, responses={201: MoveQuote})
    def post(self, request: Any, pk: int) -> Response:
        """Move the job to a day, and keep it there through refits."""
        given = PinRequest(data=request.data)
        given.is_valid(raise_exception=True)
        return self.respond_once(
            lambda: MoveQuote(pin_job(self._job(), user=request.user, **given.validated_data)).data,
            status.HTTP_201_CREATED,
        )

    @extend_schema(responses={204: None})
    def delete(self, request: Any, pk: int) -> Response:
        """Give the job back to levelling."""
        return self.respond_once(lambda: unpin_job(self._job()), status.HTTP_204_NO_CONTENT)
