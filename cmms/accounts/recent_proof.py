"""What gives a way into an account takes a recent sign-in or password, as a browser may be borrowed."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied

from cmms.accounts.access import SignedInRequest
from cmms.accounts.confirming import SIGN_IN_AGAIN, ConfirmedForm
from cmms.accounts.sessions import SIGN_IN_STEP_SECONDS, seconds_since_proof

View = Callable[..., HttpResponseBase]

# A form asks this much early, so that the proof does not lapse while it is filled in.
_SECONDS_TO_FILL_IN = 300


def lacks_proof(request: Any, seconds_ahead: int = 0) -> bool:
    """A token is its own proof: making one in a browser takes this check."""
    is_by_token = getattr(request, "auth", None) is not None
    return not is_by_token and seconds_since_proof(request.session) + seconds_ahead > SIGN_IN_STEP_SECONDS


def require_proof(request: Any) -> None:
    """For the API, which a browser's session opens too."""
    if lacks_proof(request):
        raise PermissionDenied(_("This takes a token, or a sign-in within the last ten minutes."))


def form_after_proof(view: View) -> View:
    """For a page with a form, which opens once the password is given."""

    @wraps(view)
    def guarded(request: SignedInRequest, **arguments: Any) -> HttpResponseBase:
        ahead = 0 if request.method == "POST" else _SECONDS_TO_FILL_IN
        if _goes_through(request, ahead):
            return view(request, **arguments)
        if request.method == "POST" and not _gives_password(request):
            messages.warning(request, _("Nothing was saved. Show that it is you, and enter it again."))
        return _ask(request) or HttpResponseRedirect(request.get_full_path())

    return guarded


def action_after_proof(view: View) -> View:
    """For a button that sends no fields, which acts once the password is given."""

    @wraps(view)
    def guarded(request: SignedInRequest, **arguments: Any) -> HttpResponseBase:
        return (lacks_proof(request) and _ask(request)) or view(request, **arguments)

    return guarded


def download_after_proof(back_to: str) -> Callable[[View], View]:
    """A file opens no page, so the password leads back to the page that offers it."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: SignedInRequest, **arguments: Any) -> HttpResponseBase:
            if _goes_through(request):
                return view(request, **arguments)
            if asking := _ask(request):
                return asking
            messages.success(request, _("Thank you. Now choose the download again."))
            return HttpResponseRedirect(reverse(back_to))

        return guarded

    return guard


def sign_in_again_first(request: SignedInRequest) -> HttpResponse | None:
    """For someone with no password, before a form that they could fill in only to be refused."""
    is_stale = not request.user.has_password and lacks_proof(request, _SECONDS_TO_FILL_IN)
    return _ask(request) if is_stale else None


def _gives_password(request: SignedInRequest) -> bool:
    return "current_password" in request.POST


def _goes_through(request: SignedInRequest, seconds_ahead: int = 0) -> bool:
    """An answer to the page that asks is never for the view, even if the proof is fresh."""
    return not _gives_password(request) and not lacks_proof(request, seconds_ahead)


def _ask(request: SignedInRequest) -> HttpResponse | None:
    """The page that asks, or None if this request has the right password."""
    title = _("Show that it is you")
    if not request.user.has_password:
        return render(request, "cmms/page.html", {"title": title, "lead": SIGN_IN_AGAIN})
    form = ConfirmedForm(request, data=request.POST if _gives_password(request) else None)
    if form.is_valid():
        return None
    form.fields["current_password"].label = _("Your password")
    form.fields["current_password"].widget.attrs["autofocus"] = True
    context = {
        "title": title,
        "lead": _("What comes next can give access to an account, so it takes your own password."),
        "form": form,
        "submit_label": _("Continue"),
        "cancel_url": reverse("home"),
    }
    return render(request, "cmms/form.html", context)
