"""How long a browser stays signed in."""

import datetime as dt
from dataclasses import dataclass

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.base import SessionBase, UpdateError
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from cmms.accounts.models import User
from cmms.web.middleware import Handler

# For a step of signing in, such as typing a code or visiting the provider.
SIGN_IN_STEP_SECONDS = 600
# A write on every page would be slow, so use is noted this many times per idle period.
_NOTES_PER_PERIOD = 20


def start_clock(session: SessionBase) -> None:
    session["signed_in_at"] = timezone.now().timestamp()
    _note_use(session)


def seconds_signed_in(session: SessionBase) -> float:
    return timezone.now().timestamp() - session.get("signed_in_at", 0)


def note_proof(session: SessionBase) -> None:
    """The person gave their password again. Whoever holds a copy of the cookie must not gain by it."""
    session.cycle_key()
    session["proved_at"] = timezone.now().timestamp()


def seconds_since_proof(session: SessionBase) -> float:
    return min(seconds_signed_in(session), timezone.now().timestamp() - session.get("proved_at", 0))


def _note_use(session: SessionBase) -> None:
    now = timezone.now()
    left = min(settings.SESSION_IDLE_SECONDS, settings.SESSION_COOKIE_AGE - seconds_signed_in(session))
    session["used_at"] = now.timestamp()
    session.set_expiry(now + dt.timedelta(seconds=left))


def extend_while_used(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        response, session = get_response(request), request.session
        # A page that polls by itself is no sign of a person.
        is_use = session.accessed and response.status_code < 400 and "HX-Request" not in request.headers
        if is_use and (used_at := session.get("used_at")):
            unnoted = timezone.now().timestamp() - used_at
            if unnoted > settings.SESSION_IDLE_SECONDS / _NOTES_PER_PERIOD:
                _note_use(session)
                try:
                    session.save()
                except UpdateError:  # on a full disk, pages can still be read
                    session.modified = False
        return response

    return respond


def sessions_of(user: User) -> list[Session]:
    """Django keeps no owner beside a session, but a plant has few of them."""
    live = Session.objects.filter(expire_date__gt=timezone.now())
    return [session for session in live if session.get_decoded().get(SESSION_KEY) == str(user.pk)]


@dataclass(frozen=True, order=True)
class Browser:
    signed_in_at: dt.datetime
    address: str
    is_this_one: bool


def browsers_of(user: User, current: SessionBase) -> list[Browser]:
    """The latest first."""
    browsers = []
    for session in sessions_of(user):
        kept = session.get_decoded()
        since = dt.datetime.fromtimestamp(kept.get("signed_in_at", 0), dt.UTC)
        browsers.append(Browser(since, kept.get("address", ""), session.pk == current.session_key))
    return sorted(browsers, reverse=True)


def end_sessions(user: User, keep: SessionBase | None = None) -> None:
    keys = {session.pk for session in sessions_of(user)} - {keep and keep.session_key}
    Session.objects.filter(pk__in=keys).delete()


def forget_expired_sessions() -> None:
    SessionStore.clear_expired()
