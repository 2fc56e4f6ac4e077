"""What every API view shares."""

import json
from collections.abc import Callable
from typing import Any

from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder
from rest_framework.views import APIView

from cmms.accounts.roles import Ability
from cmms.records.once import once


class ApiView(APIView):
    request: Any
    ability: Ability | None = None  # also accepted by `@action(ability=...)`
    # For the schema: an action answers with a page of the view's records, or with a new one.
    is_list = creates = False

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
