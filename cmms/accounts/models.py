import datetime as dt
import hashlib
import secrets
from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import ABILITIES, Ability, Role
from cmms.background.outgoing import Outgoing


class User(AbstractUser):
    key_field: ClassVar[str] = "username"

    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.VIEWER)
    version = models.PositiveIntegerField(_("version"), default=1, editable=False)
    # {event: channel}, for the events that the person does not want both in the app and by e-mail.
    notice_choices = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["username"]
        verbose_name = _("person")
        verbose_name_plural = _("people")

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def key(self) -> str:
        return self.username

    @classmethod
    def choices_for(cls, user: "User | None", owner: Any = None) -> models.QuerySet["User"]:
        return cls._default_manager.filter(is_active=True)

    @classmethod
    def filtered_by(cls, key: str) -> models.QuerySet["User"]:
        return cls._default_manager.filter(username__iexact=key)

    @property
    def has_password(self) -> bool:
        return bool(self.password) and self.has_usable_password()

    @property
    def owes_second_step(self) -> bool:
        return self.role in settings.TWO_STEP_ROLES and not Authenticator.objects.filter(user=self).exists()

    def can(self, ability: Ability | None) -> bool:
        return ability in ABILITIES[self.role]

    @property
    def may(self) -> dict[str, bool]:
        """For templates: `{% if user.may.plan %}`."""
        return {ability.value: self.can(ability) for ability in Ability}


class Token(models.Model):
    """An API token. Only its digest is stored, so a copy of the database gives no access."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    valid_until = models.DateField(
        _("valid until"), null=True, blank=True
    )  # its last day, in the plant's zone

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name or str(_("Unnamed token"))

    @property
    def is_expired(self) -> bool:
        return self.valid_until is not None and self.valid_until < timezone.localdate()

    @staticmethod
    def check_last_day(day: dt.date) -> None:
        if day < timezone.localdate():
            raise ValidationError(_("%(day)s is in the past.") % {"day": day.isoformat()})

    @classmethod
    def visible_to(cls, user: User) -> models.QuerySet["Token"]:
        tokens = cls.objects.select_related("user")
        return tokens if user.can(Ability.ADMIN) else tokens.filter(user=user)

    @staticmethod
    def digest_of(key: str) -> str:
        return hashlib.sha256(key.encode()).hexdigest()

    @classmethod
    def issue(cls, user: User, name: str = "", valid_until: dt.date | None = None) -> str:
        """Returns the key, which cannot be read again."""
        key = secrets.token_hex(20)
        cls.objects.create(user=user, name=name, digest=cls.digest_of(key), valid_until=valid_until)
        return key


class Attempt(models.Model):
    """A try at a password or code that failed, or is being checked."""

    purpose = models.CharField(max_length=20)
    # A keyed digest, because people type passwords into the wrong box.
    account = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    made_at = models.DateTimeField(default=timezone.now)


class ResetRequest(Outgoing):
    """An address that asked for a password link. Only the worker looks at whose it is."""

    email = models.EmailField()


class Authenticator(models.Model):
    """The secret that a person's authenticator app shares (TOTP)."""

    user = models.OneToOneField(User, models.CASCADE, related_name="authenticator")
    secret = models.CharField(max_length=64)
    # The time step of the last code accepted. No code works twice.
    last_step = models.PositiveBigIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)


class RecoveryCode(models.Model):
    authenticator = models.ForeignKey(Authenticator, models.CASCADE, related_name="recovery_codes")
    digest = models.CharField(max_length=64)


class Identity(models.Model):
    """Who a person is to the single sign-on provider. Unlike a name or an address, it never changes."""

    user = models.OneToOneField(User, models.CASCADE, related_name="identity")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_person_per_identity")]
