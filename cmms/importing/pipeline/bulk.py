"""Inserting many validated records at once."""

from operator import attrgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.utils import timezone

from cmms.importing.journal import Journal
from cmms.models import Record

BATCH = 2000
_STORED_AS_THEY_ARE = (
    models.CharField,
    models.TextField,
    models.BooleanField,
    models.IntegerField,
    models.ForeignKey,
)


def insert(model: Any, records: list[Any], journal: Journal) -> None:
    if connection.vendor == "sqlite":
        ids = _insert_into_sqlite(model, records)
    else:
        ids = [record.pk for record in model._default_manager.bulk_create(records)]
    for run in journal.add_new(model, ids, in_bulk=True):
        if issubclass(model, Record):
            copy_to_history(model, run["first"], run["last"], "+", journal)


def _insert_into_sqlite(model: Any, records: list[Any]) -> list[int]:
    """One prepared statement, where bulk_create would compile another for every 70 rows."""
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    names = ", ".join(connection.ops.quote_name(field.column) for field in fields)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {connection.ops.quote_name(model._meta.db_table)} ({names}) "
            f"VALUES ({', '.join(['%s'] * len(fields))})",
            list(zip(*(_prepared(field, records) for field in fields), strict=True)),
        )
        cursor.execute("SELECT last_insert_rowid()")
        last = cursor.fetchone()[0]
    # SQLite has one writer at a time, so the ids follow each other.
    return list(range(last - len(records) + 1, last + 1))


def _prepared(field: Any, records: list[Any]) -> list[Any]:
    database = connections[DEFAULT_DB_ALIAS]
    if getattr(field, "auto_now_add", False) or getattr(field, "auto_now", False):
        return [field.get_db_prep_save(field.pre_save(records[0], True), database)] * len(records)
    values = map(attrgetter(field.attname), records)
    if isinstance(field, _STORED_AS_THEY_ARE):
        return list(values)
    return [field.get_db_prep_save(value, database) for value in values]


def copy_to_history(model: Any, first: int, last: int, event: str, journal: Journal) -> None:
    """Inside the database, since building a history object for each record would double the time."""
    history, quote = model.history.model, connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in history.tracked_fields)
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {quote(history._meta.db_table)} "
            f"({columns}, history_date, history_type, history_change_reason, history_user_id) "
            f"SELECT {columns}, %s, %s, %s, CAST(%s AS BIGINT) FROM {quote(model._meta.db_table)} "
            "WHERE id BETWEEN %s AND %s",
            [now, event, journal.reason, getattr(journal.user, "pk", None), first, last],
        )
