"""What every API view shares."""

import json
from collections.abc import Callable, Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder
from rest_framework.views import APIView

from cmms.accounts.roles import Ability
from cmms.records.once import once

_AS_JSON = ("format", "json")


class ApiView(APIView):
    request: Any
    ability: Ability | None = None  # also accepted by `@action(ability=...)`
    # For the schema: an action answers with a page of the view's records, or with a new one.
    is_list = creates = False
    repeats_safely = True  # for the schema: its writes go through `respond_once`
    # If given, a GET may ask for only these and a page. Also accepted by `@action`.
    takes: Collection[str] | None = None

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.takes is not None and request.method == "GET" and not getattr(self, "detail", False):
            self.refuse_filters_but(self.takes)

    def refuse_filters_but(self, names: Collection[str]) -> None:
        """Ignoring one would pass off the whole plant's answer as the one that was asked for."""
        known, given = [*names, "page", "page_size"], self.request.query_params.items()
        if unknown := [name for name, value in given if name not in known and (name, value) != _AS_JSON]:
            message = _("Unknown filter. The filters are: %(names)s.") % {"names": ", ".join(known)}
            raise ValidationError(dict.fromkeys(unknown, message))

    def required_ability(self) -> Ability | None:
        return self.ability

    def perform_content_negotiation(self, request: Any, force: bool = True) -> Any:
        # A client that accepts only the PDF it asked for must get it, and not 406.
        return super().perform_content_negotiation(request, force=True)

    def respond_once(self, perform: Callable[[], Any], status: int = 200) -> Response:
        """Write in one transaction; a retry with the same Idempotency-Key gets the first answer."""
        key = self.request.headers.get("Idempotency-Key")
        answer = once(self.request, key, self.request.data, lambda: json.loads(_encode(perform())))
        return Response(answer, status=status)


def _encode(answer: Any) -> str:
    return json.dumps(answer, cls=JSONEncoder)
