"""Quick ways to make and check the records of a long file, where Django's own would take half the time."""

from collections.abc import Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.base import ModelState

# The parsers give these their final type, so of `Field.clean` only the choices and validators remain.
_PARSED_FULLY = (
    models.CharField,
    models.TextField,
    models.BooleanField,
    models.DateField,
    models.DecimalField,
    models.FloatField,
    models.IntegerField,
)


class Mould:
    """Makes what `model(**defaults | values)` would, by copying one blank record."""

    def __init__(self, model: Any, defaults: Mapping[str, Any]) -> None:
        self.model, self.defaults = model, defaults
        fields = model._meta.concrete_fields
        self._blank = vars(model(**defaults))
        self._names = {field.name for field in fields if not field.one_to_one}
        self._relations = [(field.name, field.attname) for field in fields if field.is_relation]
        self._made_afresh = [
            field
            for field in fields
            if field.has_default() and callable(field.default) and field.name not in defaults
        ]

    def __call__(self, values: dict[str, Any]) -> Any:
        if not self._names.issuperset(values):
            return self.model(**{**self.defaults, **values})
        attributes = self._blank | values
        state = attributes["_state"] = ModelState()
        related = state.fields_cache = {}
        for name, column in self._relations:
            if name in values:
                related[name] = attributes.pop(name)
                attributes[column] = related[name].pk
        for field in self._made_afresh:
            if field.name not in values:
                attributes[field.attname] = field.get_default()
        record = object.__new__(self.model)
        record.__dict__ = attributes
        return record


class FieldCheck:
    """Refuses what `clean_fields` would, and leaves the wording of a refusal to it."""

    def __init__(self, model: Any, exclude: Collection[str]) -> None:
        self.exclude = exclude
        fields = [field for field in model._meta.fields if field.name not in exclude]
        self._is_quick = all(isinstance(field, _PARSED_FULLY) for field in fields)
        self._rules = [
            (field.attname, field.blank, dict(field.flatchoices), field.validators) for field in fields
        ]

    def __call__(self, record: Any) -> None:
        if not (self._is_quick and self._passes(vars(record))):
            record.clean_fields(self.exclude)

    def _passes(self, attributes: dict[str, Any]) -> bool:
        try:
            for name, may_be_blank, choices, validators in self._rules:
                value = attributes[name]
                if value is None or value == "":
                    if not may_be_blank:
                        return False
                elif choices and value not in choices:
                    return False
                else:
                    for validator in validators:
                        validator(value)
        except ValidationError:
            return False
        return True
