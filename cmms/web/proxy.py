"""Working behind a reverse proxy, whichever headers it passes on."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.request import split_domain_port, validate_host
from django.utils.translation import gettext as _
from django.views import defaults

from cmms.web.middleware import Handler

# Nobody can register these on the internet, so no stranger's site has such a name.
_INNER_DOMAINS = (".internal", ".local", ".localhost")


def public_address(get_response: Handler) -> Handler:
    """A request that is meant for us counts as made to CMMS_PUBLIC_URL. Django refuses the others."""

    def respond(request: HttpRequest) -> HttpResponse:
        if settings.PUBLIC_URL:
            _readdress(request.META)
        return get_response(request)

    return respond


def refuse_plain_api(get_response: Handler) -> Handler:
    """A program would follow a redirect, and nobody would learn that its token travels in the clear."""

    def respond(request: HttpRequest) -> HttpResponse:
        if settings.SECURE_SSL_REDIRECT and not request.is_secure() and request.path.startswith("/api/"):
            detail = _("Call the API at %(address)s. Replace any token that was sent over plain HTTP.")
            return JsonResponse({"detail": detail % {"address": settings.PUBLIC_URL}}, status=400)
        return get_response(request)

    return respond


def _readdress(meta: dict[str, str]) -> None:
    scheme, public_host = settings.PUBLIC_URL.split("://")
    given = meta.get("HTTP_HOST", public_host)
    is_inner = _is_inner(split_domain_port(given)[0] or given)  # Django does not read names with "_"
    names = (split_domain_port(host)[0] for host in (given, _first(meta.get("HTTP_X_FORWARDED_HOST", ""))))
    if is_inner or any(validate_host(name, settings.ALLOWED_HOSTS) for name in names):
        meta["HTTP_HOST"] = public_host
    if is_inner and meta.get("HTTP_ORIGIN") == f"http://{given}":  # our own form, opened without the proxy
        meta["HTTP_ORIGIN"] = settings.PUBLIC_URL
    # A proxy that says nothing is taken to have used HTTPS, or we would redirect for ever.
    if _first(meta.get("HTTP_X_FORWARDED_PROTO", "")).lower() != "http":
        meta["wsgi.url_scheme"] = scheme


def _first(header: str) -> str:
    return header.partition(",")[0].strip()


def _is_inner(name: str) -> bool:
    """What a proxy calls the server behind it: an address, or a name such as `web`."""
    return "." not in name or name.endswith(_INNER_DOMAINS) or _parsed(name) is not None


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's own answer does not say that the name is the cause, and its log names no variable of ours."""
    if not isinstance(exception, DisallowedHost):
        return defaults.bad_request(request, exception)
    if settings.PUBLIC_URL:
        advice = _("Open its public address, or have the proxy pass that name in Host or X-Forwarded-Host.")
    else:
        advice = _("Set CMMS_PUBLIC_URL to the address that people open, and restart it.")
    cause = _("This server does not answer to the name “%(name)s”.") % {"name": request.headers.get("Host")}
    return HttpResponse(f"{cause} {advice}\n", content_type="text/plain; charset=utf-8", status=400)


def client_address(request: HttpRequest) -> str:
    """Each proxy appends its caller to X-Forwarded-For. Anything before that is the caller's own word."""
    address = _parsed(request.META.get("REMOTE_ADDR", ""))
    proxies = settings.PROXIES
    if proxies is None:  # we speak no HTTPS ourselves, so with it there is a proxy
        proxies = int(settings.PUBLIC_URL.startswith("https:") or address is None or address.is_loopback)
    if proxies:
        callers = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")[-proxies:]
        address = _parsed(callers[0].strip()) or address
    return str(address or "")


def client_network(request: HttpRequest) -> str:
    """What limits are counted by. One IPv6 machine may use any address of its /64."""
    address = client_address(request)
    return f"{IPv6Address(int(IPv6Address(address)) >> 64 << 64)}/64" if ":" in address else address


def _parsed(text: str) -> IPv4Address | IPv6Address | None:
    """Some proxies add a port."""
    try:
        address = ip_address(split_domain_port(text)[0].strip("[]") or text.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
