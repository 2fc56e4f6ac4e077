import base64
import hmac
import secrets
import uuid
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.background.outgoing import Outgoing
from cmms.models import Listed, Record
from cmms.notifications.events import Event
from cmms.webhooks.addresses import url_problem

TEST_EVENT = "test"
_SECRET_PREFIX = "whsec_"


class Webhook(Record):
    key_field = "name"

    name = models.CharField(_("name"), max_length=100, unique=True)
    url = models.CharField(_("address"), max_length=2000, help_text=_("Each event is posted here as JSON."))
    events = models.CharField(
        _("events"), max_length=500, blank=True, help_text=_("Separated by commas. Leave empty for all.")
    )
    is_active = models.BooleanField(_("switched on"), default=True)
    allow_private = models.BooleanField(
        _("allow private addresses"),
        default=False,
        help_text=_("Needed for a program on this machine or in the plant's own network."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("webhook")
        verbose_name_plural = _("webhooks")

    def __str__(self) -> str:
        return self.name

    @property
    def event_names(self) -> list[str]:
        return self.events.replace(",", " ").split()

    def get_events_display(self) -> str:
        return ", ".join(str(Event(name).label) for name in self.event_names) or str(_("All"))

    def wants(self, event: Event) -> bool:
        return not self.event_names or event in self.event_names

    def problems(self) -> dict[str, Any]:
        problems = {}
        if self.url and (problem := url_problem(self.url, self.allow_private)):
            problems["url"] = problem
        if unknown := [name for name in self.event_names if name not in Event.values]:
            names = {"name": unknown[0], "known": ", ".join(Event.values)}
            problems["events"] = _("There is no event “%(name)s”. Choose from: %(known)s.") % names
        return problems

    def secret(self) -> "SigningSecret":
        return SigningSecret.objects.get_or_create(webhook=self)[0]

    def replace_secret(self) -> None:
        SigningSecret.objects.update_or_create(webhook=self, defaults={"text": new_secret()})
        self._change_reason = str(_("The signing secret was replaced."))
        self.save()


def new_secret() -> str:
    return _SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


class SigningSecret(models.Model):
    """Kept apart from its webhook, so that no history, list or export holds it."""

    webhook = models.OneToOneField(Webhook, models.CASCADE, related_name="+")
    text = models.CharField(max_length=100, default=new_secret)

    def sign(self, message_id: str, timestamp: str, body: bytes) -> str:
        """As the Standard Webhooks specification has it."""
        key = base64.b64decode(self.text.removeprefix(_SECRET_PREFIX))
        digest = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
        return "v1," + base64.b64encode(digest).decode()


class Delivery(Listed, Outgoing):
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries", verbose_name=_("webhook"))
    message_id = models.UUIDField(_("message id"), default=uuid.uuid4)
    event = models.CharField(_("event"), max_length=30, choices=[*Event.choices, (TEST_EVENT, _("Test"))])
    data = models.JSONField(_("data"), encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-id"]
        verbose_name = _("delivery")
        verbose_name_plural = _("deliveries")

    def __str__(self) -> str:
        return f"{self.get_event_display()} → {self.webhook}"

    @property
    def message(self) -> dict[str, Any]:
        return {"type": self.event, "timestamp": self.created_at.isoformat(), "data": self.data}
