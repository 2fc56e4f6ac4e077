"""Writing a backup while people keep working."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.backups import archive
from cmms.backups.schema import Schema, applied_migrations, refuse_newer_database
from cmms.disk import files_under, whole_file


def write_backup(path: Path, *, overwrite: bool = False) -> archive.Manifest:
    """The database is taken as it is, even if this release has yet to upgrade it."""
    if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise ValidationError(_("A backup cannot be kept among the uploads, because it holds them."))
    refuse_newer_database()
    schema = Schema.after(applied_migrations())
    with whole_file(path, overwrite=overwrite) as file, archive.Writer(file) as writer:
        manifest = _write_one_moment(writer, schema)
        writer.writestr(archive.MANIFEST, manifest.as_json())
    return manifest


def _write_one_moment(writer: archive.Writer, schema: Schema) -> archive.Manifest:
    """An upload's file is written before its row and deleted after it, and never changes.

    So a missing file was either deleted since the snapshot, and a newer snapshot does without it, or it is
    lost for good, and the newer one names it too. Only the first round has many files to copy.
    """
    folder = Path(settings.MEDIA_ROOT)
    tables = [table for table in schema.tables if table.is_backed_up]

    def named(database: Any) -> set[str]:
        return {name for table in tables for name in table.files(database)}

    def copy(names: set[str]) -> set[str]:
        """Returns those that are missing."""
        return {name for name in sorted(names) if not writer.add_upload(folder, name)}

    missed = copy(named(connection))
    while True:
        with _snapshot(schema) as database:
            made_at, missing = timezone.now(), copy(named(database))
            if not missing <= missed:
                missed |= missing
                continue
            copy(set(files_under(folder)))  # such as the files of imports
            stored = {}
            for table in tables:
                with closing(table.read(database)) as batches:
                    rows = writer.add_table(table.name, batches)
                stored[table.name] = archive.StoredTable(list(table.fields), rows, table.last_id(database))
            return archive.Manifest(
                made_at=made_at,
                release=version("adaptive-cmms"),
                database=database.vendor,
                time_zone=settings.TIME_ZONE,
                migrations=schema.migrations,
                tables=stored,
                sha256=writer.sha256,
                lost_uploads=sorted(missing),
            )


@contextmanager
def _snapshot(schema: Schema) -> Iterator[Any]:
    """A connection that sees one moment, and that no writer waits for."""
    with closing(connection.copy()) as database:
        with database.cursor() as cursor:
            if database.vendor == "sqlite":
                cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            else:
                cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
                cursor.execute("SET LOCAL extra_float_digits = 3")
                # This holds up only a migration, after which a table could look empty to the snapshot.
                names = ", ".join(database.ops.quote_name(table.name) for table in schema.tables)
                cursor.execute(f"LOCK TABLE {names} IN ACCESS SHARE MODE")
        # The first read, which fixes the moment.
        if applied_migrations(database) != schema.migrations:
            raise ValidationError(_("The database was upgraded during the backup. Make it again."))
        yield database
