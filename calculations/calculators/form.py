"""A calculator's browser form, derived from its declared inputs."""

import json
import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.forms.fields import InvalidJSONInput
from django.utils.translation import gettext as _
from rest_framework import serializers

from calculations.calculators.allowance import SECONDS_PER_REQUEST
from calculations.calculators.registry import Calculator, Data
from cmms.api.parsing import flaw_of, too_deep

_SCALARS = (serializers.FloatField, serializers.IntegerField, serializers.BooleanField)


class NumberList(forms.CharField):
    """Typed, or pasted from a spreadsheet's column."""

    widget = forms.Textarea({"rows": 2})

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(json.dumps, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value) or ""
        if doubtful := re.search(r"\S*\d,\d\S*", text):
            message = _(
                "“%(text)s” could be one number or more. Use a decimal point, and spaces between numbers."
            )
            raise forms.ValidationError(message % {"text": doubtful[0][:30]})
        return [None if word == "null" else word for word in re.split(r"[\s,;]+", text) if word]


class JsonText(forms.JSONField):
    def to_python(self, value: Any) -> Any:
        try:
            parsed = super().to_python(value)
        except RecursionError as problem:
            raise forms.ValidationError(too_deep()) from problem
        except ValueError as problem:  # an integer of thousands of digits
            raise forms.ValidationError(self.error_messages["invalid"]) from problem
        if flaw := flaw_of(parsed):
            raise forms.ValidationError(flaw)
        return parsed

    def bound_data(self, data: Any, initial: Any) -> Any:
        return InvalidJSONInput(data or "")  # shown again as it was typed


def _form_field(field: serializers.Field) -> forms.Field:
    options: dict[str, Any] = {"label": field.label, "help_text": field.help_text or "", "required": False}
    if isinstance(field, serializers.ChoiceField):
        return forms.ChoiceField(choices=list(field.choices.items()), **options)
    if isinstance(field, serializers.BooleanField):
        return forms.BooleanField(**options)
    if isinstance(field, (*_SCALARS, serializers.CharField)):
        return forms.CharField(**options)
    if isinstance(field, serializers.ListField) and isinstance(field.child, _SCALARS):
        return NumberList(**options)
    options["help_text"] = f"{options['help_text']} {_('Written as JSON.')}".strip()
    return JsonText(widget=forms.Textarea({"rows": 4}), **options)


def _leaves(serializer: serializers.Serializer, path: str = "") -> Iterator[tuple[str, serializers.Field]]:
    for name, field in serializer.fields.items():
        if isinstance(field, serializers.Serializer):
            yield from _leaves(field, f"{path}{name}.")
        else:
            yield path + name, field


def flat_errors(detail: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each message with the dotted path of its field; items of lists count from 1."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            step = "" if key == "non_field_errors" else str(key + 1 if isinstance(key, int) else key)
            yield from flat_errors(inner, ".".join(filter(None, (path, step))))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from flat_errors(inner if isinstance(inner, str) else {index: inner}, path)
    else:
        yield path, str(detail)


class CalculatorForm(forms.Form):
    def __init__(self, calculator: Calculator, data: Any = None) -> None:
        super().__init__(data)
        self.calculator = calculator
        self.result: Any = None
        for path, field in _leaves(calculator.inputs()):
            self.fields[path] = _form_field(field)
            example: Any = calculator.example
            for step in path.split("."):
                example = (example or {}).get(step)
            has_default = isinstance(field.default, str | int | float)
            self.initial[path] = field.default if example is None and has_default else example

    def clean(self) -> None:
        if self.errors:
            return
        inputs: Data = {}
        for path, value in self.cleaned_data.items():
            if value not in (None, "", []):
                *parents, name = path.split(".")
                holder = inputs
                for parent in parents:
                    holder = holder.setdefault(parent, {})
                holder[name] = value
        try:
            self.result = self.calculator.run(inputs, SECONDS_PER_REQUEST)
        except serializers.ValidationError as refusal:
            for path, message in flat_errors(refusal.detail):
                field = next((name for name in self.fields if f"{path}.".startswith(f"{name}.")), None)
                rest = path.removeprefix(field or "").lstrip(".")
                self.add_error(field, f"{rest}: {message}" if rest else message)
