"""The web server. Python runs a process on one core, so further processes can share its sockets."""

import gc
import logging
import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import waitress
from django.conf import settings
from django.urls import reverse
from waitress.server import BaseWSGIServer

from cmms.tables import Limits
from cmms.wsgi import application

logger = logging.getLogger(__name__)
THREADS = 8
# Each browser keeps up to six open, and at its limit Waitress lets nobody in. Windows can watch 512.
CONNECTIONS = 500
RESTART_SECONDS = 2


class Server:
    def __init__(self, **where: Any) -> None:
        self._channels: dict[int, Any] = {}
        self._waitress = waitress.create_server(
            application,
            map=self._channels,
            threads=THREADS,
            connection_limit=CONNECTIONS,
            asyncore_use_poll=True,
            ident="",
            clear_untrusted_proxy_headers=False,
            # A whole request is stored before anyone is signed in. The margin is for the form around a file.
            max_request_body_size=Limits().file_bytes + 2**20,
            **where,
        )
        self.sockets = [each.socket for each in self._channels.values() if isinstance(each, BaseWSGIServer)]

    def load(self) -> None:
        reverse("home")  # loads every page's code now, not during the first visit
        gc.freeze()  # so that no collection has to go through it

    def run(self) -> None:
        self._waitress.run()


@contextmanager
def further_servers(count: int, sockets: list[socket.socket]) -> Iterator[None]:
    """Keeps that many running. None outlives this process."""
    stopping = threading.Event()

    def started() -> Any:
        arguments = sockets, settings.ALLOWED_HOSTS
        child = multiprocessing.get_context("spawn").Process(target=_serve, args=arguments, daemon=True)
        child.start()
        return child

    def supervise(child: Any) -> None:
        child.join()
        while not stopping.wait(RESTART_SECONDS):
            logger.error("A web process stopped with status %s; starting another.", child.exitcode)
            child = started()
            child.join()

    for _each in range(count):
        threading.Thread(target=supervise, args=[started()], daemon=True).start()
    try:
        yield
    finally:
        stopping.set()


def _serve(sockets: list[socket.socket], hosts: list[str]) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the parent
    threading.Thread(target=end_with_parent, daemon=True).start()
    settings.ALLOWED_HOSTS = hosts
    server = Server(sockets=sockets)
    server.load()
    server.run()
