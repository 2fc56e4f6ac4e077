"""The answer to a request that failed. It uses no database, and says only what is known to be true."""

import re
import sys
from collections.abc import Callable
from typing import Any

from django.db import connection, transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from cmms.status.outages import Outage, outage_of
from cmms.web.middleware import Handler

RETRY_AFTER_SECONDS = 30
_WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE)\b")
_CAUSES = {
    Outage.DISK_FULL: (_("The disk is full"), _("The server's disk is full. An admin must free some space.")),
    Outage.DATABASE_AWAY: (
        _("The database cannot be reached"),
        _("The server cannot use its database just now."),
    ),
    Outage.DATABASE_BUSY: (_("The database is busy"), _("The database is busy with other work.")),
    None: (_("Something went wrong"), _("The server could not finish this request. Its log has the cause.")),
}


class Writes:
    """Follows a request's statements, to know whether any of its writes can have been committed."""

    def __init__(self) -> None:
        self.committed = False
        self.at_stake = False  # if the connection breaks now, it may do so during a commit

    def __call__(self, execute: Callable[..., Any], sql: Any, *rest: Any) -> Any:
        is_write = isinstance(sql, str) and bool(_WRITE.match(sql))
        try:
            result = execute(sql, *rest)
        except Exception:
            self.at_stake = is_write and not connection.in_atomic_block
            raise
        if is_write:
            self.at_stake = True
            transaction.on_commit(self._note_commit)
        return result

    def _note_commit(self) -> None:
        self.committed = True

    def may_have_lasted(self, outage: Outage) -> bool:
        return self.committed or (self.at_stake and outage is Outage.DATABASE_AWAY)


def watch_writes(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        if request.method in ("GET", "HEAD", "OPTIONS"):
            return get_response(request)
        writes = vars(request)["writes"] = Writes()
        with connection.execute_wrapper(writes):
            return get_response(request)

    return respond


def server_error(request: HttpRequest) -> HttpResponse:
    outage = outage_of(sys.exception())
    title, cause = _CAUSES[outage]
    sentences = [cause, _outcome(request, outage)] if outage else [cause]
    status, headers = (503, {"Retry-After": str(RETRY_AFTER_SECONDS)}) if outage else (500, {})
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": " ".join(map(str, sentences))}, status=status, headers=headers)
    # Without the request, whose user and messages would be read from the database.
    page = render_to_string("500.html", {"title": title, "sentences": sentences})
    return HttpResponse(page, status=status, headers=headers)


def _outcome(request: HttpRequest, outage: Outage) -> Any:
    writes: Writes | None = getattr(request, "writes", None)
    if writes is None:  # it may be the page that follows a successful save
        return _("What was saved before is kept. Try again in a minute.")
    if not writes.may_have_lasted(outage):
        return _("Nothing was saved. Send it again later; in a browser, reloading this page does that.")
    if request.path.startswith("/api/"):
        return _("This may have been saved. Check, or send it again with the same Idempotency-Key.")
    return _("This may have been saved. Reload this page later: the same form is never saved twice.")
