"""Every URL pattern of the product."""

import re
from dataclasses import dataclass

from django.urls import URLPattern, get_resolver

from cmms.records.types import record_types

NO_SUCH_ID = 999_999


@dataclass(frozen=True)
class Route:
    shape: str  # the path with * for each argument, such as /people/*/edit/
    pattern: URLPattern

    @property
    def is_api(self):
        return self.shape.startswith("/api/")

    @property
    def path(self):
        """The same for a page and its twin in the API."""
        return self.shape.removeprefix("/api/v1")

    @property
    def record_type(self):
        return record_types().get(self.path.split("/")[1])

    @property
    def methods(self):
        if not self.is_api:
            return ["GET", "POST"]
        view = self.pattern.callback
        offered = getattr(view, "actions", None) or dir(view.cls)
        return [name.upper() for name in ("get", "post", "put", "patch", "delete") if name in offered]

    def url(self, argument=NO_SUCH_ID):
        return self.shape.replace("*", str(argument))


def all_routes(patterns=None, prefix="/"):
    routes = []
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        shape = prefix + re.sub(r"\(\?P<.*?\)|<.*?>", "*", str(pattern.pattern)).strip("^$").replace("\\", "")
        if isinstance(pattern, URLPattern):
            routes.append(Route(shape, pattern))
        else:
            routes += all_routes(pattern.url_patterns, shape)
    return routes
