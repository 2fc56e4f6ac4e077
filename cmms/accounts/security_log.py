"""One line of JSON for each event that an investigation would need."""

import json
import logging
from typing import Any

from django.http import HttpRequest
from django.utils import timezone

from cmms.web.proxy import client_address

logger = logging.getLogger("cmms.security")


def log_event(event: str, request: HttpRequest | None, person: Any = None, **details: Any) -> None:
    """`person` is whom it concerns. Without a request, it was the command line or the worker."""
    entry = {"at": timezone.now().isoformat(timespec="seconds"), "event": event}
    entry["person"] = getattr(person, "username", "")
    if request is not None:
        # Django's own request: asking the API's wrapper for its user would authenticate it again.
        entry["by"] = getattr(getattr(getattr(request, "_request", request), "user", None), "username", "")
        entry["address"] = client_address(request)
        # The pattern, because some paths hold a key.
        entry["route"] = getattr(request.resolver_match, "route", "")
    logger.info(
        "%s", json.dumps({name: value for name, value in (entry | details).items() if value}, default=str)
    )
