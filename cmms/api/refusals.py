"""Refusals raised by models and business actions, as API answers."""

from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.defaults import page_not_found
from rest_framework import status
from rest_framework.response import Response
from rest_framework.views import exception_handler

from cmms.models import Conflict
from cmms.records.deletion import InUse


def explain(problem: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(problem, Conflict | InUse):
        return Response({"detail": " ".join(problem.messages)}, status=status.HTTP_409_CONFLICT)
    if isinstance(problem, ValidationError):
        errors: dict[str, list[str]] = getattr(problem, "message_dict", {NON_FIELD_ERRORS: problem.messages})
        named = {"non_field_errors" if name == NON_FIELD_ERRORS else name: errors[name] for name in errors}
        return Response(named, status=status.HTTP_400_BAD_REQUEST)
    return exception_handler(problem, context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return page_not_found(request, exception)
    detail = _("No such route. Records go by their id; to find one by code or serial, filter its list.")
    return JsonResponse({"detail": detail}, status=status.HTTP_404_NOT_FOUND)
