"""A fix is planned, shown, and carried out only as it was shown."""

import hashlib
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.health.findings import Change, Check, Edit
from calculations.health.selection import Selection
from calculations.health.survey import Row
from calculations.health.writing import Stale, write
from cmms.web.display import as_text
from directories.models import Element
from repaircards.models import Card


class Fix:
    def __init__(self, check: Check, selection: Selection, options: Mapping[str, Any]) -> None:
        form = check.options(options, user=selection.user)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        self.check, self.selection = check, selection
        survey = selection.survey
        self.changes = [check.fix(each, form.cleaned_data, survey) for each in selection.findings(check)]
        self.possible = [change for change in self.changes if not change.refusal]
        self.refused = len(self.changes) - len(self.possible)

    @cached_property
    def digest(self) -> str:
        """Differs if anything that the preview showed has changed."""
        digest = hashlib.sha256(self.check.name.encode())
        for change in self.possible:
            records = [*(edit.record for edit in change.edits), *change.absorbed]
            values = [(name, str(value)) for edit in change.edits for name, value in edit.values.items()]
            digest.update(repr(([(record.id, record.version) for record in records], values)).encode())
        return digest.hexdigest()

    @cached_property
    def assigned(self) -> list[tuple[Any, int]]:
        """Each element and failure type that cards would get, with how many, commonest first."""
        values = (
            value for change in self.possible for edit in change.edits for value in edit.values.values()
        )
        records = [value for value in values if isinstance(value, Model)]
        by_identity = {id(record): record for record in records}  # a new element cannot be hashed
        return [(by_identity[key], count) for key, count in Counter(map(id, records)).most_common()]

    @property
    def new_elements(self) -> list[Element]:
        return [record for record, _count in self.assigned if record.pk is None]

    @transaction.atomic
    def apply(self, digest: str) -> None:
        if digest != self.digest:
            raise Stale
        write(self.possible, self.new_elements, self.selection.user, str(self.check.reason))


def in_words(change: Change) -> list[str]:
    if change.refusal:
        return []
    lines = [line for edit in change.edits for line in _edit_in_words(edit, len(change.edits) > 1)]
    if change.absorbed:
        said = {
            "kept": change.edits[0].record.id,
            "others": ", ".join(str(card.id) for card in change.absorbed),
        }
        lines.insert(0, _("Card %(kept)s takes in %(others)s.") % said)
    return lines


def _edit_in_words(edit: Edit, name_the_card: bool) -> list[str]:
    is_card = isinstance(edit.record, Row)
    model: Any = Card if is_card else type(edit.record)
    lines = []
    for name, value in edit.values.items():
        field = model._meta.get_field(name)
        shown = dict(field.flatchoices)[value] if field.choices else as_text(value)
        said = {"field": capfirst(field.verbose_name), "value": shown, "card": edit.record.id}
        wording = (
            _("Card %(card)s · %(field)s: %(value)s") if is_card and name_the_card else "%(field)s: %(value)s"
        )
        lines.append(wording % said)
    return lines
