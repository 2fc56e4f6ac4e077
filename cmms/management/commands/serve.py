import os
import signal
import sys
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.db import connection

from cmms.accounts.first_admin import needs_first_admin, setup_code
from cmms.background.embedded import child_worker
from cmms.management import base
from cmms.web.serving import Server, further_servers

LOOPBACK = ("127.0.0.1", "localhost", "::1")
MOST_USUAL_PROCESSES, MOST_PROCESSES = 4, 32


class Command(base.Command):
    help = "Run the web server and, without Redis, the worker."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens it to the network")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")
        parser.add_argument(
            "--processes",
            type=int,
            help="for the web; by default 1 with SQLite, else half the cores, up to 4",
        )

    def handle(self, *args: Any, host: str, port: int, processes: int | None = None, **options: Any) -> None:
        if not 0 <= port <= 65535:
            raise CommandError("--port must be between 0 and 65535.")
        if processes is None:
            processes = _usual_processes()
        if not 1 <= processes <= MOST_PROCESSES:
            raise CommandError(f"--processes must be between 1 and {MOST_PROCESSES}.")
        try:
            server = Server(host=host, port=port)
        except (OSError, ValueError) as problem:
            raise CommandError(
                f"Cannot listen on {host}:{port} ({problem}). Try another --port."
            ) from problem
        if host not in LOOPBACK and not settings.PUBLIC_URL:
            settings.ALLOWED_HOSTS = ["*"]
            self.note("CMMS_PUBLIC_URL is not set, so any host name is accepted and traffic is plain HTTP.")
        server.load()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with (
            nullcontext() if settings.REDIS_URL else child_worker(),
            further_servers(processes - 1, server.sockets),
        ):
            self.announce(settings.PUBLIC_URL or _address(server, host))
            self.stdout.flush()
            connection.close()
            server.run()

    def announce(self, url: str) -> None:
        self.stdout.write(f"Adaptive CMMS is running at {url}/ (Ctrl+C stops it)")
        self.note(f"Data folder: {settings.DATA_DIR}")
        if needs_first_admin():
            self.stdout.write(f"Open it to create the admin. Set-up code, if asked: {setup_code()}")


def _usual_processes() -> int:
    """The other cores are for the database and the worker."""
    return (
        1 if connection.vendor == "sqlite" else max(1, min((os.cpu_count() or 1) // 2, MOST_USUAL_PROCESSES))
    )


def _address(server: Server, host: str) -> str:
    port = server.sockets[0].getsockname()[1]
    name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"
