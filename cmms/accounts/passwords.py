"""Changing a password, and choosing a new one by a link that works once."""

import datetime as dt
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _

from cmms.accounts import throttling
from cmms.accounts.access import needs
from cmms.accounts.confirming import ConfirmedForm, ConfirmedPage
from cmms.accounts.models import ResetRequest, User
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.accounts.sessions import end_sessions
from cmms.background.duties import wake
from cmms.notifications.mailing import send_to
from cmms.records.search import same_text

MAIL_DUTY = "send-reset-links"


def replace_password(request: HttpRequest | None, user: User, password: str, event: str) -> None:
    """Signs the person out everywhere, ends their links, and lets them try again at once."""
    user.set_password(password)
    with transaction.atomic():
        user.save(update_fields=["password"])  # so that an admin's change meanwhile stays
        end_sessions(user, keep=request.session if request else None)
        throttling.forget(user, throttling.PASSWORD)
    log_event(event, request, user)


class ChangePasswordForm(ConfirmedForm):
    new_password1, new_password2 = SetPasswordForm.base_fields.values()

    def clean(self) -> None:
        super().clean()
        self.errors.update(SetPasswordForm(self.request.user, self.data).errors)


class ChangePassword(ConfirmedPage):
    form_class = ChangePasswordForm
    extra_context = {"title": _("Change password"), "lead": _("This signs you out of every other browser.")}

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        # A password of their own would let someone in after the provider had shut them out.
        if not request.user.has_password:
            messages.warning(request, _("You have no password. An admin can give you one."))
            return redirect("account")
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        user = self.request.user
        replace_password(self.request, user, form.cleaned_data["new_password1"], "password changed")
        update_session_auth_hash(self.request, user)
        messages.success(self.request, _("Your password is changed."))
        return super().form_valid(form)


def reset_path(user: User) -> str:
    """It stops working when the password or the e-mail address changes, or the person signs in."""
    person = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("password-reset", args=[person, default_token_generator.make_token(user)])


class ForgottenForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail address"),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email", "autofocus": True}),
    )


@needs(Ability.PUBLIC)
def ask_for_link(request: HttpRequest) -> HttpResponse:
    """Does the same for every address, so neither the answer nor its time tells who has an account."""
    context: dict[str, Any] = {"title": _("Forgotten password")}
    # A link made from the Host header would lead wherever the asker liked.
    if not (settings.EMAIL_HOST and settings.PUBLIC_URL):
        context["lead"] = _(
            "Ask an admin for a link to choose a new password. "
            "If you are the only admin, run “cmms setpassword” on the server."
        )
        return render(request, "cmms/accounts/doorway.html", context)
    form = ForgottenForm(request.POST or None)
    if form.is_valid():
        try:
            throttling.count_try(throttling.RESET, request, form.cleaned_data["email"])
        except throttling.Throttled as refusal:
            form.add_error(None, refusal)
        else:
            ResetRequest.objects.create(email=form.cleaned_data["email"])
            wake(MAIL_DUTY)
            log_event("reset link asked for", request)
            said = _("If an account has that address, a link is on its way. If none comes, ask an admin.")
            messages.success(request, said)
            return redirect("login")
    context |= {"lead": _("We will send you a link to choose a new one."), "submit_label": _("Send the link")}
    status = 429 if form.non_field_errors() else 200
    return render(request, "cmms/accounts/doorway.html", context | {"form": form}, status=status)


def send_reset_links() -> None:
    """A link is made as it is sent, so the database never holds one."""
    too_late = timezone.now() - dt.timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT)
    if (old := ResetRequest.objects.filter(created_at__lt=too_late)).exists():
        old.delete()
    for asked in ResetRequest.due():
        if asked.claim():
            people = User.objects.filter(same_text("email", asked.email), is_active=True)
            asked.record_attempt(" ".join(filter(None, (_mail_link(p) for p in people if p.has_password))))


def _mail_link(user: User) -> str:
    """The problem, or nothing."""
    body = _(
        "Someone asked for a new password for the account “%(name)s”. To choose one, open this link within "
        "an hour:\n\n%(link)s\n\nIf it was not you, do nothing. Your password stays as it is."
    ) % {"name": user.username, "link": settings.PUBLIC_URL + reset_path(user)}
    problem = send_to(user, str(_("Choose a new password")), body)
    log_event("reset link not sent" if problem else "reset link sent", None, user, problem=problem)
    return problem


class ChoosePassword(auth_views.PasswordResetConfirmView):
    """It signs nobody in, so the second step still follows."""

    ability = Ability.PUBLIC
    template_name = "cmms/accounts/doorway.html"

    def get_user(self, uidb64: str) -> Any:
        user: Any = super().get_user(uidb64)
        return user if user and user.is_active else None

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if not self.validlink:
            log_event("wrong reset link", self.request, self.user)
            lead = _("A link works once, for an hour. Ask for a new one.")
            return {"title": _("This link no longer works"), "lead": lead}
        return super().get_context_data(**context) | {
            "title": _("Choose a password"),
            "lead": _("For the account “%(name)s”.") % {"name": self.user.username},
            "submit_label": _("Set the password"),
        }

    def form_valid(self, form: Any) -> HttpResponse:
        replace_password(self.request, self.user, form.cleaned_data["new_password1"], "password reset")
        self.request.session.flush()
        messages.success(self.request, _("Your password is set. Sign in with it."))
        return redirect("login")
