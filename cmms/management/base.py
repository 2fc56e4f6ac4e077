"""What the product's commands share: a ready database, and refusals without a traceback."""

import argparse
import datetime as dt
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError, OperationalError

from cmms.management.database import in_use, prepare_database


class Command(BaseCommand):
    requires_system_checks: Any = []
    uses_database = True
    suppressed_base_arguments = {"--version", "--verbosity", "--settings", "--pythonpath", "--traceback"}
    suppressed_base_arguments |= {"--no-color", "--force-color"}

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if not self.uses_database:
                return super().execute(*args, **options)
            with in_use():
                self.prepare()
                return super().execute(*args, **options)
        except ValidationError as refusal:
            raise CommandError("\n".join(refusal.messages)) from refusal
        except OperationalError as problem:
            raise CommandError(f"The database cannot be used: {problem}") from problem
        except DatabaseError as problem:
            if type(problem) is not DatabaseError:  # its subclasses point to a fault in the program
                raise
            raise CommandError(
                f"The database is damaged ({problem}). See `cmms restore --help`."
            ) from problem
        except OSError as problem:
            cause = f"{problem.filename}: {problem.strerror}" if problem.filename else str(problem)
            raise CommandError(cause) from problem

    def prepare(self) -> None:
        prepare_database()

    def note(self, message: object) -> None:
        """Progress and warnings, which stay out of the result on standard output."""
        self.stderr.write(str(message), style_func=str)


@contextmanager
def tidy_on_termination() -> Iterator[None]:
    """Have SIGTERM unwind as Ctrl+C does, so that drafts are deleted."""
    before = signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def day(text: str) -> dt.date:
    """An argument type."""
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2026-01-31") from None
