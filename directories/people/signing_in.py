"""What an admin does for someone who cannot sign in, or should not be signed in."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cmms.accounts import throttling, totp
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.oidc import identities
from cmms.accounts.passwords import reset_path
from cmms.accounts.recent_proof import action_after_proof
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.accounts.sessions import end_sessions, sessions_of
from directories.people.models import Person


def ways_in(request: SignedInRequest, person: Person) -> dict[str, Any] | None:
    """Rows of a label, a state, the route of what can be done about it, and its button."""
    if person.pk == request.user.pk:
        return None
    has_code, is_linked, browsers = totp.is_on(person), hasattr(person, "identity"), len(sessions_of(person))
    password, code = _("Set") if person.has_password else _("None"), _("On") if has_code else _("Off")
    ways: list[tuple[str, str, Any, str]] = [
        (_("Password"), password, person.is_active and "people-reset-link", _("Make a reset link")),
        (_("Two-step sign-in"), code, has_code and "people-totp-off", _("Turn off")),
    ]
    if settings.OIDC or is_linked:
        state = _("Linked") if is_linked else _("Not linked")
        ways.append((_("Single sign-on"), state, is_linked and "people-unlink", _("Unlink")))
    signed_in = _("Signed in: %(browsers)s") % {"browsers": browsers}
    ways.append((_("Browsers"), signed_in, browsers and "people-sign-out", _("Sign them out")))
    if throttling.is_locked(person):
        ways.insert(0, (_("Locked"), _("Too many wrong tries"), "people-unlock", _("Unlock")))
    return {"ways": ways}


def _someone_else(request: SignedInRequest, pk: int) -> Person:
    """Admins change their own ways in under Your account, which asks for the password."""
    return get_object_or_404(Person.objects.exclude(pk=request.user.pk), pk=pk)


def _done(request: SignedInRequest, person: Person, message: str) -> HttpResponse:
    messages.success(request, message % {"person": person})
    return redirect(person)


@needs(Ability.ADMIN)
@require_POST
@action_after_proof
def make_reset_link(request: SignedInRequest, pk: int) -> HttpResponse:
    person = _someone_else(request, pk)
    log_event("reset link made", request, person)
    context = {
        "title": _("Reset link for %(person)s") % {"person": person},
        "lead": _("Give it to them. It works once, for an hour, and lets them choose a password."),
        "secrets": [(_("Link"), request.build_absolute_uri(reset_path(person)))],
        "done_url": person.get_absolute_url(),
    }
    return render(request, "cmms/accounts/shown_once.html", context)


@needs(Ability.ADMIN)
@require_POST
def unlock(request: SignedInRequest, pk: int) -> HttpResponse:
    throttling.unlock(request, person := _someone_else(request, pk))
    return _done(request, person, _("%(person)s can try again."))


@needs(Ability.ADMIN)
@require_POST
@action_after_proof
def turn_off_totp(request: SignedInRequest, pk: int) -> HttpResponse:
    totp.turn_off(request, person := _someone_else(request, pk))
    end_sessions(person)  # the lost phone may be signed in
    return _done(request, person, _("Two-step sign-in is off for %(person)s, and they are signed out."))


@needs(Ability.ADMIN)
@require_POST
@action_after_proof
def unlink(request: SignedInRequest, pk: int) -> HttpResponse:
    identities.unlink(request, person := _someone_else(request, pk))
    end_sessions(person)
    return _done(request, person, _("The sign-on of %(person)s is unlinked, and they are signed out."))


@needs(Ability.ADMIN)
@require_POST
def sign_out(request: SignedInRequest, pk: int) -> HttpResponse:
    end_sessions(person := _someone_else(request, pk))
    log_event("sessions ended", request, person)
    return _done(request, person, _("%(person)s is signed out of every browser."))
