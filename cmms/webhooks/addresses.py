"""Which addresses a webhook may call."""

from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address
from urllib.parse import urlsplit

from django.utils.translation import gettext as _

_NAT64 = IPv6Network("64:ff9b::/96")


def is_public(address: str) -> bool:
    ip = ip_address(address)
    if isinstance(ip, IPv6Address):
        # These forms only wrap an IPv4 address, which is where the connection ends up.
        wrapped = IPv4Address(ip.packed[-4:]) if ip in _NAT64 else ip.ipv4_mapped or ip.sixtofour
        if wrapped is not None:
            return is_public(str(wrapped))
        if ip.is_site_local:
            return False
    return ip.is_global and not (ip.is_multicast or ip.is_reserved)


def private_refusal(address: str) -> str:
    message = _("%(address)s is a private address. To call it, allow private addresses for this webhook.")
    return message % {"address": address}


def url_problem(url: str, allow_private: bool) -> str:
    """What can be told without looking the name up; the connection checks the address that it gets."""
    malformed = _("Enter an address such as https://example.com/hook.")
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna").decode()
        if parts.scheme not in ("http", "https") or not host or parts.port == 0:
            return malformed
    except ValueError:
        return malformed
    if " " in url or not url.isprintable():
        return malformed
    if parts.username is not None:
        return _("Leave the name and password out of the address. The signature shows who is calling.")
    try:
        is_private = not is_public(host)
    except ValueError:
        is_private = host == "localhost"
    return private_refusal(host) if is_private and not allow_private else ""
