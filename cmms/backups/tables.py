"""A table's rows, out of either database and into either, a batch at a time."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from django.db import connection, models
from django.utils.translation import gettext as _

from cmms.backups import values

Row = list[Any]
BATCH_ROWS = 500


class Table:
    def __init__(self, model: Any) -> None:
        self.model = model
        self.name: str = model._meta.db_table
        self.fields = {
            field.column: field for field in model._meta.local_concrete_fields if not field.generated
        }
        self.key: str = model._meta.pk.column

    @property
    def is_backed_up(self) -> bool:
        """A session's key signs its holder in, so no copy of it leaves the server."""
        return self.model._meta.app_label != "sessions"

    def has_rows(self) -> bool:
        return self.model._base_manager.exists()

    def read(self, database: Any) -> Generator[list[Row], None, None]:
        """Batches of rows. `database` must be inside a transaction."""
        on_sqlite = database.vendor == "sqlite"
        # To SQLite +column is an expression, which the driver hands over unparsed.
        # Without the table's name, it would take a missing column's quoted name for a text.
        prefix = f"{'+' if on_sqlite else ''}{_quoted(self.name)}."
        columns = ", ".join(prefix + _quoted(column) for column in self.fields)
        readers = _by_position(values.reader(field, database.vendor) for field in self.fields.values())
        driver = database.connection
        with (
            database.wrap_database_errors,
            closing(driver.cursor() if on_sqlite else driver.cursor("rows")) as cursor,
        ):
            cursor.execute(f"SELECT {columns} FROM {_quoted(self.name)} ORDER BY {_quoted(self.key)}")
            while batch := cursor.fetchmany(BATCH_ROWS):
                yield [_converted(list(row), readers) for row in batch]

    def files(self, database: Any) -> Iterator[str]:
        """The uploads that the rows name."""
        for column, field in self.fields.items():
            if isinstance(field, models.FileField):
                with database.cursor() as cursor:
                    cursor.execute(f"SELECT {_quoted(column)} FROM {_quoted(self.name)}")
                    yield from (name for (name,) in cursor if name)

    def fill(self, columns: list[str], rows: Iterable[Row], misfit: Callable[[str], None]) -> None:
        """Fill the table, new in this transaction. `misfit` hears of each value that has to change."""
        fields, vendor = [self.fields[column] for column in columns], connection.vendor
        writers = _by_position(values.writer(field, vendor) for field in fields)
        limits = [(at, limit) for at, field in enumerate(fields) for limit in values.limits(field, vendor)]
        key_at = columns.index(self.key)

        def fitted(row: Row) -> Row:
            for at, limit in limits:
                if row[at] and (nearest := limit.nearest(row[at])) != row[at]:
                    place = {
                        "table": self.name,
                        "key": row[key_at],
                        "column": columns[at],
                        "cause": limit.cause,
                    }
                    misfit(_("%(table)s, row %(key)s, %(column)s: %(cause)s.") % place)
                    row[at] = nearest
            return _converted(row, writers)

        target = f"{_quoted(self.name)} ({', '.join(map(_quoted, columns))})"
        with connection.wrap_database_errors, closing(connection.connection.cursor()) as cursor:
            if vendor == "sqlite":
                marks = ", ".join("?" * len(columns))
                cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", map(fitted, rows))
            else:
                with cursor.copy(f"COPY {target} FROM STDIN (FREEZE)") as copy:
                    for row in rows:
                        copy.write_row(fitted(row))
                cursor.execute(f"ANALYZE {_quoted(self.name)}")

    def last_id(self, database: Any) -> int:
        """The highest id ever given out. The change history still names those of deleted rows."""
        if not self.model._meta.auto_field:
            return 0
        ask = partial(_one_value, database)
        if database.vendor == "sqlite":
            given = ask("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", self.name)
        else:
            sequence = ask("SELECT pg_get_serial_sequence(%s, %s)", _quoted(self.name), self.key)
            given = ask(f"SELECT CASE WHEN is_called THEN last_value END FROM {sequence}")
        return max(given or 0, ask(f"SELECT max({_quoted(self.key)}) FROM {_quoted(self.name)}") or 0)

    def continue_after(self, last_id: int) -> None:
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [self.name, last_id])
            else:
                arguments = [_quoted(self.name), self.key, last_id]
                cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", arguments)  # type: ignore[arg-type]


def tables_of(registry: Any) -> list[Table]:
    every = registry.get_models(include_auto_created=True)
    return [Table(model) for model in every if model._meta.managed and not model._meta.proxy]


def _quoted(name: str) -> str:
    return connection.ops.quote_name(name)


def _one_value(database: Any, query: str, *arguments: Any) -> Any:
    with database.cursor() as cursor:
        cursor.execute(query, arguments)
        return cursor.fetchone()[0]


def _by_position(converters: Iterable[values.Convert | None]) -> list[tuple[int, values.Convert]]:
    return [(at, convert) for at, convert in enumerate(converters) if convert]


def _converted(row: Row, converters: list[tuple[int, values.Convert]]) -> Row:
    for at, convert in converters:
        if row[at] is not None:
            row[at] = convert(row[at])
    return row
