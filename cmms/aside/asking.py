"""The web server's side: asking for a page, a file or a panel, and what to show meanwhile."""

import re
import threading
import time
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from cmms.aside.tasks import FAILED, Answer, Task, digest, forget_answers

PAGE_PLACES, PANEL_PLACES = ("first", "second"), ("panels",)
KEPT_SECONDS, UNCOLLECTED_SECONDS = 3600, 120
API_WAITS_SECONDS, ASK_AGAIN_SECONDS = 20, 3
# A panel is renewed when it is this many times as old as it took to work out.
PANEL_LIFE = 100
_api_waiters = threading.BoundedSemaphore(2)  # each holds one of the server's threads
_CSRF_FIELD = re.compile(rb'(?<=<input type="hidden" name="csrfmiddlewaretoken" value=")\w+')


def is_aside(request: Any) -> bool:
    return "cmms.aside" in request.META


def _order(request: Any, **more: Any) -> dict[str, Any]:
    environ = {name: request.META.get(name, "") for name in ("PATH_INFO", "QUERY_STRING")}
    environ |= {"HTTP_HOST": request.get_host(), "wsgi.url_scheme": request.scheme}
    return {"environ": environ, "user": request.user.pk, "language": get_language(), **more}


def _sight(user: Any) -> tuple[Any, ...]:
    """People who are alike in this are shown the same records."""
    return user.role, sorted(user.locations.values_list("pk", flat=True)), get_language()


def aside(request: Any, *, kept: bool = False) -> HttpResponse | None:
    """The answer to a GET, or word that it is on its way. None tells the view to work it out now.

    An answer is handed over once. A page that is `kept` is shown for an hour, and says how old it is.
    """
    if is_aside(request):
        return None
    query = request.GET.copy()
    again = query.pop("again", None) if kept else None
    name = digest(request.user.pk, _sight(request.user), request.path, sorted(query.lists()))
    task = Task(f"page-{name}", _order(request, kept=kept))
    if again:
        task.forget()
        return HttpResponseRedirect(f"{request.path}?{query.urlencode()}")
    answer = task.answer()
    if answer and answer.age > (KEPT_SECONDS if kept else UNCOLLECTED_SECONDS):
        task.forget()
        answer = None
    is_api = request.path.startswith("/api/")
    if answer is None:
        task.start(PAGE_PLACES)
        answer = _awaited(task) if is_api else None
    if answer and not (kept and answer.status == 200):
        task.forget()
    if answer and answer.status != FAILED:
        return _response(request, answer)
    return _word(request, is_api=is_api, failed=answer is not None)


def _awaited(task: Task) -> Answer | None:
    if not _api_waiters.acquire(blocking=False):
        return None
    try:
        deadline = time.monotonic() + API_WAITS_SECONDS
        while (answer := task.answer()) is None and time.monotonic() < deadline:
            time.sleep(0.1)
        return answer
    finally:
        _api_waiters.release()


def _response(request: Any, answer: Answer) -> HttpResponse:
    for level, message in answer.messages:
        messages.add_message(request, level, message)
    body = answer.body
    if answer.headers.get("Content-Type", "").startswith("text/html"):
        body = _CSRF_FIELD.sub(get_token(request).encode(), body)
    return HttpResponse(body, status=answer.status, headers=answer.headers)


def _word(request: Any, *, is_api: bool, failed: bool) -> HttpResponse:
    if failed:
        title = _("This could not be worked out")
        detail = _("It may need more memory or time than the server has. Try a location or a group.")
    else:
        title = _("Working it out")
        detail = _("This reads a large part of the plant's records, which can take some minutes.")
    if is_api:
        response: HttpResponse = JsonResponse({"detail": f"{title}. {detail}"}, status=503)
    else:
        context = {"title": title, "detail": detail, "failed": failed}
        response = render(request, "cmms/aside/waiting.html", context, status=503 if failed else 202)
    if not failed:
        response["Retry-After" if is_api else "Refresh"] = ASK_AGAIN_SECONDS
    response["Cache-Control"] = "no-store"
    return response


def panel_aside(request: Any, template: str) -> str | None:
    """The panel as last worked out, while a newer one may be on its way. None until there is one."""
    task = Task(f"{_panel_name(template)}-{digest(_sight(request.user))}", _order(request, panel=template))
    answer = task.answer()
    if answer is None or answer.age > PANEL_LIFE * answer.seconds:
        with suppress(OSError):  # a full disk must not take the home page with it
            task.start(PANEL_PLACES, queue=True)
    return mark_safe(answer.body.decode()) if answer else None


def forget_panel(template: str) -> None:
    forget_answers(_panel_name(template))


def _panel_name(template: str) -> str:
    return f"panel-{digest(template)}"
