"""Reporting a failure: which unit, what broke, what happened."""

from typing import Any

from django.contrib import messages
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from directories.models import Equipment
from repaircards.attachments.files import FilesField, attach
from repaircards.models import Card, Kind
from repaircards.orders.failures import open_repair, open_repairs
from repaircards.phone.outbox import OutboxPage


class FailureForm(RecordForm):
    blanks = {"element": _("Not sure, or the whole unit"), "failure_type": _("Not sure")}
    uploads = FilesField()

    class Meta(RecordForm.Meta):
        model = Card
        fields = ("equipment", "element", "description", "started_at", "failure_type")
        labels = {"element": _("What broke"), "description": _("What happened"), "started_at": _("When")}
        help_texts = {"started_at": _("Now, if left empty.")}

    def __init__(self, *args: Any, reported_at: Any, **kwargs: Any) -> None:
        super().__init__(*args, instance=Card(kind=Kind.FAILURE), **kwargs)
        self.reported_at = reported_at
        self.fields["started_at"].required = False

    def clean_started_at(self) -> Any:
        return self.cleaned_data["started_at"] or self.reported_at


class ReportFailure(OutboxPage):
    ability = Ability.WORK
    template_name = "repaircards/cards/report.html"
    extra_context = {"title": _("Report a failure"), "submit_label": _("Report failure")}

    def get_form(self, form_class: Any = None) -> FailureForm:
        return FailureForm(reported_at=self.reported_at, **self.get_form_kwargs())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        named = Equipment.filtered_by(self.request.GET.get("equipment", ""))
        unit = Equipment.visible_to(self.request.user).filter(pk__in=named).first()
        return super().get_context_data(already_reported=unit and open_repairs(unit), **context)

    def perform(self, form: FailureForm) -> str:
        order = open_repair(form.instance)
        attach(order, form.cleaned_data["uploads"], self.request.user)
        messages.success(self.request, _("The failure of %(unit)s is recorded.") % {"unit": order.equipment})
        if others := ", ".join(map(str, open_repairs(order.equipment).exclude(pk=order.pk))):
            warning = _("Already open on this unit: %(orders)s. If it is the same failure, cancel this one.")
            messages.warning(self.request, warning % {"orders": others})
        return order.get_absolute_url()
