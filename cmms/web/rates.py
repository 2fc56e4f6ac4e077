"""Counting each caller's requests."""

import threading
import time
from collections import Counter
from typing import Any

from django.conf import settings
from django.http import HttpRequest

from cmms.accounts.security_log import log_event
from cmms.web.proxy import client_network


class Tally:
    """Requests in this minute, in this process's memory: no query, and no service that could be down."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minute = 0
        self._counts: Counter[tuple[Any, ...]] = Counter()

    def count(self, caller: tuple[Any, ...]) -> tuple[int, int]:
        """The caller's requests with this one, and the seconds until counting starts again."""
        minute, second = divmod(int(time.monotonic()), 60)
        with self._lock:
            if minute > self._minute:
                self._minute, self._counts = minute, Counter()
            self._counts[caller] += 1
            return self._counts[caller], 60 - second


tally = Tally()


def seconds_to_wait(request: HttpRequest, caller: Any) -> int:
    """Counts the request for a person or a token, or else for its address. 0 lets it through."""
    if caller:
        limit, key = settings.RATE_LIMIT, (caller._meta.model_name, caller.pk)
    else:  # by route, so that a busy calendar program cannot close the sign-in page
        limit = settings.ANONYMOUS_RATE_LIMIT
        key = (client_network(request), getattr(request.resolver_match, "route", ""))
    made, seconds_left = tally.count(key)
    if not limit or made <= limit:
        return 0
    if made == limit + 1:
        log_event("rate limit reached", request, getattr(caller, "user", caller))
    return seconds_left
