"""Creating the first admin of a new installation."""

from ipaddress import ip_address
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.forms import UserCreationForm
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from cmms.accounts import throttling
from cmms.accounts.access import needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability, Role
from cmms.accounts.security_log import log_event


def needs_first_admin() -> bool:
    return not User.objects.exists()


def setup_code() -> str:
    return salted_hmac("first-admin", "", algorithm="sha256").hexdigest()[:32]


class FirstAdminForm(UserCreationForm):
    code = forms.CharField(label=_("Set-up code"), help_text=_("The server printed it when it started."))

    class Meta:
        model = User
        fields = ["username"]

    def __init__(self, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(request.POST or None, **kwargs)
        self.request = request
        if _is_at_the_machine(request):
            del self.fields["code"]

    def clean_code(self) -> str:
        with throttling.guess(throttling.SETUP, self.request, ""):
            if not constant_time_compare(self.cleaned_data["code"], setup_code()):
                raise forms.ValidationError(_("This is not the code that the server printed."))
        return self.cleaned_data["code"]


def _is_at_the_machine(request: HttpRequest) -> bool:
    # Behind a proxy every request comes from loopback.
    proxied = settings.PUBLIC_URL or {"X-Forwarded-For", "Forwarded"} & set(request.headers)
    return not proxied and ip_address(request.META["REMOTE_ADDR"]).is_loopback


@needs(Ability.PUBLIC)
def set_up(request: HttpRequest) -> HttpResponse:
    """Whoever reaches a new installation first must not own it, unless they sit at its machine."""
    if not needs_first_admin():
        return redirect("login")
    form = FirstAdminForm(request, instance=User(role=Role.ADMIN))
    if not form.is_valid():
        return render(request, "cmms/accounts/setup.html", {"form": form})
    with transaction.atomic():
        if not needs_first_admin():
            return redirect("login")
        admin = form.save()
    login(request, admin)
    log_event("first admin created", request, admin)
    return redirect("home")
