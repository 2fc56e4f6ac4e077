"""Inserting many validated records at once."""

from typing import Any

from django.db import connection
from django.utils import timezone

from cmms.bulk import insert_rows
from cmms.importing.journal import Journal
from cmms.models import Record

BATCH = 2000


def insert(model: Any, records: list[Any], journal: Journal) -> None:
    for run in journal.add_new(model, insert_rows(model, records), in_bulk=True):
        if issubclass(model, Record):
            copy_to_history(model, run["first"], run["last"], "+", journal)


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
