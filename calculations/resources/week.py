"""The working week, in the browser and the API."""

from typing import Any

from django import forms
from django.contrib import messages
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from calculations.fixed_plans.models import WEEKDAY_NAMES
from calculations.resources.models import WorkingWeek
from calculations.resources.records import require_reach
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.serializers import RecordSerializer
from cmms.api.views import ApiView
from cmms.records.forms import RecordForm
from cmms.web.form_page import FormPage


def save_week(week: WorkingWeek, user: User) -> None:
    require_reach(week.units, user)
    week.save()


class WeekForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = WorkingWeek
        fields = WEEKDAY_NAMES


class WeekPage(FormPage):
    ability = Ability.PLAN
    template_name = "calculations/resources/week.html"

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form = WeekForm(**self.get_form_kwargs(), instance=WorkingWeek.load(), user=self.request.user)
        if "version" not in form.data and form.is_bound:  # opened before the row was first saved
            form.fields.pop("version", None)
        return form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        lead = _("Planned work goes on these days, except in a shutdown.")
        return super().get_context_data(title=_("Working week"), lead=lead, **context)

    def perform(self, form: Any) -> str:
        save_week(form.instance, self.request.user)
        messages.success(self.request, _("Saved."))
        return reverse("working-week")


class WeekSerializer(RecordSerializer):
    class Meta:
        model = WorkingWeek
        fields = (*WEEKDAY_NAMES, "version")


class WeekApi(ApiView):
    ability = Ability.PLAN
    takes = ()

    @extend_schema(responses=WeekSerializer)
    def get(self, request: Any) -> Response:
        """The days on which planned work is done."""
        return Response(WeekSerializer(WorkingWeek.load()).data)

    @extend_schema(request=WeekSerializer, responses=WeekSerializer)
    def patch(self, request: Any) -> Response:
        def perform() -> Any:
            week = WeekSerializer(WorkingWeek.load(), data=request.data, partial=True).build()
            save_week(week, request.user)
            return WeekSerializer(week).data

        return self.respond_once(perform)
