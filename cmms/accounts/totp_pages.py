"""Turning the second step on and off."""

from typing import Any

import segno
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from cmms.accounts import totp
from cmms.accounts.confirming import ConfirmedForm, ConfirmedPage
from cmms.accounts.models import Authenticator
from cmms.accounts.recent_proof import sign_in_again_first
from cmms.accounts.security_log import log_event
from cmms.accounts.sessions import end_sessions

_NEW_SECRET = "new_totp_secret"


def _show_recovery_codes(request: HttpRequest, codes: list[str]) -> HttpResponse:
    return render(
        request, "cmms/accounts/recovery_codes.html", {"title": _("Recovery codes"), "codes": codes}
    )


class TurnOnForm(ConfirmedForm):
    code = totp.code_field(_("The six digits that the app now shows."))
    field_order = ["code"]

    def clean_code(self) -> int:
        """Cleans to its time step."""
        if not (step := totp.step_of(self.request.session[_NEW_SECRET], self.cleaned_data["code"])):
            raise ValidationError(_("This code is wrong. Check the clocks of the phone and the server."))
        return step


class TurnOn(ConfirmedPage):
    template_name = "cmms/accounts/totp_on.html"
    form_class = TurnOnForm
    extra_context = {
        "title": _("Turn on two-step sign-in"),
        "submit_label": _("Turn on"),
    }

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if totp.is_on(request.user):
            return redirect("account")
        if request.method == "GET" and (refusal := sign_in_again_first(request)):
            return refusal
        # It belongs to nobody until a code shows that the app has it.
        self.secret = request.session.setdefault(_NEW_SECRET, totp.new_secret())
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        address = totp.generator(self.secret).get_provisioning_uri(
            self.request.user.username, "Adaptive CMMS"
        )
        picture = segno.make(address, micro=False).svg_data_uri(scale=4, light="white")
        context["lead"] = _("Signing in will also take a code from your phone. The app needs no signal.")
        if self.request.user.owes_second_step:
            lead = _("Your role needs a code from your phone at each sign-in. Set that up to go on.")
            context |= {"lead": lead, "cancel_url": None}
        return super().get_context_data(
            address=address, picture=picture, key=totp.in_fours(self.secret), **context
        )

    def form_valid(self, form: Any) -> HttpResponse:
        request, fields = self.request, {"secret": self.secret, "last_step": form.cleaned_data["code"]}
        with transaction.atomic():
            authenticator, is_new = Authenticator.objects.get_or_create(user=request.user, defaults=fields)
            if not is_new:  # a double tap
                return redirect("account")
            codes = totp.renew_recovery_codes(authenticator)
            end_sessions(request.user, keep=request.session)
        del request.session[_NEW_SECRET]
        log_event("second step turned on", request, request.user)
        messages.success(request, _("Two-step sign-in is on. Your other browsers are signed out."))
        return _show_recovery_codes(request, codes)


class BothStepsForm(ConfirmedForm):
    code = totp.code_field()

    def clean(self) -> None:
        super().clean()
        if not self.errors:  # a mistyped password must not cost a recovery code
            totp.spend_code(self.request, self.request.user, self.cleaned_data["code"])


class BothStepsPage(ConfirmedPage):
    form_class = BothStepsForm

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return super().dispatch(request, *args, **kwargs) if totp.is_on(request.user) else redirect("account")


class TurnOff(BothStepsPage):
    extra_context = {
        "title": _("Turn off two-step sign-in"),
        "lead": _("To move to a new phone, turn it off and then on again."),
        "submit_label": _("Turn off"),
    }

    def form_valid(self, form: Any) -> HttpResponse:
        totp.turn_off(self.request, self.request.user)
        messages.success(self.request, _("Two-step sign-in is off."))
        return super().form_valid(form)


class RenewRecoveryCodes(BothStepsPage):
    extra_context = {
        "title": _("New recovery codes"),
        "lead": _("The old ones stop working."),
        "submit_label": _("Make new codes"),
    }

    def form_valid(self, form: Any) -> HttpResponse:
        codes = totp.renew_recovery_codes(self.request.user.authenticator)
        log_event("recovery codes renewed", self.request, self.request.user)
        return _show_recovery_codes(self.request, codes)
