from typing import Any

from django.core.management import CommandError, CommandParser

from cmms.accounts.models import Token, User
from cmms.management import base


class Command(base.Command):
    help = "Print a new API token for a person. It cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        user = User.filtered_by(name).filter(is_active=True).first()
        if user is None:
            raise CommandError(f"No active person is named {name}. Add one with `cmms adduser`.")
        self.stdout.write(Token.issue(user, name="command line"))
