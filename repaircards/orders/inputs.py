"""The input of an API action that is more than a record's own fields."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cmms.api.inputs import Strict
from cmms.records.keys import find
from directories.models import Element


class Named(serializers.CharField):
    """A record that the caller may choose, by its key. An element is one of the context's `unit`."""

    def __init__(self, model: Any, required: bool = False) -> None:
        super().__init__(required=required, allow_null=not required, allow_blank=not required)
        self.model = model

    def run_validation(self, data: Any = serializers.empty) -> Any:
        key = super().run_validation(data)
        unit = self.context.get("unit") if self.model is Element else None
        return find(self.model, key, self.context["request"].user, unit) if key else None


@extend_schema_field(int)
class Numbered(Named):
    """For a record whose key is its id."""


class Input(Strict):
    @classmethod
    def read(cls, request: Any, **context: Any) -> dict[str, Any]:
        given = cls(data=request.data, context={"request": request, **context})
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)
