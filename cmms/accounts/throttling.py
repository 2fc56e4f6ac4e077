"""Slowing down guesses. Tries are rows, so all processes share them and a restart forgets none."""

import datetime as dt
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import ngettext

from cmms.accounts.models import Attempt, User
from cmms.accounts.security_log import log_event
from cmms.web.proxy import client_network


@dataclass(frozen=True)
class Rule:
    """The tries allowed in any `minutes`.

    Refused tries do not count. With `per_pair` lowest, one machine therefore cannot lock an account for
    the others, nor one person's typos an address that a whole plant shares.
    """

    purpose: str
    minutes: int
    per_pair: int  # one account from one address
    per_account: int
    per_address: int


PASSWORD = Rule("password", minutes=15, per_pair=10, per_account=25, per_address=100)
CODE = Rule("code", minutes=60, per_pair=10, per_account=10, per_address=100)
SETUP = Rule("set-up code", minutes=15, per_pair=10, per_account=100, per_address=10)
RESET = Rule("reset request", minutes=60, per_pair=3, per_account=5, per_address=30)
KEPT_FOR = dt.timedelta(minutes=max(rule.minutes for rule in (PASSWORD, CODE, SETUP, RESET)))


class Throttled(ValidationError):
    def __init__(self, wait: dt.timedelta) -> None:
        minutes = math.ceil(wait.total_seconds() / 60)
        message = ngettext(
            "Too many tries. Wait %(minutes)d minute, or ask an admin.",
            "Too many tries. Wait %(minutes)d minutes, or ask an admin.",
            minutes,
        )
        super().__init__(message, code="throttled", params={"minutes": minutes})


@contextmanager
def guess(rule: Rule, request: HttpRequest, name: str) -> Iterator[None]:
    """Around a check that raises ValidationError. Not in a transaction that the refusal rolls back."""
    attempt = count_try(rule, request, name)
    try:
        yield
    except ValidationError:
        log_event(f"wrong {rule.purpose}", request, _named(name))
        raise
    Attempt.objects.filter(purpose=rule.purpose, account=attempt.account, address=attempt.address).delete()


def count_try(rule: Rule, request: HttpRequest, name: str) -> Attempt:
    """Or raises Throttled. A name that nobody has is counted like any other."""
    attempt = Attempt(purpose=rule.purpose, account=_digest(name), address=client_network(request))
    if not (wait := _wait(rule, attempt)):
        # Written before the check and counted again, so that guesses sent at once see each other.
        attempt.save()
        if not (wait := _wait(rule, attempt)):
            return attempt
        attempt.delete()
    log_event(f"{rule.purpose} throttled", request, _named(name))
    raise Throttled(wait)


def _wait(rule: Rule, attempt: Attempt) -> dt.timedelta:
    since = timezone.now() - dt.timedelta(minutes=rule.minutes)
    others = Attempt.objects.filter(purpose=rule.purpose, made_at__gt=since).exclude(pk=attempt.pk)
    account, address = Q(account=attempt.account), Q(address=attempt.address)
    limits = ((account & address, rule.per_pair), (account, rule.per_account), (address, rule.per_address))
    must_expire = [
        other.made_at
        for same, limit in limits
        for other in others.filter(same).order_by("-made_at")[limit - 1 : limit]
    ]
    return max(must_expire, default=since) - since


def is_locked(user: User) -> bool:
    """From at least one address."""
    tries = Attempt.objects.filter(account=_digest(user.username))
    return any(
        _wait(rule, Attempt(account=_digest(user.username), address=address))
        for rule in (PASSWORD, CODE)
        for address in set(tries.filter(purpose=rule.purpose).values_list("address", flat=True))
    )


def unlock(request: HttpRequest | None, user: User | None) -> None:
    """With no user, every account and address."""
    theirs = Q(account__in=[_digest(name) for name in (user.username, user.email) if name]) if user else Q()
    Attempt.objects.filter(theirs).delete()
    log_event("unlocked", request, user)


def forget(user: User, rule: Rule) -> None:
    Attempt.objects.filter(purpose=rule.purpose, account=_digest(user.username)).delete()


def forget_old_attempts() -> None:
    Attempt.objects.filter(made_at__lt=timezone.now() - KEPT_FOR).delete()


def _digest(name: str) -> str:
    return salted_hmac("attempt", name.casefold(), algorithm="sha256").hexdigest()


def _named(name: str) -> User | None:
    """An unknown name stays out of the log, as it may be a password."""
    return User.filtered_by(name).first()
