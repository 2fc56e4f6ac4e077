from typing import Any

from django.core.management import CommandParser

from cmms.accounts.models import Token
from cmms.accounts.security_log import log_event
from cmms.management import base
from cmms.management.people import active_person


class Command(base.Command):
    help = "Print a new API token for a person. It cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        user, label = active_person(name), "command line"
        key = Token.issue(user, label)
        log_event("token issued", None, user, name=label)
        self.stdout.write(key)
