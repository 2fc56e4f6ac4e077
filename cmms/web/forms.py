"""Form rendering, and inputs for dates and times."""

import datetime as dt
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Renderer(TemplatesSetting):
    form_template_name = "cmms/forms/form.html"
    field_template_name = "cmms/forms/field.html"


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class MomentInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


class MomentField(forms.DateTimeField):
    """The input shows whole minutes, so a time that was left alone keeps its stored seconds."""

    widget = MomentInput

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self.stored = getattr(getattr(form, "instance", None), field_name, None)
        return super().get_bound_field(form, field_name)

    def clean(self, value: Any) -> dt.datetime | None:
        stored = getattr(self, "stored", None)
        if stored and value == timezone.localtime(stored).strftime("%Y-%m-%dT%H:%M"):
            return stored
        return super().clean(value)


class FromToForm(forms.Form):
    """Keeps the fields `from` and `to`, where it has them, in order."""

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("from"), self.cleaned_data.get("to")
        if first and last and last < first:
            raise ValidationError({"to": _("The period ends before it starts.")})
        return self.cleaned_data
