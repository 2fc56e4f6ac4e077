import os
from pathlib import Path
from typing import Any
from zipfile import is_zipfile

from django.conf import settings
from django.core.management import CommandError, CommandParser

from cmms.backups.folder import note_success
from cmms.backups.making import write_backup
from cmms.backups.schema import Schema, applied_migrations
from cmms.management import base
from cmms.management.database import prepare_database


class Command(base.Command):
    help = "Write the database and its uploads to one file. The server may keep running."

    def prepare(self) -> None:
        prepare_database(upgrade=False)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a ZIP file, whatever it is called")
        parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        if os.path.lexists(file):
            _refuse_to_lose(file, overwrite)
        with base.tidy_on_termination():
            manifest = write_backup(file, overwrite=overwrite)
        note_success(file, manifest)
        for name in manifest.lost_uploads:
            self.note(
                f"Warning: the upload {name} is missing from {settings.MEDIA_ROOT}, and so from the backup."
            )
        if not manifest.rows:
            self.note(f"Warning: the database is empty. Is {settings.DATA_DIR} the right data folder?")
        self.stdout.write(f"Backed up {manifest.rows:,} rows and {len(manifest.uploads):,} uploads to {file}")


def _refuse_to_lose(file: Path, overwrite: bool) -> None:
    if file.exists() and not file.is_file():
        raise CommandError(f"{file} is a folder or a device. Name a file, such as plant.zip.")
    if file.parent.resolve() == settings.DATA_DIR and not is_zipfile(file):
        raise CommandError(f"{file} is part of the installation. Name the file to write, such as plant.zip.")
    if not overwrite:
        raise CommandError(f"{file} already exists. Choose another name, or add --overwrite.")
    # A scheduled job that runs as another user, or without the variables, gets a new data folder.
    if is_zipfile(file) and not Schema.after(applied_migrations()).has_rows():
        raise CommandError(
            f"The database is empty, so {file} is kept. Is {settings.DATA_DIR} the right data folder?"
        )
