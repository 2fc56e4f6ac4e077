"""The form of a record."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.records.keys import find
from cmms.records.pickers import KeyField
from cmms.records.types import RecordType, record_type_of
from cmms.text import Text
from cmms.web.forms import DayInput, MomentField


def _form_field(field: models.Field, **options: Any) -> forms.Field | None:
    if field.choices:
        options["choices"] = field.get_choices(field.blank or not field.has_default(), [("", "")])
    elif isinstance(field, models.DateTimeField):
        options["form_class"] = MomentField
    elif isinstance(field, models.DateField):
        options["widget"] = DayInput
    elif isinstance(field, models.TextField):
        options["widget"] = forms.Textarea({"rows": 3})
    return field.formfield(**options)


class RecordForm(forms.ModelForm):
    """Relations are picked by key, within what the user may see."""

    blanks = {"element": _("Whole unit")}  # what choosing nothing means
    sections: Mapping[Text, tuple[str, ...]] = {}

    class Meta:
        formfield_callback = _form_field

    def __init__(self, *args: Any, user: User | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        given = kwargs.get("initial") or {}
        relations = [field for field in self.instance._meta.fields if field.is_relation]
        for field in relations:
            if field.name in self.fields and field.name not in given:
                self.initial[field.name] = getattr(self.instance, field.name, None)
        for field in relations:
            if isinstance(plain := self.fields.get(field.name), forms.ModelChoiceField):
                follows = self.instance.narrowed_by.get(field.name, "")
                self.fields[field.name] = KeyField(
                    field.related_model,
                    user,
                    follows=follows,
                    owner=self._owner(follows) if follows else None,
                    current=getattr(self.instance, field.name, None),
                    blank=self.blanks.get(field.name, "") if field.blank else "",
                    required=plain.required,
                    label=plain.label,
                    help_text=plain.help_text,
                )
                if follows in self.fields:
                    owner_type = record_type_of(self.instance._meta.get_field(follows).related_model)
                    self.fields[field.name].widget.attrs["data-owner-type"] = owner_type.name
        if not self.instance._state.adding and hasattr(self.instance, "version"):
            self.fields["version"] = forms.IntegerField(
                widget=forms.HiddenInput, initial=self.instance.version, min_value=0, max_value=2**31 - 2
            )

    def fields_by_section(self) -> list[tuple[Text, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.sections.items()]

    def _owner(self, name: str) -> Any:
        if name not in self.fields:
            return getattr(self.instance, name, None)
        value = self[name].value() if self.is_bound else self.initial.get(name)
        if not value or isinstance(value, models.Model):
            return value or None
        try:
            return find(self.instance._meta.get_field(name).related_model, value, self.user)
        except ValidationError:
            return None  # its own field reports it

    def clean(self) -> dict[str, Any] | None:
        if "version" in self.cleaned_data:
            self.instance.version = self.cleaned_data["version"]
        return super().clean()

    def add_error(self, field: str | None, error: Any) -> None:
        """A problem with a field that this form leaves out is shown at its top."""
        if field is None and hasattr(error, "error_dict"):
            for name, errors in error.error_dict.items():
                super().add_error(name if name in self.fields else None, errors)
        else:
            super().add_error(field, error)


@cache
def form_for(record_type: RecordType) -> type[RecordForm]:
    attributes = {"sections": record_type.sections}
    return record_type.form or record_type.subclass(RecordForm, attributes, fields=record_type.fields)
