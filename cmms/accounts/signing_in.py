"""Signing in and out. Every way in ends at `admit`."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from cmms.accounts import throttling, totp
from cmms.accounts.access import needs
from cmms.accounts.confirming import ConfirmedPage
from cmms.accounts.first_admin import needs_first_admin
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.accounts.sessions import SIGN_IN_STEP_SECONDS, end_sessions

_AWAITING_CODE = "awaiting_code"


def admit(request: HttpRequest, user: User, method: str, next_url: str) -> HttpResponse:
    """The person passed the first step. With an authenticator app, they are not signed in yet."""
    request.session.flush()
    if not totp.is_on(user):
        return _sign_in(request, user, method, next_url)
    request.session[_AWAITING_CODE] = [user.pk, user.get_session_auth_hash(), method, next_url]
    request.session.set_expiry(SIGN_IN_STEP_SECONDS)
    log_event("code asked for", request, user, method=method)
    return redirect("login-code")


def _sign_in(request: HttpRequest, user: User, method: str, next_url: str) -> HttpResponse:
    login(request, user)
    log_event("signed in", request, user, method=method)
    return HttpResponseRedirect(next_url)


class SignInForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        assert self.request is not None
        with throttling.guess(throttling.PASSWORD, self.request, self.cleaned_data["username"]):
            return super().clean()


class SignIn(auth_views.LoginView):
    ability = Ability.PUBLIC
    template_name = "cmms/accounts/login.html"
    form_class = SignInForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return redirect("setup") if needs_first_admin() else super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(provider=settings.OIDC and settings.OIDC.name, **context)

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return admit(self.request, form.get_user(), "password", self.get_success_url())

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        status = 429 if form.has_error(NON_FIELD_ERRORS, "throttled") else 200
        return self.render_to_response(self.get_context_data(form=form), status=status)


class CodeForm(forms.Form):
    code = totp.code_field()


@needs(Ability.PUBLIC)
def ask_for_code(request: HttpRequest) -> HttpResponse:
    pk, password_hash, method, next_url = request.session.get(_AWAITING_CODE, [None] * 4)
    user = User.objects.filter(pk=pk, is_active=True).first()
    if user is None or user.get_session_auth_hash() != password_hash or not totp.is_on(user):
        return redirect("login")
    form = CodeForm(request.POST or None)
    form.fields["code"].widget.attrs["autofocus"] = True
    if form.is_valid():
        try:
            totp.spend_code(request, user, form.cleaned_data["code"])
        except forms.ValidationError as refusal:
            form.add_error("code", refusal)
        else:
            request.session.flush()
            return _sign_in(request, user, f"{method} and code", next_url)
    context = {"title": _("Second step"), "form": form, "submit_label": _("Sign in")}
    status = 429 if form.has_error("code", "throttled") else 200
    return render(request, "cmms/accounts/doorway.html", context, status=status)


class SignOut(auth_views.LogoutView):
    ability = Ability.PUBLIC

    def post(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.user.is_authenticated:
            log_event("signed out", request, request.user)
        return super().post(request, *args, **kwargs)


class SignOutElsewhere(ConfirmedPage):
    extra_context = {
        "title": _("Sign out elsewhere"),
        "lead": _("This signs you out of every other browser and phone. Your API tokens keep working."),
        "submit_label": _("Sign out elsewhere"),
    }

    def form_valid(self, form: Any) -> HttpResponse:
        self.request.session.cycle_key()  # also for someone with no password: the cookie may be copied
        end_sessions(self.request.user, keep=self.request.session)
        log_event("sessions ended", self.request, self.request.user)
        messages.success(self.request, _("You are now signed in here only."))
        return super().form_valid(form)
