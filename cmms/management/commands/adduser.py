import getpass
import secrets
import sys
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.management import CommandError, CommandParser

from cmms.accounts.models import User
from cmms.accounts.roles import Role
from cmms.management import base


class Command(base.Command):
    help = "Add a person. With no terminal, a password is generated and printed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--email", default="")

    def handle(self, *args: Any, name: str, role: str, email: str, **options: Any) -> None:
        user = User(username=name, role=role, email=email)
        if User.filtered_by(name).exists():
            raise CommandError(f"A person named {name} already exists.")
        user.full_clean(exclude=["password"])
        typed = sys.stdin.isatty()
        password = _ask_for_password(user) if typed else secrets.token_urlsafe(12)
        user.set_password(password)
        user.save()
        self.note(f"Added {name} as {role}." + ("" if typed else " The password:"))
        if not typed:
            self.stdout.write(password)


def _ask_for_password(user: User) -> str:
    password = getpass.getpass("Password: ")
    validate_password(password, user)
    if getpass.getpass("Password again: ") != password:
        raise CommandError("The two passwords differ.")
    return password
