from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

# No inline script or style, so text that a user typed can never run. Charts are data: images.
POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

Handler = Callable[[HttpRequest], HttpResponse]


def protective_headers(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", POLICY)
        # On a shared computer, Back must not show the last person's pages.
        response.setdefault("Cache-Control", "no-store")
        return response

    return respond
