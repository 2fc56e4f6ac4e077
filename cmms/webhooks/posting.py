"""One POST to an address that has been checked. No proxy is used and no redirect is followed."""

import http.client
import socket
import ssl
import threading
from collections.abc import Mapping
from contextlib import closing, suppress
from urllib.parse import urlsplit, urlunsplit

from django.utils.encoding import iri_to_uri

from cmms.webhooks.addresses import is_public, private_refusal

TIMEOUT_SECONDS = 10.0
ADDRESSES_TRIED = 4


class PrivateAddress(Exception):
    pass


def post(url: str, body: bytes, headers: Mapping[str, str], *, allow_private: bool) -> int:
    """The answer's status. Raises PrivateAddress, OSError or HTTPException."""
    parts = urlsplit(url)
    host, is_secure = str(parts.hostname), parts.scheme == "https"
    port = parts.port or (443 if is_secure else 80)
    connection = (http.client.HTTPSConnection if is_secure else http.client.HTTPConnection)(host, port)
    with closing(connection):
        # Handed its socket, the connection never looks the name up for a second, unchecked answer.
        connection.sock = _connect(host, port, allow_private)
        if is_secure:
            connection.sock = ssl.create_default_context().wrap_socket(connection.sock, server_hostname=host)
        # The socket's timeout starts again with every byte, so it alone would let an answer drip for ever.
        deadline = threading.Timer(TIMEOUT_SECONDS, _hang_up, [connection.sock])
        deadline.start()
        try:
            target = iri_to_uri(urlunsplit(("", "", parts.path or "/", parts.query, "")))
            connection.request("POST", target, body, headers)
            with connection.getresponse() as response:
                return response.status
        finally:
            deadline.cancel()


def _connect(host: str, port: int, allow_private: bool) -> socket.socket:
    addresses = [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
    for address in addresses:
        if not (allow_private or is_public(address)):
            raise PrivateAddress(private_refusal(address))
    *others, last = addresses[:ADDRESSES_TRIED]
    for address in others:
        with suppress(OSError):
            return socket.create_connection((address, port), TIMEOUT_SECONDS)
    return socket.create_connection((last, port), TIMEOUT_SECONDS)


def _hang_up(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)
