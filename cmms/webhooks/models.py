from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.background.outgoing import Outgoing
from cmms.models import Listed, Record
from cmms.notifications.events import Event


class Webhook(Record):
    key_field = "name"

    name = models.CharField(_("name"), max_length=100, unique=True)
    url = models.CharField(_("address"), max_length=2000)
    events = models.CharField(_("events"), max_length=500, blank=True)
    is_active = models.BooleanField(_("switched on"), default=True)

    @property
    def event_names(self) -> list[str]:
        return self.events.replace(",", " ").split()

    def wants(self, event: Event) -> bool:
        return not self.event_names or event in self.event_names


class Delivery(Listed, Outgoing):
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries", verbose_name=_("webhook"))
    event = models.CharField(_("event"), max_length=30)
    payload = models.JSONField(_("payload"), encoder=DjangoJSONEncoder)
