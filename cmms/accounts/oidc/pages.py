"""The way to the provider and back."""

import secrets
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET

from cmms.accounts.access import needs
from cmms.accounts.confirming import ConfirmedPage
from cmms.accounts.oidc import identities, provider
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.accounts.sessions import SIGN_IN_STEP_SECONDS
from cmms.accounts.signing_in import admit

_TRIP = "oidc_trip"


def _name() -> dict[str, str]:
    return {"provider": provider.configured().name}


def _set_out(request: HttpRequest, *, linking: bool, next_url: str = "") -> str:
    """The provider's address. What must match on return waits in the session."""
    state = secrets.token_urlsafe(32)
    proof = {name: secrets.token_urlsafe(48) for name in ("nonce", "verifier")}
    proof["redirect_uri"] = request.build_absolute_uri(reverse("oidc-callback"))
    # Afresh, or a shared computer would link whoever the provider saw last.
    url = provider.authorization_url(state=state, afresh=linking, **proof)
    deadline = timezone.now().timestamp() + SIGN_IN_STEP_SECONDS
    trip = {"state": state, "proof": proof, "linking": linking, "next": next_url, "deadline": deadline}
    request.session[_TRIP] = trip
    if not request.user.is_authenticated:
        request.session.set_expiry(SIGN_IN_STEP_SECONDS)
    return url


def _refuse(request: HttpRequest, problem: Exception) -> HttpResponse:
    if isinstance(problem, ValidationError):
        cause = said = " ".join(problem.messages)
    else:
        cause = str(problem)
        said = _("Signing in with %(provider)s failed. The server's log says why.") % _name()
    log_event("sign-on refused", request, cause=cause)
    messages.error(request, said)
    return redirect("account" if request.user.is_authenticated else "login")


@needs(Ability.PUBLIC)
@require_GET
def start(request: HttpRequest) -> HttpResponse:
    next_url = request.GET.get("next", "")
    if not url_has_allowed_host_and_scheme(next_url, request.get_host(), request.is_secure()):
        next_url = reverse("home")
    # The provider may ask nothing, so another site could otherwise sign someone in unawares.
    if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
        return redirect_to_login(next_url)
    try:
        return HttpResponseRedirect(_set_out(request, linking=False, next_url=next_url))
    except provider.ProviderError as problem:
        return _refuse(request, problem)


@needs(Ability.PUBLIC)
@require_GET
def callback(request: Any) -> HttpResponse:
    name = _name()
    try:
        trip = _end_trip(request)
        claims = provider.claims_for(request.GET.get("code", ""), **trip["proof"])
        if not trip["linking"]:
            return admit(request, identities.person_for(request, claims), "sign-on", trip["next"])
        identities.link(request, request.user, claims)
    except (provider.ProviderError, ValidationError) as problem:
        return _refuse(request, problem)
    messages.success(request, _("You can now sign in with %(provider)s.") % name)
    return redirect("account")


def _end_trip(request: HttpRequest) -> dict[str, Any]:
    is_signed_in = request.user.is_authenticated  # first, as it empties a session that has been ended
    trip = request.session.pop(_TRIP, None)
    is_current = trip and timezone.now().timestamp() < trip["deadline"]
    if not (is_current and constant_time_compare(request.GET.get("state", ""), trip["state"])):
        raise ValidationError(_("That sign-in took too long, or began in another browser. Try again."))
    if trip["linking"] and not is_signed_in:
        raise ValidationError(_("You were signed out meanwhile. Sign in and try again."))
    if error := request.GET.get("error"):
        raise provider.ProviderError(f"The provider answered: {error[:100]}")
    return trip


class Link(ConfirmedPage):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.extra_context = {
            "title": _("Link to %(provider)s") % _name(),
            "lead": _("Sign in there next. From then on, that opens this account too."),
            "submit_label": _("Continue"),
        }
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        try:
            url = _set_out(self.request, linking=True)
        except provider.ProviderError as problem:
            return _refuse(self.request, problem)
        # Not a redirect: the content security policy lets no form lead to another site.
        response = render(self.request, "cmms/accounts/leaving.html", {"url": url, **_name()})
        response["Refresh"] = f"0; url={url}"
        return response


class Unlink(ConfirmedPage):
    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.extra_context = {
            "title": _("Unlink from %(provider)s") % _name(),
            "lead": _("You will sign in with your password only."),
            "submit_label": _("Unlink"),
        }
        return (
            super().dispatch(request, *args, **kwargs) if request.user.has_password else redirect("account")
        )

    def form_valid(self, form: Any) -> HttpResponse:
        identities.unlink(self.request, self.request.user)
        messages.success(self.request, _("The sign-on is unlinked."))
        return super().form_valid(form)
