from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from cmms.accounts.sessions import start_clock


@receiver(user_logged_in)
def start_session_clock(request: HttpRequest, **_signal: Any) -> None:
    start_clock(request.session)
