"""The other process's side: running the same view or panel, as the person who asked."""

import io
from typing import Any

from django.contrib.messages import get_messages
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.handlers.exception import convert_exception_to_response
from django.core.handlers.wsgi import WSGIRequest
from django.urls import resolve
from django.utils import timezone, translation

from cmms.accounts.models import User
from cmms.aside.tasks import Answer
from cmms.subjects import declared


def work_out(order: dict[str, Any]) -> Answer:
    """The web server has checked the person's ability, and does so again before it hands the answer over."""
    own = {"REQUEST_METHOD": "GET", "wsgi.input": io.BytesIO(), "cmms.aside": True}
    request: Any = WSGIRequest(order["environ"] | own)
    request.user, request._messages = User.objects.get(pk=order["user"]), CookieStorage(request)
    request.worked_out_at, request.is_kept = timezone.now(), order.get("kept")
    with translation.override(order["language"]):
        if template := order.get("panel"):
            panel = next(each for each in declared("PANELS") if each.is_slow and each.template == template)
            return Answer(panel.rendered(request, None).encode())
        response: Any = convert_exception_to_response(_view)(request)
        if hasattr(response, "render"):
            response.render()
        said = [(message.level, str(message)) for message in get_messages(request)]
        return Answer(response.content, response.status_code, dict(response.headers), said)


def _view(request: Any) -> Any:
    request.resolver_match = match = resolve(request.path_info)
    return match.func(request, *match.args, **match.kwargs)
