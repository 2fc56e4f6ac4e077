"""Putting a backup in the place of what an installation holds, completely or not at all."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.aside.tasks import forget_answers
from cmms.backups.archive import Backup
from cmms.backups.folder import Occasion, cause_of, keep_backup
from cmms.backups.schema import (
    Schema,
    all_or_nothing,
    applied_migrations,
    ids_never_reused,
    migrate_forward,
    refuse_newer_database,
)
from cmms.disk import files_under, sync_folder

Tell = Callable[[str], None]
_UNPACKING = ".restoring"


def schema_of(backup: Backup) -> Schema:
    schema = Schema.after(backup.manifest.migrations)
    expected = {table.name: set(table.fields) for table in schema.tables if table.is_backed_up}
    found = {name: set(table.columns) for name, table in backup.manifest.tables.items()}
    if odd := [name for name in sorted(expected | found) if expected.get(name) != found.get(name)]:
        message = _(
            "The backup's table %(table)s is not as any release has it. Was it made by a changed program?"
        )
        raise ValidationError(message % {"table": odd[0]})
    return schema


def restore(backup: Backup, *, replace: bool, adapt: bool, tell: Tell) -> None:
    """Nothing else may be using the database. `adapt` lets values change that it cannot hold."""

    def refuse_misfit(misfit: str) -> None:
        advice = _("Nothing was restored. Add --adapt to store the nearest value instead, and list each.")
        raise ValidationError([misfit, advice])

    schema = schema_of(backup)
    with ExitStack() as stack:
        is_saved = _make_way(stack, replace, tell)
        with all_or_nothing():
            if present := applied_migrations():
                Schema.after(present).drop()
            with schema.created():
                _fill_tables(backup, schema, tell if adapt else refuse_misfit)
            with _uploads_added(backup), ids_never_reused():
                migrate_forward()
    forget_answers()  # pages and panels that were worked out from the replaced data
    if is_saved:
        _remove_other_uploads(backup)


def _fill_tables(backup: Backup, schema: Schema, misfit: Tell) -> None:
    for table in schema.tables:
        if stored := backup.manifest.tables.get(table.name):
            if stored.rows:
                table.fill(stored.columns, backup.rows(table.name), misfit)
            if stored.last_id:
                table.continue_after(stored.last_id)


def _make_way(stack: ExitStack, replace: bool, tell: Tell) -> bool:
    """See that what the database holds is not lost. True if it went into a backup, uploads included."""
    try:
        _refuse_damaged_file()
        refuse_newer_database()
        present = applied_migrations()
        if not present or not Schema.after(present).has_rows():
            return False
        if replace:
            path = keep_backup(Occasion.RESTORE)
            tell(_("What the database held is saved in %(path)s") % {"path": path})
            return True
    except (DatabaseError, ValidationError) as problem:
        # It is damaged or newer, which is just when a restore is needed.
        if connection.vendor != "sqlite":
            message = _(
                "What this database holds cannot be saved first, so restore into a new one. %(cause)s."
            )
            raise ValidationError(message % {"cause": cause_of(problem)}) from problem
        if replace:
            stack.enter_context(_sqlite_file_set_aside(tell))
            return False
    raise ValidationError(
        _("This installation already holds data. Add --replace to save it in a backup and then replace it.")
    )


def _refuse_damaged_file() -> None:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            if (verdict := cursor.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise DatabaseError(verdict)


@contextmanager
def _sqlite_file_set_aside(tell: Tell) -> Iterator[None]:
    connection.close()
    path = Path(connection.settings_dict["NAME"])
    files = [path.with_name(path.name + suffix) for suffix in ("", "-wal", "-shm")]
    aside = Path(tempfile.mkdtemp(prefix=f"replaced-{timezone.localdate()}-", dir=path.parent))
    for file in filter(Path.exists, files):
        file.rename(aside / file.name)
    try:
        yield
    except BaseException:
        connection.close()
        for file in files:
            file.unlink(missing_ok=True)
            with suppress(FileNotFoundError):
                (aside / file.name).rename(file)
        aside.rmdir()
        raise
    tell(_("This release cannot read the database that was here. It is now in %(path)s") % {"path": aside})


@contextmanager
def _uploads_added(backup: Backup) -> Iterator[None]:
    """An upload's name is never reused, so adding the backup's does the present rows no harm.

    Wherever the power fails, the rows that the database then has find their files.
    """
    folder = Path(settings.MEDIA_ROOT)
    draft, added = folder / _UNPACKING, []
    try:
        for name in backup.manifest.uploads:
            path = folder / name
            if backup.matches(name, path):
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            with backup.upload(name) as stored, draft.open("wb") as file:
                shutil.copyfileobj(stored, file)
                file.flush()
                os.fsync(file.fileno())
            if not path.exists():
                added.append(path)
            draft.replace(path)
        for parent in {parent for path in added for parent in path.parents}:
            sync_folder(parent)
        yield
    except BaseException:
        for path in [draft, *added]:
            path.unlink(missing_ok=True)
        raise


def _remove_other_uploads(backup: Backup) -> None:
    folder = Path(settings.MEDIA_ROOT)
    for name in set(files_under(folder)) - {*backup.manifest.uploads, *backup.manifest.lost_uploads}:
        with suppress(OSError):  # the restore is done, and no row names this file
            (folder / name).unlink()
