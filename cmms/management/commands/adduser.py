from typing import Any

from django.core.management import CommandError, CommandParser

from cmms.accounts.models import User
from cmms.accounts.roles import Role
from cmms.accounts.security_log import log_event
from cmms.management import base
from cmms.management.people import new_password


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
        password, typed = new_password(user)
        user.set_password(password)
        user.save()
        log_event("person added", None, user, role=role)
        self.note(f"Added {name} as {role}." + ("" if typed else " The password:"))
        if not typed:
            self.stdout.write(password)
