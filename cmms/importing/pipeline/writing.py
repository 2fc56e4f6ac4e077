"""Adding and changing records."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db import connection

from cmms.importing.journal import Journal, linked_ids, written_in_bulk
from cmms.importing.pipeline import bulk
from cmms.importing.pipeline.building import Draft
from cmms.importing.pipeline.identity import comparable
from cmms.importing.pipeline.relations import Directory
from cmms.importing.report import shown
from cmms.importing.targets import Target


class Change(NamedTuple):
    name: str
    old: Any
    new: Any


def apply(target: Target, draft: Draft, record: Any, validate: bool) -> list[Change]:
    """Put a row's cells on a stored record, without saving it."""
    fixed = (*target.identity, target.reference, *target.rules.also)
    before = {name: getattr(record, name) for name in draft.values if name not in fixed}

    def changes() -> list[Change]:
        now = (Change(name, old, getattr(record, name)) for name, old in before.items())
        return [change for change in now if _exact(change.old) != _exact(change.new)]

    for name in before:
        setattr(record, name, draft.values[name])
    if validate and changes():
        record.full_clean()
    return changes() + [
        Change(name, list(getattr(record, name).all()), linked)
        for name, linked in draft.links.items()
        if linked_ids(record, name) != sorted({each.pk for each in linked})
    ]


def _exact(value: Any) -> Any:
    """Unlike in a match, a corrected capital letter counts."""
    return value.split() if isinstance(value, str) else comparable(value)


def described(changes: list[Change]) -> str:
    def quoted(value: Any) -> str:
        return f"“{text}”" if (text := shown(value)) else "–"

    return "; ".join(f"{name}: {quoted(old)} → {quoted(new)}" for name, old, new in changes)


class Writer:
    def __init__(self, target: Target, journal: Journal, directory: Directory) -> None:
        self.target, self.journal, self.directory = target, journal, directory
        self.is_in_vain = False  # the transaction will be rolled back
        self._unsaved: list[Any] = []
        self._has_inserted = False

    def add(self, record: Any) -> None:
        self._unsaved.append(record)

    def insert_if_full(self) -> None:
        if len(self._unsaved) >= bulk.BATCH:
            self.insert()

    def insert(self) -> None:
        if self._unsaved and not (self.is_in_vain and self.target.rules.stand_alone):
            bulk.insert(self.target.model, self._unsaved, self.journal)
            self._has_inserted = True
        self._unsaved = []

    def finish(self) -> None:
        self.insert()
        if self._has_inserted:
            written_in_bulk.send(self.target.model)

    def save(self, record: Any, links: dict[str, list[Any]], changes: Iterable[Change] = ()) -> None:
        if record._state.adding and record.pk:
            _reserve_number(record)
        if self.target.rules.stand_alone:
            record.save()
        else:
            self.target.record_type.save(record, self.journal.user)
        # The journal sees a record's own columns by itself, and nothing else.
        for name, old, new in changes:
            if not self.target.record_type.model_field(name):
                self.journal.add_change(record, {name: old}, {name: getattr(record, name, new)})
        for name, linked in links.items():
            before = linked_ids(record, name)
            getattr(record, name).set(linked)
            self.journal.add_change(record, {name: before}, {name: linked_ids(record, name)})
        self.directory.remember(record)


def _reserve_number(record: Any) -> None:
    """PostgreSQL would otherwise hand out, later, the id that this record brings."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT setval(name, GREATEST(%s, pg_sequence_last_value(name))) "
                "FROM CAST(pg_get_serial_sequence(%s, 'id') AS regclass) AS name",
                [record.pk, record._meta.db_table],
            )
