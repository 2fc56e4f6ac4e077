"""A record in the API: relations by key, and the model's own validation."""

from decimal import Decimal
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from rest_framework import serializers

from cmms.api.inputs import Strict
from cmms.records.keys import find
from cmms.records.types import RecordType


class Key(serializers.CharField):
    """A related record's code, serial or name."""

    def to_representation(self, value: Any) -> Any:
        return value.key


class NumberKey(serializers.IntegerField):
    """A related record that has no code goes by its id."""

    def to_representation(self, value: Any) -> Any:
        return value.key


class RoundedDecimal(serializers.DecimalField):
    """Scripts send computed floats, such as 12.345 or 0.30000000000000004."""

    def validate_precision(self, value: Decimal) -> Decimal:
        fits = value.adjusted() < (self.max_digits or 0)
        return super().validate_precision(round(value, self.decimal_places or 0) if fits else value)


class RecordSerializer(Strict, serializers.ModelSerializer):
    def build_relational_field(self, field_name: str, relation_info: Any) -> tuple[Any, dict[str, Any]]:
        field = relation_info.model_field
        options = {"required": False, "allow_null": True} if field.blank else {"allow_null": field.null}
        if relation_info.related_model.key_field == "id":
            return NumberKey, options
        return Key, options | {"allow_blank": field.blank}

    def build_standard_field(self, field_name: str, model_field: Any) -> tuple[Any, dict[str, Any]]:
        field_class, options = super().build_standard_field(field_name, model_field)
        if field_name == "version":
            return field_class, {"required": False, "min_value": 0, "max_value": 2**31 - 2}
        # A null for optional text means that there is none.
        if isinstance(model_field, models.CharField | models.TextField) and model_field.blank:
            options["allow_null"] = True
        return RoundedDecimal if field_class is serializers.DecimalField else field_class, options

    def include_extra_kwargs(self, kwargs: Any, extra_kwargs: Any) -> Any:
        # DRF drops these from a computed field, and the schema would then deny that it can be empty.
        empty = {name: kwargs[name] for name in ("allow_null", "allow_blank") if name in kwargs}
        return {**super().include_extra_kwargs(kwargs, extra_kwargs), **empty}

    def get_validators(self) -> list[Any]:
        return []  # `build` runs the model's, once relations are resolved

    def get_uniqueness_extra_kwargs(self, names: Any, declared: Any, extra_kwargs: Any) -> tuple[Any, Any]:
        return extra_kwargs, {}

    def build(self) -> Any:
        """The validated record, with the input applied and not yet saved."""
        self.is_valid(raise_exception=True)
        model: Any = self.Meta.model
        record = self.instance or model()
        # A narrowed relation is resolved after the one that it follows.
        for name in sorted(self.validated_data, key=lambda name: name in record.narrowed_by):
            setattr(record, name, self._resolved(record, name, self.validated_data[name]))
        record.full_clean()
        return record

    def _resolved(self, record: Any, name: str, value: Any) -> Any:
        field = record._meta.get_field(name)
        if not field.is_relation:
            return "" if value is None and not field.null else value
        if value in (None, ""):
            return None
        owner = getattr(record, record.narrowed_by[name], None) if name in record.narrowed_by else None
        user, current = self.context["request"].user, getattr(record, name, None)
        try:
            return find(field.related_model, value, user, owner, current)
        except ValidationError as refusal:
            raise ValidationError({name: refusal.messages}) from refusal


@cache
def serializer_for(record_type: RecordType) -> type[RecordSerializer]:
    version = ["version"] if record_type.model_field("version") else []
    fields = ["id", *record_type.fields, *record_type.computed, *version]
    base = record_type.serializer or RecordSerializer
    name = record_type.model.__name__
    return record_type.subclass(base, {}, fields=fields, read_only_fields=record_type.computed, ref_name=name)
