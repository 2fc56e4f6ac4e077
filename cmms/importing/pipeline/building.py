"""From a row's values to a validated record."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from cmms.importing.pipeline.relations import Directory, same_key
from cmms.importing.pipeline.shortcuts import FieldCheck, Mould
from cmms.importing.targets import Target
from cmms.tables.text import is_null


class Draft(NamedTuple):
    line: int
    record: Any
    values: dict[str, Any]  # what the row gives, with records in place of keys
    links: dict[str, list[Any]]  # the same for many-to-many fields
    may_write: bool


class NeedsSavepoint(Exception):
    """The row writes before it is known to be good, so it is read again where that can be rolled back."""


class Builder:
    def __init__(self, target: Target, names: Collection[str], directory: Directory) -> None:
        self.target, self.directory = target, directory
        slots = [target.slots[name] for name in names]
        self.narrowed_by = getattr(target.model, "narrowed_by", {})
        self.extras = [slot.name for slot in slots if slot.is_extra]
        # A narrowed relation is looked up after the one that it follows.
        self.relations = sorted(
            (slot for slot in slots if slot.field.is_relation), key=lambda slot: slot.name in self.narrowed_by
        )
        self.required = [slot.name for slot in target.slots.values() if slot.required]
        filled = {*names, *(name for extra in self.extras for name in target.rules.filled_by(extra))}
        checked_elsewhere = {
            field.name for field in target.model._meta.fields if field.is_relation or field.name not in filled
        }
        self.check_fields = FieldCheck(target.model, checked_elsewhere)
        # An empty cell means "none" where that is allowed, and the default where it is not.
        blanks = {
            slot.name: None if slot.field.null else ""
            for slot in slots
            if slot.field.has_default()
            and (slot.field.null or (slot.field.blank and isinstance(slot.field, models.CharField)))
        } | dict(target.rules.defaults)
        self.make: Callable[[dict[str, Any]], Any] = (
            Mould(target.model, blanks)
            if target.rules.in_bulk
            else lambda values: target.model(**(blanks | values))
        )
        self.clean_in_bulk = target.rules.bulk_cleaner()
        self.keys_in_file: set[str] = set()

    def draft(self, line: int, row: dict[str, Any], may_write: bool) -> Draft:
        values = {name: value for name, value in row.items() if value is not None}
        extras = {name: values.pop(name) for name in self.extras if name in values}
        links, problems = {}, {}
        for slot in self.relations:
            if slot.name not in values:
                continue
            key, model = values.pop(slot.name), slot.field.related_model
            narrowing = self.narrowed_by.get(slot.name, "")
            owner = values.get(narrowing)
            if narrowing and owner is None and narrowing in self.required:
                continue  # the row is refused for that
            try:
                if slot.field.many_to_many:
                    links[slot.name] = [self._find(model, each, None, extras, may_write) for each in key]
                elif found := self.directory.get(model, key, owner):
                    values[slot.name] = found
                elif not is_null(key):
                    values[slot.name] = self._find(model, key, owner, extras, may_write)
            except ValidationError as refusal:
                problems[slot.name] = refusal.messages
        if problems:
            raise ValidationError(problems)
        self.target.rules.adjust(values, extras)
        return Draft(line, self.make(values), values, links, may_write)

    def _find(self, model: Any, key: str, owner: Any, extras: dict[str, Any], may_write: bool) -> Any:
        if found := self.directory.get(model, key, owner):
            return found
        if model is self.target.model and same_key(key) in self.keys_in_file:
            message = _("The row of “%(key)s” was rejected, or leads back to this one.")
            raise ValidationError(message % {"key": key})
        if not may_write and self.directory.may_create(model):
            raise NeedsSavepoint
        return self.directory.find(model, key, owner, extras)

    def validate_new(self, draft: Draft) -> bool:
        """Whether the record may be inserted in bulk."""
        if empty := [name for name in self.required if name not in draft.values and name not in draft.links]:
            raise ValidationError(
                {name: _("A value for %(field)s is needed.") % {"field": name} for name in empty}
            )
        if self.target.rules.in_bulk and not draft.links and draft.record.pk is None:
            # What full_clean does, less the defaults, and the queries that were answered in memory.
            self.check_fields(draft.record)
            if self.clean_in_bulk(draft.record):
                return True
        if not draft.may_write:
            raise NeedsSavepoint
        draft.record.full_clean()
        return False
