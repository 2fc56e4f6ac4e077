"""Every page names the ability it needs; one that names none is refused to everybody."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from rest_framework.views import APIView

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event

View = TypeVar("View", bound=Callable[..., Any])


class SignedInRequest(HttpRequest):
    """The type of a request to any page that is not public."""

    user: User


def needs(ability: Ability) -> Callable[[View], View]:
    """For function views; a class sets `ability`."""

    def mark(view: View) -> View:
        view.ability = ability  # type: ignore[attr-defined]
        return view

    return mark


def ability_of(view: Any) -> Ability | None:
    return (
        getattr(view, "ability", None)
        or getattr(view, "view_initkwargs", {}).get("ability")
        or getattr(getattr(view, "view_class", None), "ability", None)
    )


def is_api(view: Any) -> bool:
    return issubclass(getattr(view, "cls", object), APIView)


class AccessMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, *_: Any) -> HttpResponse | None:
        # The API authenticates later, by token, and checks abilities itself.
        if is_api(view) or (ability := ability_of(view)) is Ability.PUBLIC:
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if request.user.owes_second_step and getattr(request.resolver_match, "url_name", None) != "totp-on":
            return redirect("totp-on")
        if not request.user.can(ability):
            raise PermissionDenied
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code == 403:
            log_event("access refused", request, method=request.method)
        elif response.status_code in (400, 413):
            log_event("input refused", request, method=request.method)
        return response
