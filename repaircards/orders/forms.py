"""The forms of a work order's page."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.text import Text
from directories.models import Equipment
from directories.people.audience import people_who_can
from repaircards.models import WorkOrder
from repaircards.orders.actions import has_failure_card, needs_reason
from repaircards.orders.models import ChecklistItem, JobTemplate, Labour
from repaircards.orders.states import LONGEST_REASON, Status
from repaircards.orders.templates import template_fields

DECIMAL_KEYPAD = {"inputmode": "decimal"}


def yes_or_no(label: Text, yes: Text, no: Text) -> forms.Field:
    """No answer is preselected, because either one changes the fit."""
    return forms.TypedChoiceField(
        label=label, choices=[("yes", yes), ("no", no)], coerce="yes".__eq__, widget=forms.RadioSelect
    )


def notes_field(label: Text, **options: Any) -> forms.Field:
    return forms.CharField(label=label, widget=forms.Textarea({"rows": 2}), **options)


def offer_the_crew(assignee: forms.Field, unit: Equipment | None = None) -> None:
    """Only the menu narrows, so that naming anyone else is still refused with its reason."""
    assignee.widget.records = people_who_can(Ability.WORK, unit)


class TemplateForm(RecordForm):
    sections = {
        "": ("name",),
        _("Used for"): ("group", "element", "kind"),
        _("Each work order gets"): (
            *("title", "priority", "instructions", "checklist"),
            *("assignee", "planned_hours", "planned_cost"),
        ),
    }

    class Meta(RecordForm.Meta):
        model = JobTemplate
        fields = (
            *("name", "group", "element", "kind", "title", "priority", "instructions", "checklist"),
            *("assignee", "planned_hours", "planned_cost"),
        )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer_the_crew(self.fields["assignee"])


class OrderForm(RecordForm):
    blanks = RecordForm.blanks | {"template": _("None"), "assignee": _("Nobody yet")}
    sections = {
        "": ("equipment", "template", "title", "kind", "element", "description"),
        _("Planning"): ("priority", "assignee", "due_on", "planned_hours", "planned_cost"),
    }

    class Meta(RecordForm.Meta):
        model = WorkOrder
        fields = (
            *("title", "equipment", "element", "kind", "priority", "assignee", "due_on", "description"),
            *("planned_cost", "planned_hours", "template"),
        )
        help_texts = {
            "template": _("Gives its checklist, and fills in what you leave as it is."),
            "kind": _("Maintenance, repair and overhaul renew the element. Other work renews nothing."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = self.instance.pk is None
        self.fields["template"].disabled = not self.is_new
        self.fields["title"].required = self.fields["kind"].required = not self.is_new
        offer_the_crew(self.fields["assignee"], self._owner("equipment"))

    def clean(self) -> dict[str, Any] | None:
        template: JobTemplate | None = self.cleaned_data.get("template")
        if self.is_new and template:
            for name, value in template_fields(template).items():
                untouched = name == "priority" and name not in self.changed_data
                if name not in self.errors and (untouched or not self.cleaned_data.get(name)):
                    self.cleaned_data[name] = value
        for name in ("title", "kind"):
            if name not in self.errors and not self.cleaned_data.get(name):
                self.add_error(name, self.fields[name].error_messages["required"])
        return super().clean()


class MoveForm(forms.Form):
    def __init__(self, *args: Any, order: WorkOrder, status: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if status == Status.CANCELLED and has_failure_card(order):
            self.fields["false_alarm"] = yes_or_no(
                _("Was it a false alarm?"),
                _("Yes, or reported twice: remove the failure"),
                _("No: the failure stays on record, with nothing replaced"),
            )
        if needs_reason(order, status):
            self.fields["reason"] = notes_field(_("Reason"), max_length=LONGEST_REASON)


class ChecklistForm(forms.Form):
    """Each field carries what the page showed, so only this person's own answers are written."""

    def __init__(self, *args: Any, order: WorkOrder, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.items = {f"step-{item.pk}": item for item in order.checklist.all()}
        for name, item in self.items.items():
            shared: dict[str, Any] = {"label": item.text, "required": False, "show_hidden_initial": True}
            if item.is_measured:
                self.fields[name] = forms.FloatField(initial=item.value, help_text=item.limits, **shared)
            else:
                self.fields[name] = forms.ChoiceField(
                    choices=ChecklistItem.Result, initial=item.result, widget=forms.RadioSelect, **shared
                )

    def steps(self) -> list[tuple[ChecklistItem, forms.BoundField]]:
        return [(item, self[name]) for name, item in self.items.items()]

    def answered_items(self) -> list[ChecklistItem]:
        answered = []
        for name in self.changed_data:
            item, field, answer = self.items[name], self.fields[name], self.cleaned_data[name]
            if answer == field.initial:
                continue
            if field.has_changed(field.initial, self.data.get(self[name].html_initial_name)):
                message = _("Someone else answered this step after you opened the page. Open it again.")
                raise ValidationError({name: message})
            setattr(item, "value" if item.is_measured else "result", answer)
            item.full_clean()
            answered.append(item)
        return answered


class LabourForm(RecordForm):
    sections = {"": ("hours", "rate", "person", "worked_on", "note")}

    class Meta(RecordForm.Meta):
        model = Labour
        fields = ("person", "worked_on", "hours", "rate", "note")
        widgets = {"hours": forms.NumberInput(DECIMAL_KEYPAD), "rate": forms.NumberInput(DECIMAL_KEYPAD)}


class CommentForm(forms.Form):
    text = notes_field(_("Add a comment"), max_length=10_000)
