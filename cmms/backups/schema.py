"""The tables of this release or an earlier one, and the way from the earlier to this."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils.translation import gettext as _

from cmms.backups.tables import Table, tables_of

Migrations = frozenset[tuple[str, str]]


def applied_migrations(database: Any = connection) -> Migrations:
    return frozenset(MigrationRecorder(database).applied_migrations())


def pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def unknown_migration(migrations: Migrations) -> str:
    """The name of one that only a newer release has, if there is any."""
    known = MigrationLoader(None).disk_migrations
    replaced = {key for migration in known.values() for key in migration.replaces}
    return min((".".join(key) for key in migrations - set(known) - replaced), default="")


def refuse_newer_database() -> None:
    if name := unknown_migration(applied_migrations()):
        message = _(
            "The database belongs to a newer release than this one (it has the migration %(name)s). "
            "Install that release again, or go back with `cmms restore` and a backup from before the upgrade."
        )
        raise ValidationError(message % {"name": name})


@dataclass(frozen=True)
class Schema:
    migrations: Migrations
    registry: Any  # the models as those migrations leave them

    @classmethod
    def latest(cls) -> "Schema":
        return cls(frozenset(MigrationLoader(None).disk_migrations), apps)

    @classmethod
    def after(cls, migrations: Migrations) -> "Schema":
        loader = MigrationLoader(None)
        if migrations >= set(loader.graph.nodes):
            return cls(migrations, apps)
        nodes: Any = sorted(migrations & set(loader.graph.nodes))
        return cls(migrations, loader.project_state(nodes).apps)

    @property
    def tables(self) -> list[Table]:
        return tables_of(self.registry)

    def has_rows(self) -> bool:
        return any(table.has_rows() for table in self.tables)

    @contextmanager
    def created(self) -> Iterator[None]:
        """Straight from the models, many times faster than replaying migrations. A test compares the two.

        Indexes and foreign keys follow the block, so that it can fill the tables quickly and in any order.
        """
        recorder = MigrationRecorder(connection)
        with connection.schema_editor(atomic=False) as editor:
            for table in self.tables:
                if not table.model._meta.auto_created:
                    editor.create_model(table.model)
            editor.create_model(recorder.Migration)
            finishing, editor.deferred_sql = editor.deferred_sql, []
        for app, name in sorted(self.migrations):
            recorder.record_applied(app, name)
        yield
        with connection.schema_editor(atomic=False) as editor:
            editor.deferred_sql = finishing

    def drop(self) -> None:
        own = {table.name for table in self.tables} | {MigrationRecorder.Migration._meta.db_table}
        names = [
            connection.ops.quote_name(name) for name in connection.introspection.table_names() if name in own
        ]
        # Without CASCADE, so that somebody's view of a table stops this instead of vanishing.
        together = [", ".join(names)] if names and connection.vendor == "postgresql" else names
        with connection.cursor() as cursor:
            for dropped in together:
                cursor.execute(f"DROP TABLE {dropped}")


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """One transaction that may change tables. SQLite's foreign keys can only be paused outside it."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


@contextmanager
def ids_never_reused() -> Iterator[None]:
    """SQLite alters a table by copying it, which forgets deleted ids that the change history still names."""
    counters = []
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite" and applied_migrations():
            counters = cursor.execute("SELECT seq, name FROM sqlite_sequence").fetchall()
        yield
        if counters:
            cursor.executemany("UPDATE sqlite_sequence SET seq = max(seq, %s) WHERE name = %s", counters)


def settle_constraints(action: str, *_: Any) -> None:
    """Between two migrations of one transaction: PostgreSQL alters no table that has checks pending."""
    if action.endswith("apply_success") and connection.vendor == "postgresql":
        connection.check_constraints()


def migrate_forward() -> None:
    executor = MigrationExecutor(connection, settle_constraints)
    if plan := executor.migration_plan(latest := executor.loader.graph.leaf_nodes()):
        executor.migrate(latest, plan)
