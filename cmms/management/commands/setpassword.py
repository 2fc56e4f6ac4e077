from typing import Any

from django.core.management import CommandParser

from cmms.accounts import totp
from cmms.accounts.passwords import replace_password
from cmms.management import base
from cmms.management.people import active_person, new_password


class Command(base.Command):
    help = "Give a person a new password. With no terminal, one is generated and printed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--no-two-step", action="store_true", help="also turn off their two-step sign-in")

    def handle(self, *args: Any, name: str, no_two_step: bool, **options: Any) -> None:
        user = active_person(name)
        password, typed = new_password(user)
        replace_password(None, user, password, "password set")
        if no_two_step:
            totp.turn_off(None, user)
        elif totp.is_on(user):
            self.note("Signing in still takes a code. --no-two-step turns that off.")
        self.note(f"{user.username} has a new password" + ("." if typed else ":"))
        if not typed:
            self.stdout.write(password)
