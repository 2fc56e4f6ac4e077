"""A record's change history, in words."""

import datetime as dt
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django.utils.text import capfirst
from simple_history.models import DeletedObject

from cmms.text import Text

SHOWN = 50


@dataclass(frozen=True)
class Change:
    label: Text
    old: Any
    new: Any


@dataclass(frozen=True)
class Entry:
    at: dt.datetime
    by: Any
    created: bool
    reason: str
    changes: list[Change]


def history_of(record: Any, limit: int = SHOWN) -> list[Entry]:
    """Newest first."""
    versions = list(record.history.select_related("history_user")[: limit + 1])
    return [
        Entry(
            at=version.history_date,
            by=version.history_user,
            created=version.history_type == "+",
            reason=version.history_change_reason or "",
            changes=_changes(record, version, previous) if previous else [],
        )
        for version, previous in zip_longest(versions[:limit], versions[1:])
    ]


def _changes(record: Any, version: Any, previous: Any) -> list[Change]:
    changes = []
    for change in version.diff_against(previous, foreign_keys_are_objs=True).changes:
        field = record._meta.get_field(change.field)
        words = dict(field.flatchoices)
        old, new = (_shown(value, words) for value in (change.old, change.new))
        changes.append(Change(capfirst(field.verbose_name), old, new))
    return changes


def _shown(value: Any, words: dict[Any, Any]) -> Any:
    if isinstance(value, DeletedObject) and value.pk is None:  # how the library gives an empty relation
        return None
    return words.get(value, value) if words else value
