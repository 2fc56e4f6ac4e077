"""The second step of signing in: a code from an authenticator app (TOTP), or a recovery code."""

import base64
import secrets
from typing import TYPE_CHECKING

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from cmms.accounts import throttling
from cmms.accounts.models import Authenticator, RecoveryCode, Token, User
from cmms.accounts.security_log import log_event
from cmms.text import Text

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.twofactor.totp import TOTP

STEP_SECONDS = 30
RECOVERY_CODES = 10
_LOOKALIKES = str.maketrans("018", "OIB")  # recovery codes have the letters, never these digits


def is_on(user: User) -> bool:
    return Authenticator.objects.filter(user=user).exists()


def new_secret() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def generator(secret: str) -> "TOTP":
    # Imported here, so that commands start without it.
    from cryptography.hazmat.primitives.hashes import SHA1
    from cryptography.hazmat.primitives.twofactor.totp import TOTP

    return TOTP(base64.b32decode(secret), 6, SHA1(), STEP_SECONDS)


def step_of(secret: str, code: str) -> int | None:
    """The time step that has this code. The phone's clock may be one step out."""
    now, codes = int(timezone.now().timestamp()) // STEP_SECONDS, generator(secret)
    for step in (now + 1, now, now - 1):
        if constant_time_compare(codes.generate(step * STEP_SECONDS), _plain(code)):
            return step
    return None


def code_field(help_text: Text = "") -> forms.CharField:
    help_text = help_text or _("From your authenticator app, or a recovery code.")
    widget = forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none"})
    return forms.CharField(label=_("Code"), max_length=60, widget=widget, help_text=help_text)


def spend_code(request: HttpRequest, user: User, code: str) -> None:
    """Or raises ValidationError. The conditional writes let only one of two equal requests through."""
    authenticator = Authenticator.objects.filter(user=user)
    recovery_codes = RecoveryCode.objects.filter(authenticator__user=user)
    with throttling.guess(throttling.CODE, request, user.username):
        step = step_of(user.authenticator.secret, code)
        if step and authenticator.filter(last_step__lt=step).update(last_step=step):
            return
        if step:
            raise ValidationError(_("This code was used already. Wait for the next one."))
        if not recovery_codes.filter(digest=Token.digest_of(_plain(code).translate(_LOOKALIKES))).delete()[0]:
            raise ValidationError(_("This code is wrong. If it is from the app, check the phone's clock."))
    log_event("recovery code used", request, user)
    messages.warning(request, _("Recovery codes left: %(count)d.") % {"count": recovery_codes.count()})


@transaction.atomic
def renew_recovery_codes(authenticator: Authenticator) -> list[str]:
    """Returns the codes. At 120 bits each, a plain digest is safe to store."""
    codes = [base64.b32encode(secrets.token_bytes(15)).decode() for _code in range(RECOVERY_CODES)]
    authenticator.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(
        RecoveryCode(authenticator=authenticator, digest=Token.digest_of(code)) for code in codes
    )
    return [in_fours(code) for code in codes]


def turn_off(request: HttpRequest | None, user: User) -> None:
    if Authenticator.objects.filter(user=user).delete()[0]:
        log_event("second step turned off", request, user)


def in_fours(text: str) -> str:
    return " ".join(text[start : start + 4] for start in range(0, len(text), 4))


def _plain(code: str) -> str:
    return "".join(filter(str.isalnum, code)).upper()
