"""Whose account a sign-on opens. The provider says who someone is, and never which role they have."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _

from cmms.accounts.models import Identity, User
from cmms.accounts.oidc.provider import configured
from cmms.accounts.security_log import log_event
from cmms.records.search import same_text

Claims = Mapping[str, Any]


@transaction.atomic
def person_for(request: HttpRequest, claims: Claims) -> User:
    """Or raises ValidationError."""
    known = _owner(claims)
    user = known or _expected(claims) or _newcomer(claims)
    if not user.is_active:
        raise ValidationError(_("Your account is not active. Ask an admin."))
    if not known:
        if user.pk is None:
            user.save()
            log_event("account created by sign-on", request, user, role=user.role)
        link(request, user, claims)
    return user


def link(request: HttpRequest, user: User, claims: Claims) -> None:
    if _owner(claims) not in (None, user):
        raise ValidationError(_("That sign-on belongs to another account here. Ask an admin."))
    Identity.objects.update_or_create(user=user, defaults={"issuer": claims["iss"], "subject": claims["sub"]})
    log_event("sign-on linked", request, user)


def unlink(request: HttpRequest, user: User) -> None:
    if Identity.objects.filter(user=user).delete()[0]:
        log_event("sign-on unlinked", request, user)


def _owner(claims: Claims) -> User | None:
    return User.objects.filter(identity__issuer=claims["iss"], identity__subject=claims["sub"]).first()


def _expected(claims: Claims) -> User | None:
    """The account that an admin prepared for this verified address.

    Someone who signs in with a password may have typed a colleague's address as their own, so such an
    account is linked only from inside.
    """
    if not (email := _text(claims, "email")):
        return None
    if not (holders := list(User.objects.filter(same_text("email", email)))):
        return None
    user, *others = holders
    is_in_use = hasattr(user, "identity") or (user.has_password and user.last_login)
    if others or is_in_use or not _verified_email(claims):
        raise ValidationError(
            _("Sign in with your password first, and link the sign-on under Your account. Or ask an admin.")
        )
    return user


def _newcomer(claims: Claims) -> User:
    rules, email = configured(), _verified_email(claims)
    if not (rules.role and {"*", email.rpartition("@")[2].lower()} & rules.domains):
        raise ValidationError(_("No account here is linked to that sign-on. Ask an admin."))
    user = User(
        username=_free_name(_text(claims, "preferred_username") or email), role=rules.role, email=email
    )
    user.first_name, user.last_name = _text(claims, "given_name")[:150], _text(claims, "family_name")[:150]
    user.set_unusable_password()
    return user


def _verified_email(claims: Claims) -> str:
    email = _text(claims, "email")
    try:
        validate_email(email)
    except ValidationError:
        return ""
    # ASCII only, since other letters can change into a colleague's when case is ignored.
    is_plain = email.isascii() and len(email) <= 254
    return email if is_plain and claims.get("email_verified") in (True, "true") else ""


def _free_name(wanted: str) -> str:
    stem = re.sub(r"[^\w.+-]", "", User.normalize_username(wanted).partition("@")[0])[:100] or "person"
    names = (f"{stem}{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if not User.objects.filter(same_text("username", name)).exists())


def _text(claims: Claims, name: str) -> str:
    value = claims.get(name)
    return value.strip() if isinstance(value, str) and value.isprintable() else ""
