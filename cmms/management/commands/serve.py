import signal
import sys
from contextlib import nullcontext
from typing import Any

import waitress
from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.db import connection
from django.urls import reverse

from cmms.accounts.first_admin import needs_first_admin, setup_code
from cmms.background.embedded import child_worker
from cmms.management import base
from cmms.tables import Limits
from cmms.wsgi import application

LOOPBACK = ("127.0.0.1", "localhost", "::1")
# The server stores a whole request before anyone is signed in. The margin is for the form around a file.
LARGEST_REQUEST = Limits().file_bytes + 2**20


class Command(base.Command):
    help = "Run the web server and, without Redis, the worker."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens it to the network")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        if not 0 <= port <= 65535:
            raise CommandError("--port must be between 0 and 65535.")
        try:
            server = waitress.create_server(
                application,
                host=host,
                port=port,
                threads=8,
                ident="",
                clear_untrusted_proxy_headers=False,
                max_request_body_size=LARGEST_REQUEST,
            )
        except (OSError, ValueError) as problem:
            raise CommandError(
                f"Cannot listen on {host}:{port} ({problem}). Try another --port."
            ) from problem
        if host not in LOOPBACK and not settings.PUBLIC_URL:
            settings.ALLOWED_HOSTS = ["*"]
            self.note("CMMS_PUBLIC_URL is not set, so any host name is accepted and traffic is plain HTTP.")
        reverse("home")  # loads every page's code now, not during the first visit
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with nullcontext() if settings.REDIS_URL else child_worker():
            self.announce(settings.PUBLIC_URL or _address(server, host))
            self.stdout.flush()
            connection.close()
            server.run()

    def announce(self, url: str) -> None:
        self.stdout.write(f"Adaptive CMMS is running at {url}/ (Ctrl+C stops it)")
        self.note(f"Data folder: {settings.DATA_DIR}")
        if needs_first_admin():
            self.stdout.write(f"Open it to create the admin. Set-up code, if asked: {setup_code()}")


def _address(server: Any, host: str) -> str:
    port = server.effective_port if hasattr(server, "effective_port") else server.effective_listen[0][1]
    name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"
