"""The server's side of a form that a phone may keep and send later."""

import datetime as dt
import re
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from cmms.web.form_page import FormPage
from directories.models import Equipment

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
        given = super().get_form_kwargs()
        if "equipment" in given.get("data", ()):
            given["data"] = given["data"].copy()
            given["data"]["equipment"] = self._serial(given["data"]["equipment"])
        initial = {"equipment": self._serial(self.request.GET.get("equipment"))}
        return given | {"user": self.request.user, "initial": initial}

    def _serial(self, name: str | None) -> str | None:
        """A phone that keeps no list of units names a scanned one by the path on its label."""
        label = re.fullmatch(r"/scan/([0-9]{1,18})/", name or "")
        unit = Equipment.visible_to(self.request.user).filter(pk=label[1]).first() if label else None
        return unit.serial if unit else name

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
