"""Creating the tables on first use, upgrading them, and keeping a restore apart from everything else."""

import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection
from django.utils.translation import gettext as _
from filelock import FileLock, ReadWriteLock, Timeout

from cmms.backups import schema
from cmms.backups.folder import Occasion, cause_of, keep_backup

_MIGRATION_LOCK = 0x636D6D73


def prepare_database(*, upgrade: bool = True) -> None:
    with migration_lock():
        if not connection.introspection.table_names():
            with schema.all_or_nothing(), schema.Schema.latest().created():
                return
        schema.refuse_newer_database()
        if upgrade and schema.pending_migrations():
            with upgrading():
                schema.migrate_forward()


@contextmanager
def upgrading() -> Iterator[None]:
    """Back up SQLite, which has no database admin to do it, and then migrate completely or not at all."""
    if connection.vendor == "sqlite" and schema.applied_migrations():
        print(_("Backing up the database before upgrading it..."), file=sys.stderr)
        try:
            path = keep_backup(Occasion.UPGRADE)
        except (DatabaseError, OSError, ValidationError) as problem:
            message = _(
                "The database was not upgraded, because backing it up failed (%(cause)s). "
                "Make room, or set CMMS_BACKUP_DIR to another folder, and try again."
            )
            raise ValidationError(message % {"cause": cause_of(problem)}) from problem
        print(_("The backup from before the upgrade is %(path)s") % {"path": path}, file=sys.stderr)
    with schema.all_or_nothing(), schema.ids_never_reused():
        yield


@contextmanager
def migration_lock() -> Iterator[None]:
    if connection.vendor == "sqlite":
        with FileLock(settings.DATA_DIR / "migration.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])


def _use_lock() -> closing[ReadWriteLock]:
    return closing(ReadWriteLock(settings.DATA_DIR / "in-use.lock", is_singleton=False))


@contextmanager
def in_use() -> Iterator[None]:
    """Held by every command that uses the database. One that starts during a restore waits for it."""
    with _use_lock() as lock, lock.read_lock():
        yield


@contextmanager
def alone() -> Iterator[None]:
    busy = _(
        "Adaptive CMMS is running on this database. Stop `cmms serve`, any Celery worker and beat, and "
        "whatever else is connected; then restore, and start them again."
    )
    try:
        with _use_lock() as lock, lock.write_lock(timeout=0.5), migration_lock():
            if _has_other_connections():
                raise ValidationError(busy)
            yield
    except Timeout:
        raise ValidationError(busy) from None


def _has_other_connections() -> bool:
    """Those of Celery, and of servers with another data folder."""
    if connection.vendor != "postgresql":
        return False
    others = (
        "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
        "AND usename IS NOT NULL AND coalesce(backend_type, 'client backend') = 'client backend'"
    )
    with connection.cursor() as cursor:
        for _look in range(10):  # one that has just closed stays listed for a moment
            cursor.execute(others)
            if cursor.fetchone() is None:
                return False
            time.sleep(0.05)
    return True
