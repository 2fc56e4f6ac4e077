import datetime as dt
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
        parser.add_argument(
            "--valid-until", type=base.day, metavar="DAY", help="its last day; by default it has none"
        )

    def handle(self, *args: Any, name: str, valid_until: dt.date | None, **options: Any) -> None:
        user, label = active_person(name), "command line"
        if valid_until:
            Token.check_last_day(valid_until)
        key = Token.issue(user, label, valid_until)
        log_event("token issued", None, user, name=label, valid_until=valid_until)
        self.stdout.write(key)
