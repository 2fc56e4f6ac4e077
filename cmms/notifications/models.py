from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.background.outgoing import Outgoing
from cmms.notifications.events import Event


class Notice(models.Model):
    person = models.ForeignKey(User, models.CASCADE, related_name="notices")
    event = models.CharField(_("event"), max_length=30, choices=Event)
    subject = models.TextField(_("subject"))
    url = models.TextField(_("page"))
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    is_read = models.BooleanField(_("read"), default=False)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["person", "is_read"])]


class Mail(Outgoing):
    """A notice that also goes by e-mail."""

    notice = models.OneToOneField(Notice, models.CASCADE, related_name="mail")


class Announcement(models.Model):
    """Something that is said only once, and has been said."""

    key = models.CharField(max_length=255, unique=True)
