from typing import Any

from django.conf import settings
from django.core.management import CommandParser

from calculations.demo.loading import load_demo, logins
from cmms.accounts.models import User
from cmms.management.commands import serve


class Command(serve.Command):
    help = "Serve a synthetic plant, kept in a folder of its own."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")

    def handle(self, *args: Any, **options: Any) -> None:
        if not User.objects.exists():
            self.note("Creating a synthetic plant with eight years of history...")
            load_demo()
        super().handle(host="127.0.0.1", port=options["port"])

    def announce(self, url: str) -> None:
        self.stdout.write(f"The synthetic demo plant is running at {url}/ (Ctrl+C stops it)")
        for name, password in logins():
            self.stdout.write(f"  {name:<12} password: {password}")
        self.note(f"To start afresh, delete {settings.DATA_DIR}")
