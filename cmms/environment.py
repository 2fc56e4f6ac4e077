"""What the CMMS_* variables mean."""

import os
import re
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import parseaddr
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
import platformdirs
import tzlocal
from django.core.exceptions import ImproperlyConfigured

from cmms.disk import whole_file


def variable(name: str) -> str:
    return os.environ.get(f"CMMS_{name}", "").strip()


def data_dir() -> Path:
    folder = variable("DATA_DIR") or platformdirs.user_data_dir("adaptive-cmms", appauthor=False)
    return Path(folder).expanduser().resolve()


def switch_to_demo() -> None:
    """Point this process and its children at the demo's folder, and away from any real database."""
    os.environ.update(CMMS_DATA_DIR=str(data_dir() / "demo"), CMMS_CURRENCY="EUR", CMMS_NIGHTLY_BACKUPS="0")
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "OIDC_ISSUER", "BACKUP_DIR", "TWO_STEP_ROLES"):
        os.environ.pop(f"CMMS_{name}", None)


def create_data_dir(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as problem:
        message = f"Cannot use {folder} as the data folder ({problem.strerror}). Set CMMS_DATA_DIR."
        raise ImproperlyConfigured(message) from problem


@cache
def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        create_data_dir(folder)
        # If another process gets there first, all of them share its key.
        with suppress(FileExistsError), whole_file(path, overwrite=False) as file:
            file.write(secrets.token_urlsafe(50).encode())
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    if url := variable("DATABASE_URL"):
        if not url.startswith(("postgres://", "postgresql://")):
            raise ImproperlyConfigured(
                "CMMS_DATABASE_URL must look like postgresql://user:password@host/name."
            )
        try:
            # Each thread keeps its connection, and tests it before a request, so a restart does no harm.
            given: dict[str, Any] = dict(
                dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True)
            )
        except ValueError as problem:
            raise ImproperlyConfigured(f"CMMS_DATABASE_URL cannot be read: {problem}") from problem
        # A server that vanishes without closing its connections would otherwise be awaited for hours.
        limits = {"connect_timeout": 5, "keepalives_idle": 30, "tcp_user_timeout": 60_000}
        options = {**limits, **given.get("OPTIONS", {})}
        # The garbage collector closes a cursor that was left half read, which may abort a later transaction.
        return given | {"OPTIONS": options, "DISABLE_SERVER_SIDE_CURSORS": True}
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "cmms.sqlite3",
        # Each request connects anew. Django never notices that a kept connection to SQLite is broken.
        "OPTIONS": {
            # A deferred transaction that turns out to write fails at once instead of waiting its turn.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            # macOS reaches the disk only with fullfsync. The limit shrinks the log again after an import.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; "
            f"PRAGMA journal_size_limit={64 * 2**20}",
        },
    }


def backup_dir(folder: Path) -> Path:
    return Path(variable("BACKUP_DIR") or folder / "backups").expanduser().resolve()


def redis_url() -> str:
    url = variable("REDIS_URL")
    if url and not re.fullmatch(r"rediss?://([^/]*@)?([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?(/\d*)?(\?.*)?", url):
        raise ImproperlyConfigured("CMMS_REDIS_URL must look like redis://host:6379/0.")
    if url.startswith("rediss:") and "ssl_cert_reqs=" not in url:  # or Celery would accept any certificate
        return f"{url}{'&' if '?' in url else '?'}ssl_cert_reqs=required"
    return url


def public_url() -> str:
    """Spelled as a browser spells its origin, which the CSRF check compares with it."""
    url = variable("PUBLIC_URL").rstrip("/").lower()
    if url and not re.fullmatch(r"https?://([a-z0-9.-]+|\[[0-9a-f:]+\])(:\d{1,5})?", url):
        raise ImproperlyConfigured("CMMS_PUBLIC_URL must look like https://cmms.example.com, with no path.")
    return url.removesuffix(":443" if url.startswith("https:") else ":80")


def whole_number(name: str, default: int, least: int = 0) -> int:
    text = variable(name) or str(default)
    if not (re.fullmatch(r"[0-9]{1,7}", text) and int(text) >= least):
        raise ImproperlyConfigured(f"CMMS_{name} is {text!r}, but must be a whole number from {least} up.")
    return int(text)


