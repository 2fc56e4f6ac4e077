"""What the commands about people share."""

import getpass
import secrets
import sys

from django.contrib.auth.password_validation import validate_password
from django.core.management import CommandError

from cmms.accounts.models import User


def active_person(name: str) -> User:
    user = User.filtered_by(name).filter(is_active=True).first()
    if user is None:
        raise CommandError(f"No active person is named {name}. Add one with `cmms adduser`.")
    return user


def new_password(user: User) -> tuple[str, bool]:
    """Asks at a terminal, and otherwise generates one. Also returns whether it was typed."""
    if not sys.stdin.isatty():
        return secrets.token_urlsafe(16), False
    password = getpass.getpass("Password: ")
    validate_password(password, user)
    if getpass.getpass("Password again: ") != password:
        raise CommandError("The two passwords differ.")
    return password, True
