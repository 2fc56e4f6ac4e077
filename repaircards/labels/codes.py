"""QR codes, and the addresses in them."""

import io
from ipaddress import ip_address
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.http import HttpRequest


def full_address(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL.rstrip("/") + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def is_local(address: str) -> bool:
    """On a phone such an address means the phone itself."""
    host = urlsplit(address).hostname or ""
    try:
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    except ValueError:
        return host.rpartition(".")[2] == "localhost"


def qr_svg(address: str) -> str:
    drawing = io.BytesIO()
    # Level Q survives a quarter of the code being scratched or oily.
    segno.make(address, error="q", micro=False).save(drawing, kind="svg", xmldecl=False)
    return drawing.getvalue().decode()
