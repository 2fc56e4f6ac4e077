import secrets

from django.db import models
from django.utils import timezone

from cmms.accounts.models import Token, User


class FeedKey(models.Model):
    """The secret part of a person's calendar addresses. As with a token, only its digest is stored."""

    person = models.OneToOneField(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    issued_at = models.DateTimeField()

    @classmethod
    def issue(cls, person: User) -> str:
        """Returns the key. The person's earlier one stops working."""
        key = secrets.token_hex(20)
        fields = {"digest": Token.digest_of(key), "issued_at": timezone.now()}
        cls.objects.update_or_create(person=person, defaults=fields)
        return key
