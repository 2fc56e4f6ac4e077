"""Reporting a problem, and deciding on it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import JsonResponse
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.records.pages import RecordView
from cmms.records.pickers import KeyField, Picker
from cmms.records.search import Words
from cmms.web.form_page import FormPage
from cmms.web.forms import DayInput, MomentField
from directories.models import Element, Equipment, FailureType
from repaircards.attachments.files import FilesField, attach
from repaircards.models import Kind, WorkOrder
from repaircards.orders.failures import title_from
from repaircards.orders.forms import notes_field, offer_the_crew, yes_or_no
from repaircards.phone.outbox import OutboxPage
from repaircards.requests import actions
from repaircards.requests.models import Request
from repaircards.requests.records import Requests

SUGGESTIONS = 20


@needs(Ability.REQUEST)
def unit_suggestions(request: SignedInRequest) -> JsonResponse:
    """The names of units, which is all that a requester may know of them."""
    words = Words(request.GET.get("q", "")).found_in(Equipment, ("serial", "name"))
    units = Equipment.choices_for(request.user).filter(words)[:SUGGESTIONS]
    return JsonResponse({"options": [[unit.key, str(unit)] for unit in units]})


class UnitPicker(Picker):
    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        return super().get_context(name, value, attrs) | {"url": reverse("requests-units")}


class RequestForm(RecordForm):
    uploads = FilesField()

    class Meta(RecordForm.Meta):
        model = Request
        fields = ("equipment", "description", "stopped")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["equipment"].widget = UnitPicker(Equipment.choices_for(self.user))


class AskPage(OutboxPage):
    ability = Ability.REQUEST
    template_name = "repaircards/phone/outbox_form.html"
    extra_context = {"title": _("Report a problem"), "submit_label": _("Send request")}

    def get_form(self, form_class: Any = None) -> RequestForm:
        return RequestForm(instance=Request(noticed_at=self.reported_at), **self.get_form_kwargs())

    def perform(self, form: RequestForm) -> str:
        actions.save_request(form.instance, self.request.user)
        attach(form.instance, form.cleaned_data["uploads"], self.request.user)
        messages.success(self.request, _("Your request is sent. A planner will look at it."))
        return form.instance.get_absolute_url()


class AcceptForm(forms.Form):
    is_failure = yes_or_no(
        _("Is it a failure?"),
        _("Yes: the unit cannot do its job, and this counts towards its intervals"),
        _("No: it is other work"),
    )
    failed_at = MomentField(
        label=_("Failed at"), required=False, help_text=_("When it was first noticed, if left empty.")
    )
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices=actions.PLANNED_KINDS,
        initial=Kind.OTHER,
        required=False,
        help_text=_("Maintenance, repair and overhaul renew the element. Other work renews nothing."),
    )
    title = forms.CharField(label=_("Title"), max_length=200, required=False)
    priority = forms.ChoiceField(
        label=_("Priority"), choices=[("", _("As usual")), *WorkOrder.Priority.choices], required=False
    )
    due_on = forms.DateField(label=_("Due on"), required=False, widget=DayInput)
    answer = notes_field(_("Answer to the requester"), required=False)

    def __init__(self, *args: Any, asked: Request, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update(
            title=title_from(asked.description), priority=WorkOrder.Priority.URGENT if asked.stopped else ""
        )
        self.fields["element"] = KeyField(
            Element, user, owner=asked.equipment, blank=_("Whole unit"), required=False, label=_("Element")
        )
        self.fields["failure_type"] = KeyField(
            FailureType, user, blank=_("Not sure"), required=False, label=_("Failure type")
        )
        self.fields["assignee"] = KeyField(
            User, user, blank=_("Nobody yet"), required=False, label=_("Assignee")
        )
        offer_the_crew(self.fields["assignee"], asked.equipment)


class MergeForm(forms.Form):
    into = forms.ChoiceField(label=_("It is the same as"), widget=forms.RadioSelect)
    answer = notes_field(_("Answer to the requester"), required=False)

    def __init__(self, *args: Any, asked: Request, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others, orders = actions.merge_targets(asked)
        self.targets: dict[str, Any] = {f"order-{order.pk}": order for order in orders}
        self.targets |= {f"request-{other.pk}": other for other in others}
        self.fields["into"].choices = [  # type: ignore[attr-defined]
            (key, Truncator(f"{target}: {target.description}".rstrip(": ")).chars(100))
            for key, target in self.targets.items()
        ]

    def clean_into(self) -> Any:
        return self.targets[self.cleaned_data["into"]]


class DeclineForm(forms.Form):
    answer = notes_field(_("Reason"), help_text=_("The requester sees it."))


class DecisionPage(RecordView, FormPage):
    record_type = Requests()
    ability = Ability.PLAN

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        asked = self.record
        lead = f"{asked.equipment}: {Truncator(asked.description).chars(300)}"
        return super().get_context_data(lead=lead, cancel_url=asked.get_absolute_url(), **context)


class AcceptPage(DecisionPage):
    template_name = "repaircards/requests/accept.html"
    extra_context = {"title": _("Accept the request"), "submit_label": _("Open work order")}

    def get_form(self, form_class: Any = None) -> AcceptForm:
        return AcceptForm(asked=self.record, user=self.request.user, **self.get_form_kwargs())

    def perform(self, form: AcceptForm) -> str:
        return actions.accept(self.record, **form.cleaned_data).get_absolute_url()


class MergePage(DecisionPage):
    extra_context = {"title": _("Merge the request"), "submit_label": _("Merge")}

    def get_form(self, form_class: Any = None) -> MergeForm:
        return MergeForm(asked=self.record, **self.get_form_kwargs())

    def perform(self, form: MergeForm) -> str:
        actions.merge(self.record, **form.cleaned_data)
        return form.cleaned_data["into"].get_absolute_url()


class DeclinePage(DecisionPage):
    form_class = DeclineForm
    extra_context = {"title": _("Decline the request"), "submit_label": _("Decline")}

    def perform(self, form: DeclineForm) -> str:
        actions.decline(self.record, form.cleaned_data["answer"])
        return self.record.get_absolute_url()
