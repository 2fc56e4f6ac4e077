"""A type of record as the import sees it: the fields that a column can fill."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from rest_framework import serializers

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.serializers import serializer_for
from cmms.importing.rules import ImportRules, rules_for, words
from cmms.records.exports import is_numbered
from cmms.records.types import RecordType, record_types
from cmms.tables import fold
from cmms.text import Text


def squeezed(text: object) -> str:
    """So that "Bsc start date" and "BscStartDate" are one word."""
    return fold(str(text)).replace(" ", "")


class ListOfText(models.JSONField):
    """In a cell as a JSON list, or with commas or semicolons between the items."""


@dataclass(frozen=True)
class Slot:
    name: str
    label: Text
    field: Any
    is_extra: bool = False

    @property
    def required(self) -> bool:
        return not (self.is_extra or self.field.blank or self.field.has_default())


class Target:
    def __init__(self, record_type: RecordType) -> None:
        self.record_type, self.name, self.model = record_type, record_type.name, record_type.model
        self.rules = rules_for(record_type)

    @cached_property
    def slots(self) -> dict[str, Slot]:
        names = (
            *self.record_type.fields,
            *self.rules.also,
            *(["id"] if is_numbered(self.record_type) else []),
        )
        slots = {name: Slot(name, self.record_type.label(name), self._field(name)) for name in names}
        extras = dict(self.rules.extras)
        for slot in slots.values():
            if slot.required and (related := rules_of(slot.field.related_model)):
                extras |= related.placed_by
        for name, field in extras.items():
            slots.setdefault(name, Slot(name, capfirst(field.verbose_name), field, is_extra=True))
        return slots

    def _field(self, name: str) -> Any:
        if name == "id":
            return models.IntegerField(blank=True)
        if field := self.record_type.model_field(name):
            return field
        # A property with a setter, which the API describes.
        return ListOfText(blank=True) if name in self.lists else models.TextField(blank=True)

    @cached_property
    def lists(self) -> set[str]:
        """The fields that the API and JSON exports write as a list."""
        fields = serializer_for(self.record_type)().fields
        return {name for name, field in fields.items() if isinstance(field, serializers.ListField)}

    @cached_property
    def reference(self) -> str:
        """The field that may tell which record a row means, where no key does."""
        return "" if self.identity else next((name for name in ("id", "reference") if name in self.slots), "")

    @cached_property
    def identity(self) -> tuple[str, ...]:
        """The fields that name a record, or none where only content tells records apart."""
        meta = self.model._meta
        candidates = [
            self.rules.identity,
            *((field.name,) for field in meta.fields if field.unique and not field.blank),
            *(constraint.fields for constraint in meta.total_unique_constraints),
            *meta.unique_together,
            (self.model.key_field,) if self.model.key_field != "id" else (),
        ]
        return next((tuple(names) for names in candidates if names and set(names) <= set(self.slots)), ())

    @property
    def indispensable(self) -> list[Slot]:
        """Without these no row can be read. A file that only updates records needs just their keys."""
        return [self.slots[name] for name in self.identity or self.slots if self.slots[name].required]

    def headings_of(self, slot: Slot) -> list[str]:
        """What this field's column may be called, likeliest first."""
        related = rules_of(slot.field.related_model) if slot.field.related_model is not self.model else None
        others = f"{self.rules.headings.get(slot.name, '')},{related.called if related else ''}"
        return [slot.name, str(slot.label), *words(others)]

    def meanings(self, slot: Slot) -> dict[str, Any]:
        """The choice that each squeezed value, label or synonym stands for."""
        choices = slot.field.flatchoices
        synonyms = self.rules.synonyms.get(slot.name, {})
        return (
            {squeezed(word): value for value, listed in synonyms.items() for word in words(listed)}
            | {squeezed(str(label).partition(":")[0]): value for value, label in choices}
            | {squeezed(label): value for value, label in choices}
            | {squeezed(value): value for value, _label in choices}
        )


@cache
def _all_targets() -> dict[str, Target]:
    editable = (Target(each) for each in record_types().values() if each.write and _is_tabular(each))
    return {target.name: target for target in editable if target.rules.importable}


def _is_tabular(record_type: RecordType) -> bool:
    """A record that is mainly a file cannot come from a row."""
    fields = record_type.model._meta.fields
    return not any(isinstance(field, models.FileField) and not field.blank for field in fields)


def targets(user: User | None = None) -> dict[str, Target]:
    """What this person may import. None is the command line."""
    return {
        name: target
        for name, target in _all_targets().items()
        if user is None or (user.can(Ability.PLAN) and user.can(target.record_type.write))
    }


def target_named(name: str, user: User | None) -> Target:
    allowed = targets(user)
    if name not in allowed:
        message = _("“%(what)s” is not something that you can import. Choose from: %(names)s.")
        raise ValidationError(message % {"what": name, "names": ", ".join(allowed)})
    return allowed[name]


def target_of(model: Any) -> Target | None:
    return next((target for target in _all_targets().values() if target.model is model), None)


def rules_of(model: Any) -> ImportRules | None:
    target = target_of(model)
    return target.rules if target else None
