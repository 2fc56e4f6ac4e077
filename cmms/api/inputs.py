"""What the inputs of all routes share. A refusal stays short, however much is wrong."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cmms.api.parsing import flaw_of, too_deep

PROBLEMS_SHOWN = 10


class Strict(serializers.Serializer):
    # A misspelt optional field would give a wrong answer silently. (The schema would repeat a docstring.)
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            message = _("Unknown field. The fields are: %(names)s.") % {"names": ", ".join(self.fields)}
            raise serializers.ValidationError({key: [message] for key in unknown[:PROBLEMS_SHOWN]})
        return super().to_internal_value(data)


class Items(serializers.ListField):
    """Checks its length before its items, and stops at the first few wrong ones."""

    def run_child_validation(self, data: Any) -> list[Any]:
        if self.max_length is not None and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        values: list[Any] = []
        problems: Any = {}
        for index, item in enumerate(data):
            try:
                values.append(self.child.run_validation(item))
            except serializers.ValidationError as refusal:
                problems[index] = refusal.detail
                if len(problems) == PROBLEMS_SHOWN:
                    break
        if problems:
            raise serializers.ValidationError(problems)
        return values


@extend_schema_field({"oneOf": [{"type": "boolean"}, {"type": "integer", "enum": [0, 1]}]})
class Bit(serializers.BooleanField):
    pass


class Json(serializers.JSONField):
    """In a multipart request it comes as text, which the JSON parser has not seen."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            value = super().to_internal_value(data)
        except RecursionError as problem:
            raise serializers.ValidationError(too_deep()) from problem
        if flaw := flaw_of(value):
            raise serializers.ValidationError(flaw)
        return value
