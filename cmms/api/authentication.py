"""Who is calling, and whether their role allows it."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import authentication, exceptions, permissions

from cmms.accounts.models import Token, User


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        tokens = Token.objects.select_related("user").filter(user__is_active=True)
        if token := tokens.filter(digest=Token.digest_of(key)).first():
            return token.user, token
        raise exceptions.AuthenticationFailed(_("The token is unknown or revoked."))


class HasAbility(permissions.BasePermission):
    """An API view names its `ability`; one that names none is refused to everybody."""

    message = _("Your role does not allow this.")

    def has_permission(self, request: Any, view: Any) -> bool:
        return request.user.is_authenticated and request.user.can(view.required_ability())
