"""The close-out form, which asks only what the kind of work needs."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.records.pickers import KeyField
from cmms.web.display import as_text, money
from cmms.web.forms import MomentField
from directories.models import Element, FailureType, Work
from repaircards.attachments.files import FilesField, attach
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.closing import asks_for_fault, close_out, earlier_finish, known_answers
from repaircards.orders.costs import roll_up
from repaircards.orders.forms import DECIMAL_KEYPAD, notes_field, yes_or_no
from repaircards.orders.models import ChecklistItem
from repaircards.orders.pages import OrderPage


class CloseOutForm(forms.Form):
    started_at = MomentField(label=_("Down from"))
    finished_at = MomentField(label=_("Running again"), required=False, help_text=_("Now, if left empty."))
    degraded_since = MomentField(
        label=_("Degraded since"), required=False, help_text=_("Only if it ran below par before it stopped.")
    )
    hours = forms.FloatField(
        label=_("Your hours"),
        required=False,
        help_text=_("Those not yet on the work order."),
        widget=forms.NumberInput(DECIMAL_KEYPAD),
    )
    notes = notes_field(_("Notes"), required=False)
    cost = forms.DecimalField(label=_("Total cost"), required=False, max_digits=15, decimal_places=2)
    uploads = FilesField()

    def __init__(self, *args: Any, order: WorkOrder, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update(known_answers(order))
        self.instance = order.card or order  # MomentField keeps the seconds of its start
        self.order, self.user = order, user
        if order.kind == Kind.INSPECTION and not self.initial.get("degraded_since"):
            del self.fields["degraded_since"]
        if finish := earlier_finish(order):
            self.fields["finished_at"].required = True
            self.fields["finished_at"].help_text = _("Before it was reopened: %(time)s.") % {
                "time": as_text(finish)
            }
        total = roll_up(order)
        self.fields["cost"].help_text = (
            _("If left empty, labour and parts.")
            if total is None
            else _("If left empty, labour and parts: %(total)s so far.") % {"total": money(total)}
        )
        self.fields = self._questions() | self.fields

    def _questions(self) -> dict[str, forms.Field]:
        failure_type = KeyField(
            FailureType, self.user, blank=_("Not sure"), required=False, label=_("Failure type")
        )
        if self.order.kind == Kind.FAILURE:
            remedy = forms.ChoiceField(
                label=_("What was done"), choices=Card.Remedy, widget=forms.RadioSelect
            )
            element = self._element(_("What broke"))
            element.help_text = _("Name the element: “Replaced” with none means a whole new unit.")
            return {"element": element, "failure_type": failure_type, "remedy": remedy}
        if asks_for_fault(self.order):
            return {
                "fault_found": yes_or_no(_("Was a fault found?"), _("Yes: open a repair order"), _("No")),
                "fault_element": self._element(_("Faulty element"), blank=self.order.element),
                "failure_type": failure_type,
            }
        element = self._element(_("Element"))
        if self.order.kind in Work.values and self.order.kind != Kind.INSPECTION:
            element.help_text = _("Work on the whole unit counts for every element of it.")
        return {"element": element}

    def _element(self, label: Any, blank: Any = None) -> forms.Field:
        unit, nothing = self.order.equipment, blank or _("Whole unit")
        return KeyField(Element, self.user, owner=unit, blank=nothing, required=False, label=label)


class CloseOutPage(OrderPage):
    template_name = "repaircards/orders/close_out.html"

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().get(request) if self.record.is_unfinished else redirect(self.record)

    def get_form(self, form_class: Any = None) -> CloseOutForm:
        return CloseOutForm(order=self.record, user=self.request.user, **self.get_form_kwargs())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            title=_("Close out"),
            submit_label=_("Complete the work"),
            unanswered=self.record.checklist.filter(result="").count(),
            failed=self.record.checklist.filter(result=ChecklistItem.Result.FAILED),
            **context,
        )

    def perform(self, form: CloseOutForm) -> str:
        answers, user = dict(form.cleaned_data), self.request.user
        files = answers.pop("uploads")
        repair = close_out(self.record, user, **answers)
        attach(self.record, files, user)
        messages.success(self.request, _("%(order)s is completed.") % {"order": self.record})
        if repair:
            messages.warning(self.request, _("The fault is recorded, and this is its repair order."))
        return (repair or self.record).get_absolute_url()
