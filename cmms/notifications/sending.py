"""The one way in which something is announced."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.db import transaction

from cmms.accounts.models import User
from cmms.notifications.events import Event
from cmms.notifications.models import Announcement, Mail, Notice
from cmms.text import Text
from cmms.webhooks.models import Delivery, Webhook

__all__ = ["Event", "notify"]


@transaction.atomic
def notify(
    event: Event,
    people: Iterable[User],
    subject: Text,
    url: str,
    *,
    once: str = "",
    data: Mapping[str, Any] | None = None,
) -> None:
    """Record a notice for each person, their e-mail and the webhook deliveries; the worker sends them.

    `url` is a path in this app. A second call with the same event and `once` does nothing.
    `data` goes to webhooks only.
    """
    if once and not Announcement.objects.get_or_create(key=f"{event}:{once}")[1]:
        return
    notices = Notice.objects.bulk_create(
        Notice(person=person, event=event, subject=str(subject), url=url)
        for person in dict.fromkeys(people)
        if person.is_active
    )
    Mail.objects.bulk_create(Mail(notice=notice) for notice in notices if notice.person.email)
    payload = {"subject": str(subject), "url": settings.PUBLIC_URL + url, "data": dict(data or {})}
    for webhook in Webhook.objects.filter(is_active=True):
        if webhook.wants(event):
            Delivery.objects.create(webhook=webhook, event=event, payload=payload)
