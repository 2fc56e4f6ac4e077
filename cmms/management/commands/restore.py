from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.db import DatabaseError
from django.utils import timezone

from cmms.backups.archive import verified
from cmms.backups.restoring import restore, schema_of
from cmms.management import base
from cmms.management.database import alone


class Command(base.Command):
    help = "Load a backup into this installation's database, SQLite or PostgreSQL. Stop the server first."
    uses_database = False  # it may be damaged, and must not be upgraded only to be replaced

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--replace", action="store_true", help="back up the present data, then replace it"
        )
        parser.add_argument("--check", action="store_true", help="only verify the file")
        parser.add_argument(
            "--adapt", action="store_true", help="where this database cannot hold a value, store the nearest"
        )

    def handle(self, *args: Any, file: Path, replace: bool, check: bool, adapt: bool, **options: Any) -> None:
        with verified(file) as backup:
            manifest = backup.manifest
            contents = (
                f"{manifest.rows:,} rows and {len(manifest.uploads):,} uploads, "
                f"as of {timezone.localtime(manifest.made_at):%Y-%m-%d %H:%M %Z}"
            )
            if check:
                schema_of(backup)
            else:
                with base.tidy_on_termination(), alone():
                    try:
                        restore(backup, replace=replace, adapt=adapt, tell=self.note)
                    except DatabaseError as problem:
                        raise CommandError(f"Nothing was restored. The database says: {problem}") from problem
        for name in manifest.lost_uploads:
            self.note(f"Warning: the upload {name} was already missing when the backup was made.")
        if manifest.time_zone != settings.TIME_ZONE:
            self.note(
                f"Warning: the plant's zone was {manifest.time_zone} and is {settings.TIME_ZONE} here. "
                "Set CMMS_TIME_ZONE, or dates may shift by a day."
            )
        self.stdout.write(f"The backup is whole: {contents}" if check else f"Restored {contents}")
