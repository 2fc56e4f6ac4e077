"""Signing in, and creating the first admin of a new installation."""

from ipaddress import ip_address
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import UserCreationForm
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability, Role


def needs_first_admin() -> bool:
    return not User.objects.exists()


def setup_code() -> str:
    return salted_hmac("first-admin", "", algorithm="sha256").hexdigest()[:12]


class SignIn(auth_views.LoginView):
    ability = Ability.PUBLIC
    template_name = "cmms/accounts/login.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return redirect("setup") if needs_first_admin() else super().dispatch(request, *args, **kwargs)


class SignOut(auth_views.LogoutView):
    ability = Ability.PUBLIC


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    ability = Ability.SIGNED_IN
    template_name = "cmms/form.html"
    extra_context = {"cancel_url": reverse_lazy("account")}
    success_url = reverse_lazy("account")
    success_message = _("Your password is changed.")


class FirstAdminForm(UserCreationForm):
    code = forms.CharField(label=_("Set-up code"), help_text=_("The server printed it when it started."))

    class Meta:
        model = User
        fields = ["username"]

    def clean_code(self) -> str:
        if not constant_time_compare(self.cleaned_data["code"], setup_code()):
            raise forms.ValidationError(_("This is not the code that the server printed."))
        return self.cleaned_data["code"]


def _is_at_the_machine(request: HttpRequest) -> bool:
    # Behind a proxy every request comes from loopback.
    proxied = settings.PUBLIC_URL or {"X-Forwarded-For", "Forwarded"} & set(request.headers)
    return not proxied and ip_address(request.META["REMOTE_ADDR"]).is_loopback


@needs(Ability.PUBLIC)
@transaction.atomic
def set_up(request: HttpRequest) -> HttpResponse:
    """Whoever reaches a new installation first must not own it, unless they sit at its machine."""
    if not needs_first_admin():
        return redirect("login")
    form = FirstAdminForm(request.POST or None, instance=User(role=Role.ADMIN))
    if _is_at_the_machine(request):
        del form.fields["code"]
    if form.is_valid():
        login(request, form.save())
        return redirect("home")
    return render(request, "cmms/accounts/setup.html", {"form": form})
