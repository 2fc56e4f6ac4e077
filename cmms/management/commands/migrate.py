from contextlib import nullcontext
from typing import Any

from django.core.management.commands import migrate

from cmms.backups import schema
from cmms.management import base
from cmms.management.database import migration_lock, upgrading


class Command(base.Command, migrate.Command):
    """Django's own, with the backup and the single transaction of every other upgrade."""

    uses_database = False

    def add_arguments(self, parser: Any) -> None:
        super().add_arguments(parser)
        parser.add_argument("--skip-checks", action="store_true", help="accepted as Django's command does")

    def handle(self, *args: Any, **options: Any) -> None:
        with migration_lock():
            schema.refuse_newer_database()
            only_looks = options["plan"] or options["check_unapplied"]
            changes = not only_looks and (options["migration_name"] or schema.pending_migrations())
            with upgrading() if changes else nullcontext():
                super().handle(*args, **options)

    def migration_progress_callback(self, action: str, migration: Any = None, fake: bool = False) -> None:
        schema.settle_constraints(action)
        super().migration_progress_callback(action, migration, fake)
