from typing import Any

from django.core.management import CommandParser

from cmms.accounts import throttling
from cmms.management import base
from cmms.management.people import active_person


class Command(base.Command):
    help = "Forget wrong passwords and codes, so that signing in works again at once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", nargs="?", help="without one, every person and address")

    def handle(self, *args: Any, name: str | None, **options: Any) -> None:
        throttling.unlock(None, active_person(name) if name else None)
        self.note(f"{name or 'Everybody'} can try again.")
