"""Limits on how often, and how much, a caller may send."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, JsonResponse
from django.template.defaultfilters import filesizeformat
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from cmms.accounts.access import ability_of, is_api
from cmms.accounts.roles import Ability
from cmms.web.rates import seconds_to_wait


class LimitsMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, *_arguments: Any) -> HttpResponse | None:
        if request.method == "TRACE" and not is_api(view):  # a function view would take it for GET
            return HttpResponseNotAllowed(["GET", "HEAD", "POST"])
        if getattr(request.resolver_match, "url_name", None) == "health":
            return None
        # A token is counted when it is looked up.
        has_token = request.headers.get("Authorization", "").lower().startswith("token ")
        if not (has_token and is_api(view) and view.cls.authentication_classes):
            person = request.user if request.user.is_authenticated else None
            if seconds := seconds_to_wait(request, person):
                reason = _("Too many requests. Try again in %(seconds)d s.") % {"seconds": seconds}
                return _refusal(view, reason, status=429, headers={"Retry-After": str(seconds)})
        # Files go to disk, and the web server limits them.
        may_hold_files = request.content_type == "multipart/form-data" and ability_of(view) != Ability.PUBLIC
        largest = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if not may_hold_files and _length(request) > largest:
            reason = _("The request is larger than %(size)s. Send it in parts, or as a file.")
            return _refusal(view, reason % {"size": filesizeformat(largest)}, status=413)
        return None


def _length(request: HttpRequest) -> int:
    try:
        return int(request.META.get("CONTENT_LENGTH", 0))
    except ValueError:
        return 0


def _refusal(view: Any, reason: str, **response: Any) -> HttpResponse:
    if is_api(view):
        return JsonResponse({"detail": reason}, **response)
    return HttpResponse(render_to_string("cmms/over_limit.html", {"reason": reason}), **response)
