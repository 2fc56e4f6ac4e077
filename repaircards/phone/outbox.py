"""The server's side of a form that a phone may keep and send later."""

import datetime as dt
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from cmms.web.form_page import FormPage

# Seconds since the report was made. An age, unlike a time, is right on a phone whose clock is wrong.
AGE_HEADER = "Report-Age"
OLDEST = dt.timedelta(days=3650)


class OutboxPage(FormPage):
    """A report about one unit. Sent by the outbox, it is answered in JSON."""

    @cached_property
    def reported_at(self) -> dt.datetime:
        age = self.request.headers.get(AGE_HEADER, "")
        seconds = int(age[:12]) if age.isascii() and age.isdigit() else 0
        return timezone.now() - min(dt.timedelta(seconds=seconds), OLDEST)

    def get_form_kwargs(self) -> dict[str, Any]:
        initial = {"equipment": self.request.GET.get("equipment")}
        return super().get_form_kwargs() | {"user": self.request.user, "initial": initial}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = super().post(request, *args, **kwargs)
        if AGE_HEADER in request.headers and response.has_header("Location"):
            return JsonResponse({"next": response["Location"]})
        return response

    def form_invalid(self, form: Any) -> HttpResponse:
        if AGE_HEADER not in self.request.headers:
            return super().form_invalid(form)
        named = [f"{field.label}: {error}" for field in form for error in field.errors]
        return JsonResponse({"errors": [*form.non_field_errors(), *named]}, status=422)
