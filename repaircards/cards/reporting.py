"""Reporting a failure: which unit, what broke, what happened."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.web.display import as_text
from cmms.web.form_page import FormPage
from directories.models import Equipment
from repaircards.cards.actions import record_card
from repaircards.models import Card, Kind


class FailureForm(RecordForm):
    blanks = {"element": _("Not sure, or the whole unit"), "failure_type": _("Not sure")}

    class Meta(RecordForm.Meta):
        model = Card
        fields = ("equipment", "element", "description", "started_at", "failure_type")
        labels = {"element": _("What broke"), "description": _("What happened"), "started_at": _("When")}
        help_texts = {"started_at": _("Now, if left empty.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, instance=Card(kind=Kind.FAILURE), **kwargs)
        self.fields["started_at"].required = False

    def clean_started_at(self) -> Any:
        return self.cleaned_data["started_at"] or timezone.now()

    def clean(self) -> dict[str, Any] | None:
        unit: Equipment | None = self.cleaned_data.get("equipment")
        moment = self.cleaned_data.get("started_at")
        if unit and moment and unit.retired_on and timezone.localdate(moment) > unit.retired_on:
            names = {"unit": unit.serial, "date": as_text(unit.retired_on)}
            raise ValidationError({"equipment": _("%(unit)s was retired on %(date)s.") % names})
        return super().clean()


class ReportFailure(FormPage):
    ability = Ability.WORK
    form_class = FailureForm
    template_name = "repaircards/cards/report.html"
    extra_context = {"title": _("Report a failure"), "submit_label": _("Report failure")}

    def get_form_kwargs(self) -> dict[str, Any]:
        initial = {"equipment": self.request.GET.get("equipment")}
        return super().get_form_kwargs() | {"user": self.request.user, "initial": initial}

    def perform(self, form: FailureForm) -> str:
        card = record_card(form.instance)
        messages.success(self.request, _("The failure of %(unit)s is recorded.") % {"unit": card.equipment})
        return card.equipment.get_absolute_url()
