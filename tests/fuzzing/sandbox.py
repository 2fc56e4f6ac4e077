"""The product in this process, with every request undone and the network shut."""

import socket
import sys
import traceback
from contextlib import contextmanager
from unittest import mock

from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import got_request_exception
from django.db import connection, transaction


class Application(WSGIHandler):
    """Remembers where the latest request crashed."""

    crash = ""

    def __init__(self):
        super().__init__()
        got_request_exception.connect(self._note_crash)

    def _note_crash(self, **_signal):
        problem = sys.exception()
        frames = [
            each for each in traceback.extract_tb(problem.__traceback__) if "-packages" not in each.filename
        ]
        places = " < ".join(f"{each.filename}:{each.lineno}" for each in frames[:-4:-1])
        self.crash = f"{type(problem).__name__} at {places}\n{problem!a:.200}"


@contextmanager
def sandbox():
    """Nothing commits, so no worker is woken; a generated address cannot even be looked up."""
    connection.ensure_connection()
    shut = mock.Mock(side_effect=AssertionError("The API must not reach the network."))
    with (
        mock.patch.multiple(socket, getaddrinfo=shut, gethostbyname=shut, gethostbyaddr=shut),
        mock.patch.multiple(socket.socket, connect=shut, connect_ex=shut, sendto=shut),
        mock.patch.object(connection, "close_if_unusable_or_obsolete"),  # it would end the transaction
        undone(),
    ):
        yield shut


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