_ROLES = ("requester", "viewer", "technician", "planner", "manager", "admin")


def two_step_roles() -> frozenset[str]:
    named = frozenset(variable("TWO_STEP_ROLES").lower().replace(",", " ").split())
    if unknown := sorted(named - {"all", *_ROLES}):
        raise ImproperlyConfigured(
            f"CMMS_TWO_STEP_ROLES has {unknown[0]!r}, but must be all, or some of {', '.join(_ROLES)}."
        )
    return frozenset(_ROLES) if "all" in named else named


@dataclass(frozen=True)
class SignOn:
    issuer: str
    client_id: str
    secret: str = field(default="", repr=False)
    name: str = "single sign-on"
    role: str = ""  # of newcomers; empty if they get no account
    domains: frozenset[str] = frozenset()


def is_safe_to_call(url: str) -> bool:
    """Nobody on the network can read or change what passes."""
    return bool(re.fullmatch(r"(https://[\w.-]+|http://(localhost|127\.0\.0\.1))(:\d+)?(/[!-~]*)?", url))


def sign_on() -> SignOn | None:
    if not (issuer := variable("OIDC_ISSUER").rstrip("/")):
        return None
    if not is_safe_to_call(issuer):
        raise ImproperlyConfigured("CMMS_OIDC_ISSUER must look like https://login.example.com/realms/plant.")
    if not (client_id := variable("OIDC_CLIENT_ID")):
        raise ImproperlyConfigured("Set CMMS_OIDC_CLIENT_ID to the id that the provider gave this site.")
    role, roles = variable("OIDC_ROLE").lower(), [each for each in _ROLES if each != "admin"]
    if role and role not in roles:
        raise ImproperlyConfigured(f"CMMS_OIDC_ROLE must be one of {', '.join(roles)}.")
    domains = frozenset(variable("OIDC_DOMAINS").lower().replace(",", " ").split())
    if role and not domains:
        raise ImproperlyConfigured(
            "With CMMS_OIDC_ROLE, set CMMS_OIDC_DOMAINS to the e-mail domains that get an account, "
            "or to * for everybody whom the provider signs in."
        )
    name = variable("OIDC_NAME") or SignOn.name
    return SignOn(issuer, client_id, variable("OIDC_CLIENT_SECRET"), name, role, domains)


@dataclass(frozen=True)
class MailServer:
    host: str = ""  # empty if no e-mail is sent
    port: int = 25
    scheme: str = "smtp"
    user: str = ""
    password: str = field(default="", repr=False)
    sender: str = ""


def mail_server() -> MailServer:
    if not (url := variable("EMAIL_URL")):
        return MailServer()
    usual_ports = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
    unreadable = ImproperlyConfigured(
        "CMMS_EMAIL_URL must look like smtp+tls://user:password@host:587 (or smtp://, smtp+ssl://). "
        "In the password, write / as %2F, # as %23 and ? as %3F."
    )
    try:
        parts = urlsplit(url)
        port = parts.port or usual_ports[parts.scheme]
    except (KeyError, ValueError):
        raise unreadable from None  # the cause may quote the password
    if parts.scheme not in usual_ports or not parts.hostname or parts.path.strip("/") or parts.query:
        raise unreadable
    user = unquote(parts.username or "")
    sender = variable("EMAIL_FROM") or user
    if "@" not in parseaddr(sender)[1]:
        raise ImproperlyConfigured("Set CMMS_EMAIL_FROM to the sender's address, such as cmms@example.com.")
    return MailServer(parts.hostname, port, parts.scheme, user, unquote(parts.password or ""), sender)


def time_zone() -> str:
    if name := variable("TIME_ZONE"):
        try:
            return ZoneInfo(name).key
        except (KeyError, ValueError, OSError) as problem:
            message = f"CMMS_TIME_ZONE is {name!r}, which is not a zone name such as Europe/Lisbon."
            raise ImproperlyConfigured(message) from problem
    try:
        return tzlocal.get_localzone_name() or "UTC"
    except (LookupError, ValueError):
        return "UTC"
