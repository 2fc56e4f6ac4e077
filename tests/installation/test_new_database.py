import sqlite3
from contextlib import closing

import pytest
from django.db import connection

pytestmark = [pytest.mark.process, pytest.mark.django_db]


def schema(cursor):
    def rows(query, *arguments):
        return cursor.execute(query, arguments).fetchall()

    found = {"migrations": set(rows("SELECT app, name FROM django_migrations"))}
    for (table,) in rows("SELECT name FROM sqlite_master WHERE type = 'table'"):
        indexes = rows('SELECT name, "unique", partial FROM pragma_index_list(?)', table)
        found[table] = (
            set(rows('SELECT name, type, "notnull", pk FROM pragma_table_info(?)', table)),
            set(rows('SELECT "from", "table", "to" FROM pragma_foreign_key_list(?)', table)),
            sorted(
                repr((rows("SELECT name FROM pragma_index_info(?)", name), kind)) for name, *kind in indexes
            ),
        )
    return found


@pytest.mark.skipif(connection.vendor != "sqlite", reason="compares two SQLite files")
def test_a_new_database_is_the_one_that_the_migrations_make(program):
    program("adduser", "ana", "--role", "viewer")
    with (
        closing(sqlite3.connect(program.folder / "cmms.sqlite3")) as created,
        closing(sqlite3.connect(connection.settings_dict["NAME"])) as migrated,
    ):
        assert schema(created) == schema(migrated)
