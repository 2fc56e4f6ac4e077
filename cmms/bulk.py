"""Reading and writing many rows at once, on either database."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models

RECORDS_AT_ONCE = 2000
_SQLITE_CACHE_KILOBYTES = 100_000
_IDS_AT_ONCE = 10_000  # SQLite limits the parameters of one statement
_STORED_AS_THEY_ARE = (
    models.CharField,
    models.TextField,
    models.BooleanField,
    models.IntegerField,
    models.FloatField,
    models.DecimalField,
    models.ForeignKey,
)


def read_in_parts(records: models.QuerySet) -> Iterator[Any]:
    """In their order. `iterator` would have PostgreSQL's driver hold every row at once.

    A record is read when its turn comes, and left out if it no longer belongs.
    """
    ids = list(records.values_list("pk", flat=True))
    for first in range(0, len(ids), RECORDS_AT_ONCE):
        part = ids[first : first + RECORDS_AT_ONCE]
        found = {record.pk: record for record in records.filter(pk__in=part).order_by()}
        yield from (found[pk] for pk in part if pk in found)


def delete_rows(model: Any, ids: Sequence[int]) -> None:
    for first in range(0, len(ids), _IDS_AT_ONCE):
        model._base_manager.filter(pk__in=ids[first : first + _IDS_AT_ONCE]).delete()


def insert_rows(model: Any, records: Sequence[Any]) -> Iterable[int]:
    """Returns the new ids, in order. Call inside a transaction.

    Without bulk_create, which spends longer on compiling each value than the database on storing it.
    """
    if not records:
        return []
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    table = connection.ops.quote_name(model._meta.db_table)
    names = [connection.ops.quote_name(field.column) for field in fields]
    columns = [_prepared(field, records) for field in fields]
    store = _insert_into_sqlite if connection.vendor == "sqlite" else _copy_into_postgresql
    return store(table, names, columns)


def replace_rows(model: Any, records: Sequence[Any]) -> None:
    """Each record takes the place of the row with its key, or is added. Call inside a transaction."""
    if not records:
        return
    fields, quote = model._meta.concrete_fields, connection.ops.quote_name
    database = connections[DEFAULT_DB_ALIAS]
    names, key = [quote(field.column) for field in fields], quote(model._meta.pk.column)
    changes = ", ".join(f"{name} = excluded.{name}" for name in names if name != key)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(names)}) "
            f"VALUES ({', '.join(['%s'] * len(names))}) ON CONFLICT ({key}) DO UPDATE SET {changes}",
            [
                [field.get_db_prep_save(vars(each)[field.attname], database) for field in fields]
                for each in records
            ],
        )


def _insert_into_sqlite(table: str, names: list[str], columns: list[list[Any]]) -> Iterable[int]:
    with connection.cursor() as cursor:
        # The indexes of a long log outgrow the usual 2 MB, and each row would then go to the disk.
        cursor.execute(f"PRAGMA cache_size = -{_SQLITE_CACHE_KILOBYTES}")
        cursor.executemany(
            f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join(['%s'] * len(names))})",
            list(zip(*columns, strict=True)),
        )
        cursor.execute("SELECT last_insert_rowid()")
        last = cursor.fetchone()[0]
    # SQLite has one writer at a time, so the ids follow each other.
    return range(last - len(columns[0]) + 1, last + 1)


def _copy_into_postgresql(table: str, names: list[str], columns: list[list[Any]]) -> Iterable[int]:
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(
            "SELECT nextval(name) FROM pg_get_serial_sequence(%s, 'id') AS name, generate_series(1, %s)",
            [table, len(columns[0])],
        )
        ids = sorted(pk for (pk,) in cursor.fetchall())
        with cursor.copy(f"COPY {table} (id, {', '.join(names)}) FROM STDIN") as copy:
            for row in zip(ids, *columns, strict=True):
                copy.write_row(row)
    return ids


def _prepared(field: Any, records: Sequence[Any]) -> list[Any]:
    database = connections[DEFAULT_DB_ALIAS]
    if getattr(field, "auto_now_add", False) or getattr(field, "auto_now", False):
        return [field.get_db_prep_save(field.pre_save(records[0], True), database)] * len(records)
    column = field.attname
    values = [record.__dict__[column] for record in records]
    if isinstance(field, _STORED_AS_THEY_ARE):
        return values
    if isinstance(field, models.DateField) and database.features.supports_timezones:
        return values
    if isinstance(field, models.DateTimeField):
        zone = database.timezone
        return [value and str(value.astimezone(zone).replace(tzinfo=None)) for value in values]
    return [field.get_db_prep_save(value, database) for value in values]
