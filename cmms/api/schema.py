"""What the OpenAPI description says of every operation, beyond what its view declares."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

REFUSALS = {
    "400": "The input is wrong or beyond a limit. The reasons are listed by field, or under `detail`.",
    "401": "The token is missing, unknown or revoked.",
    "403": "The caller's role does not allow this.",
    "404": "There is no such record or page, or it is outside the caller's locations.",
    "409": "The record was changed meanwhile, or others depend on it.",
    "413": "The request is too large.",
    "415": "The body is of another media type.",
    "429": "There were too many requests. Wait for the seconds in Retry-After.",
    "503": "The answer is still being worked out, or the database is away. Ask again after Retry-After.",
}
_OF_WRITES_ONLY = ("409", "413", "415")
_REFUSAL = {"type": "object", "additionalProperties": {}}


class Operation(AutoSchema):
    def _is_list_view(self, serializer: Any = None) -> bool:
        return getattr(self.view, "is_list", False) or super()._is_list_view(serializer)

    def _is_create_operation(self) -> bool:
        return getattr(self.view, "creates", False) or super()._is_create_operation()

    def get_override_parameters(self) -> list[Any]:
        if self.method == "GET" or not getattr(self.view, "repeats_safely", True):
            return super().get_override_parameters()
        repeat = "A repeat with the same key and body changes nothing more."
        return [OpenApiParameter("Idempotency-Key", location="header", description=repeat)]


def add_refusals(result: dict[str, Any], **_hook: Any) -> dict[str, Any]:
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Refusal"}}}
    result["components"]["schemas"]["Refusal"] = _REFUSAL
    result["components"]["responses"] = {
        f"Refused{status}": {"description": meaning, "content": content}
        for status, meaning in REFUSALS.items()
    }
    for path, operations in result["paths"].items():
        for method, operation in operations.items():
            for status in REFUSALS if path.startswith("/api/v1/") else ():
                if method != "get" or status not in _OF_WRITES_ONLY:
                    shared = {"$ref": f"#/components/responses/Refused{status}"}
                    operation["responses"].setdefault(status, shared)
    return result


def type_ids(result: dict[str, Any], **_hook: Any) -> dict[str, Any]:
    """A route's pattern would have them described as strings."""
    for operations in result["paths"].values():
        for operation in operations.values():
            for parameter in operation.get("parameters", ()):
                if (parameter["in"], parameter["name"]) == ("path", "id"):
                    parameter["schema"] = {"type": "integer"}
    return result
