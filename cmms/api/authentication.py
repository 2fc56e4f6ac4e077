"""Who is calling, and whether their role allows it."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import authentication, exceptions, permissions

from cmms.accounts.models import Token, User
from cmms.accounts.security_log import log_event
from cmms.web.rates import seconds_to_wait


def _count(request: Any, token: Token | None) -> None:
    if seconds := seconds_to_wait(request, token):
        raise exceptions.Throttled(seconds)


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Any) -> tuple[User, Token] | None:
        try:
            found = super().authenticate(request)
        except exceptions.AuthenticationFailed:
            _count(request, None)
            log_event("wrong token", request)
            raise
        if found:
            _count(request, found[1])
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        tokens = Token.objects.select_related("user").filter(user__is_active=True)
        if not (token := tokens.filter(digest=Token.digest_of(key)).first()):
            raise exceptions.AuthenticationFailed(_("The token is unknown or revoked."))
        if token.is_expired:
            message = _("The token has expired: it was valid until %(day)s. Make a new one.")
            raise exceptions.AuthenticationFailed(message % {"day": token.valid_until})
        return token.user, token


class HasAbility(permissions.BasePermission):
    """An API view names its `ability`; one that names none is refused to everybody."""

    message = _("Your role does not allow this.")

    def has_permission(self, request: Any, view: Any) -> bool:
        if not request.user.is_authenticated:
            return False
        # Tokens take no second step, so a feed does not stop when one becomes compulsory.
        if request.auth is None and request.user.owes_second_step:
            raise exceptions.PermissionDenied(_("Turn on two-step sign-in first, under Your account."))
        return request.user.can(view.required_ability())
