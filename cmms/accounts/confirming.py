"""Asking who is at the keyboard, before changing how they sign in."""

from typing import Any

from django import forms
from django.contrib.auth import SESSION_KEY
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView

from cmms.accounts import throttling
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.accounts.sessions import SIGN_IN_STEP_SECONDS, note_proof, seconds_signed_in

SIGN_IN_AGAIN = _("To show that it is you, sign out and in again. Then come back here.")


def current_password_field(**options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=_("Current password"), strip=False, widget=widget, **options)


def check_current_password(request: SignedInRequest, password: str) -> None:
    password = password.encode(errors="replace").decode()  # JSON can hold half a character
    with throttling.guess(throttling.PASSWORD, request, request.user.username):
        if not request.user.check_password(password):
            raise ValidationError(_("This is not your current password."))
    if SESSION_KEY in request.session:  # a token has no session
        note_proof(request.session)


class ConfirmedForm(forms.Form):
    """Takes the current password or, from someone who has none, a fresh sign-in."""

    current_password = current_password_field()

    def __init__(self, request: SignedInRequest, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.request = request
        if not request.user.has_password:
            del self.fields["current_password"]

    def clean_current_password(self) -> str:
        check_current_password(self.request, self.cleaned_data["current_password"])
        return ""

    def clean(self) -> None:
        if (
            not self.request.user.has_password
            and seconds_signed_in(self.request.session) > SIGN_IN_STEP_SECONDS
        ):
            raise ValidationError(SIGN_IN_AGAIN)


class ConfirmedPage(FormView):
    """Not a FormPage, which would roll back the count of wrong tries with the rest."""

    request: SignedInRequest
    ability = Ability.SIGNED_IN
    template_name = "cmms/form.html"
    form_class = ConfirmedForm
    success_url = reverse_lazy("account")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"request": self.request}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**{"cancel_url": self.success_url} | context)

    def put(self, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.http_method_not_allowed(self.request)
