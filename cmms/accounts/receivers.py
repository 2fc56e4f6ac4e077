from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from cmms.accounts.sessions import start_clock
from cmms.web.proxy import client_address


@receiver(user_logged_in)
def note_sign_in(request: HttpRequest, **_signal: Any) -> None:
    start_clock(request.session)
    request.session["address"] = client_address(request)
