"""The OpenAPI description. Anybody may ask for it and it takes seconds to make, so it is made once."""

from functools import cache
from typing import Any

from django.http import HttpResponse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import (
    OpenApiJsonRenderer,
    OpenApiJsonRenderer2,
    OpenApiYamlRenderer,
    OpenApiYamlRenderer2,
)
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.views import APIView


@cache
def _description() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


@cache
def _rendered(renderer: type) -> bytes:
    return renderer().render(_description(), renderer_context={})


class SchemaApi(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]
    renderer_classes = [OpenApiYamlRenderer, OpenApiYamlRenderer2, OpenApiJsonRenderer, OpenApiJsonRenderer2]

    @extend_schema(parameters=[OpenApiParameter("format", enum=["json", "yaml"])], responses=dict)
    def get(self, request: Any) -> HttpResponse:
        """This description: YAML, unless `format` or the Accept header asks for JSON."""
        as_json = request.query_params.get("format") == "json"
        renderer: Any = OpenApiJsonRenderer() if as_json else request.accepted_renderer
        return HttpResponse(_rendered(renderer.__class__), content_type=renderer.media_type)
